#include "rmdp/formats/checkers/explicit_moves.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rmdp/formats/model_formats.hpp"
#include "rmdp/support/ascii.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace explicit_moves {
namespace {

constexpr std::string_view kTitle = "# Transitions (";

/// The room that a file's own count may reserve before its lines bear it out.
constexpr std::size_t kTrustedCount = 1 << 20;

/// Takes up to nine digits and the one blank after them, if they make a number below `bound`.
[[gnu::always_inline]] inline bool take_id(const char*& at, const char* end, std::size_t bound,
                                           Index& id) {
  const char* const start = at;
  Index value = 0;
  for (; at != end && is_digit(*at); ++at) value = value * 10 + static_cast<Index>(*at - '0');
  id = value;
  return at != start && at - start <= 9 && value < bound && at != end && *at++ == ' ';
}

/// Takes what comes before a blank or a bracket.
std::string_view take_word(const char*& at, const char* end) {
  const char* const start = at;
  while (at != end && *at != ' ' && *at != '\t' && *at != '[') ++at;
  return {start, static_cast<std::size_t>(at - start)};
}

bool opens_section(std::string_view text) {
  return text == "# States" || text == "# Labels" || text == "# Observations" ||
         text == "# State rewards" || text == "# Transition rewards" ||
         text.starts_with("# Reward structure");
}

/// Whether the first line is a transition, and not PRISM's counts. No model has 0 states, and after
/// three or four counts come longer lines.
bool is_transition(CheckerLines& lines) {
  const std::vector<std::string_view>& words = lines.words();
  if (words.size() < 3) return false;
  if (words.size() > 4 || numeric_id(words[0]) == 0) return true;
  if (!std::ranges::all_of(
          words, [](std::string_view word) { return numeric_id(word) || spelt_integer(word); }))
    return true;
  const std::size_t size = words.size();
  return lines.words_ahead() == size;
}

}  // namespace
}  // namespace explicit_moves

bool opens_as_prism(std::string_view start) {
  const std::string_view line = start.substr(0, start.find_first_of("\r\n"));
  return line.starts_with(explicit_moves::kTitle) &&
         (line.ends_with("MC)") || line.ends_with("MDP)"));
}

bool next_record(CheckerLines& lines, bool sections, const std::function<void()>& initial) {
  while (lines.next()) {
    const std::string_view text = lines.text();
    if (is_digit(text.front())) return true;
    if (sections && explicit_moves::opens_section(text)) return false;
    if (text.starts_with("- ") || text.starts_with("-\t")) {
      if (initial) initial();
    } else if (!text.starts_with('#')) {
      return true;
    }
  }
  return false;
}

ExplicitMoves::ExplicitMoves(CheckerLines& lines, Assembler& model) {
  names.key("");
  const bool opens_with_move = read_opening(lines, model);
  std::vector<Index> counts;
  if (from_prism) {
    states = lines.count(lines.words()[0], "the number of states", limits::kStates);
    for (const std::string_view word : lines.words()) {
      counts.push_back(lines.count(word, "a count", limits::kTransitions));
    }
    all.reserve(std::min<std::size_t>(counts.back(), explicit_moves::kTrustedCount));
  }
  const bool combined = lines.input().file().extension() == ".pexp";
  const std::function<void()> initial = [&] {
    const std::size_t at = has_choices ? 2 : 1;
    if (lines.words().size() <= at) lines.fail("the line names no initial state");
    model.label("init", lines.line()).push_back(lines.state(lines.words()[at], states));
  };
  const auto more = [&] {
    return next_record(lines, combined || (from_prism && all.size() >= counts.back()), initial);
  };
  Index highest = 0;
  for (bool found = opens_with_move || more(); found; found = more()) {
    const std::string_view value = read_move(lines, all);
    ExplicitMove& move = all.back();
    highest = std::max(highest, std::max(move.state, move.next));
    if (is_digit(value.front())) {
      move.value = lines.number(value, model.numbers());
      if (!move.value.is_negative()) continue;
    }
    const Assembler::Entry entry =
        lines.entry(move.next, lines.value(value, model.numbers()), value, model);
    move.value = entry.weight;
    if (!entry.upper.is_zero()) {
      move.upper = static_cast<Index>(uppers.size());
      uppers.push_back(entry.upper);
    }
  }
  if (!std::is_sorted(all.begin(), all.end())) std::stable_sort(all.begin(), all.end());
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (i == 0 || all[i - 1].state != all[i].state || all[i - 1].choice != all[i].choice) ++choices;
  }
  states = states.value_or(highest + 1);
  model.declare_states(*states);
  if (from_prism) lines.require_count(counts.back(), all.size(), "transition");
  if (from_prism && has_choices) lines.require_count(counts[1], choices, "choice");
}

/// Leaves `lines` on the first line that is no comment, and tells whether that is a transition.
bool ExplicitMoves::read_opening(CheckerLines& lines, Assembler& model) {
  using namespace explicit_moves;
  std::optional<bool> titled;
  for (;;) {
    if (!lines.next()) lines.input().fail(0, "the file holds only comments");
    const std::string_view text = lines.text();
    if (!text.starts_with('#')) break;
    if (!text.starts_with(kTitle) || !text.ends_with(')')) continue;
    titled = lines.has_choices(text.substr(kTitle.size(), text.size() - kTitle.size() - 1));
  }
  const bool numbers = lines.text().front() <= '9';
  const bool bare = numbers && !titled && is_transition(lines);
  const std::vector<std::string_view>& words = lines.words();
  from_prism = numbers && !bare;
  if (from_prism && words.size() != 2 && words.size() != 3) {
    lines.fail(fmt::format(
        "expected 'states transitions', 'states choices transitions', 'dtmc' or 'mdp'{}",
        words.size() == 4 ? "; four counts open a POMDP, which is not read" : ""));
  }
  if (bare) {
    has_choices = words.size() > 3 && (is_digit(words[3].front()) || words[3].front() == '.' ||
                                       words[3].front() == '[');
  } else {
    has_choices = from_prism ? words.size() == 3 : lines.has_choices(lines.text());
  }
  if (titled.value_or(has_choices) != has_choices) {
    lines.fail("this line does not fit the model type in the comment above it");
  }
  if (numbers && !has_choices && !titled) {
    model.explain_sums("; if these are rates, the model is in continuous time, which is not read");
  }
  return bare;
}

/// Reads the usual line in one pass: single blanks, no interval, and nothing to complain of.
bool ExplicitMoves::read_plain_move(std::string_view text, ExplicitMove& move,
                                    std::string_view& value) {
  using namespace explicit_moves;
  const char* at = text.data();
  const char* const end = at + text.size();
  const std::size_t bound = states.value_or(limits::kStates);
  if (!take_id(at, end, bound, move.state) ||
      (has_choices && !take_id(at, end, limits::kTransitions, move.choice)) ||
      !take_id(at, end, bound, move.next)) {
    return false;
  }
  value = take_word(at, end);
  move.name = kUnnamed;
  if (value.empty() || at == end) return !value.empty();
  if (*at++ != ' ') return false;
  const std::string_view name = take_word(at, end);
  if (name.empty() || at != end || (!has_choices && is_digit(name.front()))) return false;
  move.name = names.key(name);
  return true;
}

std::string_view ExplicitMoves::read_move(CheckerLines& lines, std::vector<ExplicitMove>& list) {
  if (list.size() == list.capacity()) {
    const double room = static_cast<double>(list.size()) * lines.input().growth(list.size());
    list.reserve(static_cast<std::size_t>(room));
  }
  ExplicitMove& move = list.emplace_back();
  move.line = static_cast<Index>(lines.line());
  if (std::string_view value; read_plain_move(lines.text(), move, value)) return value;
  const std::vector<std::string_view>& words = lines.words();
  if (words.size() > 1 && words[1].find(':') != std::string_view::npos) {
    lines.fail(
        "this is PRISM's row form, which is not read; export the model without the option 'rows'");
  }
  const std::size_t size = has_choices ? 4 : 3;
  if (words.size() != size && words.size() != size + 1) {
    lines.fail(fmt::format("expected 'state {}successor value', not {}",
                           has_choices ? "choice " : "", cited(lines.text())));
  }
  const std::string_view name = words.size() > size ? words.back() : "";
  if (!has_choices && !name.empty() && is_digit(name.front())) {
    lines.fail("the line has a choice, but the model is declared as a chain");
  }
  move.state = lines.state(words[0], states);
  if (has_choices) move.choice = lines.count(words[1], "a choice", limits::kTransitions);
  move.next = lines.state(words[size - 2], states);
  move.name = names.key(name);
  return words[size - 1];
}

}  // namespace rmdp
