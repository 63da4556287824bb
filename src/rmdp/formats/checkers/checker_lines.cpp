#include "rmdp/formats/checkers/checker_lines.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rmdp/error.hpp"
#include "rmdp/formats/table/table_cells.hpp"
#include "rmdp/formats/telling_names.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace {

/// Whether this is arithmetic on names, such as "1-p", and not a misspelt number.
bool has_parameter(std::string_view word) {
  const std::string lower = lower_case(word);
  return lower.find_first_of("abcdfghijklmnopqrstuvwxyz_") != std::string::npos &&
         lower.find("inf") == std::string::npos && lower.find("nan") == std::string::npos;
}

}  // namespace

Assembler::Entry checker_entry(Index next, const CheckerValue& value, const Assembler& model,
                               std::size_t line) {
  if (!value.upper) return {next, value.lower, {}};
  // Storm adds up the intervals of a repeated transition, and does not cut the sum to 1.
  const NumberPool& numbers = model.numbers();
  const bool cut = numbers.compare(*value.upper, Packed::one()) > 0 &&
                   numbers.compare(value.lower, Packed::one()) <= 0;
  return {next,
          value.lower,
          {},
          false,
          model.upper_end(value.lower, cut ? Packed::one() : *value.upper, line)};
}

bool CheckerLines::next() {
  for (text_ = {}; text_.empty(); text_ = trimmed(untrimmed_)) {
    line_ = input_.line();
    const std::size_t end = input_.line_end(0);
    const std::string_view pending = input_.pending();
    if (pending.empty()) return false;
    untrimmed_ = pending.substr(0, end);
    input_.consume(std::min(end + 1, pending.size()), 1);
  }
  return true;
}

const std::vector<std::string_view>& CheckerLines::words() {
  words_.clear();
  const char* const end = text_.data() + text_.size();
  for (const char* at = text_.data(); at != end;) {
    const char* const start = at;
    while (at != end && *at != ' ' && *at != '\t')
      at = *at == '[' ? std::find(at, end, ']') : at + 1;
    if (at != start) words_.emplace_back(start, at - start);
    if (at != end) ++at;
  }
  return words_;
}

std::size_t CheckerLines::words_ahead() {
  const std::string held(untrimmed_);
  std::size_t words = 0;
  for (std::size_t start = 0; words == 0 && start < limits::kToken;) {
    const std::size_t end = input_.line_end(start);
    text_ = trimmed(input_.pending().substr(start, end - start));
    if (!text_.starts_with('#') && !text_.starts_with('-')) words = this->words().size();
    if (end == input_.pending().size()) break;
    start = end + 1;
  }
  untrimmed_ = held_ = held;
  text_ = trimmed(untrimmed_);
  return words;
}

Index CheckerLines::count(std::string_view word, std::string_view what, std::size_t most) const {
  if (const LabelKey own = LabelKeys::own_key(word); own != LabelKeys::kFirstNamed && own <= most)
    return own;
  std::optional<std::int64_t> value = numeric_id(word);
  if (!value) value = spelt_integer(word);
  if (!value || *value < 0 || static_cast<std::size_t>(*value) > most) {
    fail(fmt::format("{} must be a whole number up to the limit of {}, not {}", what, most,
                     cited(word)));
  }
  return static_cast<Index>(*value);
}

Index CheckerLines::state(std::string_view word, std::optional<Index> states) const {
  const Index id = count(word, "a state", limits::kStates - 1);
  if (states && id >= *states) {
    fail(fmt::format("there is no state {}: the model has {}, counted from 0", id,
                     counted(*states, "state")));
  }
  return id;
}

Packed CheckerLines::number(std::string_view word, NumberPool& numbers) const {
  try {
    return numbers.parse(word);
  } catch (const InputError& error) {
    if (!has_parameter(word)) fail(error.what());
    fail(fmt::format("{} is not a number; parameters are not read, so give them values first",
                     cited(word)));
  }
}

CheckerValue CheckerLines::value(std::string_view word, NumberPool& numbers) const {
  const std::size_t comma = word.starts_with('[') ? word.find(',') : std::string_view::npos;
  if (comma == std::string_view::npos || !word.ends_with(']')) return {number(word, numbers)};
  const Packed low = number(trimmed(word.substr(1, comma - 1)), numbers);
  const Packed high = number(trimmed(word.substr(comma + 1, word.size() - comma - 2)), numbers);
  return numbers.equal(low, high) ? CheckerValue{low} : CheckerValue{low, high};
}

std::string CheckerLines::interval_reward(std::string_view word) const {
  return input_.message(line_, fmt::format("the reward {} is a proper interval; {}", cited(word),
                                           telling::kNoRewardIntervals));
}

Assembler::Entry CheckerLines::entry(Index next, const CheckerValue& value, std::string_view word,
                                     const Assembler& model) const {
  if (value.lower.is_negative()) fail(fmt::format("the probability {} is negative", cited(word)));
  return checker_entry(next, value, model, line_);
}

bool CheckerLines::has_choices(std::string_view type) const {
  const std::string name = lower_case(type);
  const auto among = [&](std::initializer_list<std::string_view> names) {
    return std::find(names.begin(), names.end(), name) != names.end();
  };
  if (among({"mdp", "imdp"})) return true;
  if (among({"dtmc", "idtmc"})) return false;
  const std::string_view cause = among({"ctmc", "ctmdp", "ma", "markov automaton"})
                                     ? "is in continuous time"
                                 : among({"pomdp", "ipomdp"})            ? "is partially observable"
                                 : among({"smg", "s2pg", "stpg", "csg"}) ? "is a game"
                                                                         : "is not known";
  fail(fmt::format("the model type {} {}; only DTMC and MDP are read", cited(type), cause));
}

void CheckerLines::require_count(std::size_t declared, std::size_t found,
                                 std::string_view noun) const {
  if (declared == found) return;
  input_.fail(0, fmt::format("the file declares {} and holds {}{}", counted(declared, noun), found,
                             found < declared ? "; is it cut short?" : ""));
}

std::size_t choose_rewards(const std::vector<std::string>& names, const ReadOptions& options,
                           const TextInput& input, Assembler& model, bool reversed) {
  const std::string& wanted = options.reward;
  const auto chosen = [&](std::ptrdiff_t position) {
    const auto at = static_cast<std::size_t>(position);
    model.note_reward_structure(names[at], reversed ? names.size() - at : at + 1);
    return at;
  };
  if (wanted.empty() && names.size() == 1) return chosen(0);
  const auto named = std::find(names.begin(), names.end(), wanted);
  if (!wanted.empty() && named != names.end()) return chosen(named - names.begin());
  const bool of_source = wanted.starts_with('#');
  const std::int64_t number = plain_integer(wanted.substr(of_source ? 1 : 0)).value_or(0);
  if (number >= 1 && number <= std::ssize(names))
    return chosen(of_source && reversed ? std::ssize(names) - number : number - 1);
  std::vector<std::string> shown(std::min<std::size_t>(names.size(), 20));
  for (std::size_t i = 0; i < shown.size(); ++i) {
    shown[i] = fmt::format("{} {}", i + 1, names[i].empty() ? "(no name)" : cited(names[i]));
  }
  const std::string complaint = input.message(
      0, fmt::format("{}the model has {}{}{}",
                     wanted.empty() ? "" : fmt::format("--reward {}: ", cited(wanted)),
                     counted(names.size(), "reward structure"),
                     names.empty() ? "" : "; pick one by name or number with --reward: ",
                     fmt::join(shown, ", ")));
  if (!wanted.empty() || names.empty()) throw InputError(complaint);
  model.doubt_rewards(complaint);
  return 0;
}

void CheckerStates::add_choice(Index position, std::string_view name, Packed reward,
                               std::size_t line) {
  Choice& choice = choices_.emplace_back();
  choice.position = position;
  if (!name.empty()) choice.name = name;
  choice.reward = reward;
  choice.line = line;
  choice.first_entry = entries_.size();
}

bool CheckerStates::names_serve() const {
  if (std::ranges::any_of(choices_, [](const Choice& choice) { return choice.name.empty(); }))
    return false;
  if (choices_.size() == 1) return true;
  std::vector<std::string_view> names(choices_.size());
  for (std::size_t i = 0; i < names.size(); ++i) names[i] = choices_[i].name;
  std::sort(names.begin(), names.end());
  return std::adjacent_find(names.begin(), names.end()) == names.end();
}

void CheckerStates::end_state(Index state, Packed reward) {
  if (choices_.empty()) {
    if (reward.is_zero()) return;
    if (loops_++ == 0) first_loop_ = state;
    add_choice(0, "", Packed(), 0);
    add_entry({state, Packed::decimal(1, 0), {}});
  }
  const bool named = names_serve();
  for (std::size_t i = 0; i < choices_.size(); ++i) {
    const Choice& choice = choices_[i];
    if (!named && !choice.name.empty() && !plain_integer(choice.name))
      model_.keep_choice_name(state, choice.position, choice.name);
    const std::size_t end = i + 1 < choices_.size() ? choices_[i + 1].first_entry : entries_.size();
    const auto entries = std::span(entries_).subspan(choice.first_entry, end - choice.first_entry);
    const Assembler::Entry nothing = {state, {}, {}};  // refused for its sum, like any other row
    model_.add_row(
        {state, named ? model_.action(choice.name) : model_.numbered_action(choice.position),
         model_.sum(reward, choice.reward, choice.line), Packed(), choice.line},
        entries.empty() ? std::span(&nothing, 1) : entries);
  }
  choices_.clear();
  entries_.clear();
}

void CheckerStates::add_notices(const TextInput& input, std::vector<std::string>& notices) const {
  if (loops_ == 0) return;
  notices.push_back(
      fmt::format("{}: added a self-loop to {} with a reward and no transitions (the first is {})",
                  input.name(), counted(loops_, "state"), first_loop_));
}

}  // namespace rmdp
