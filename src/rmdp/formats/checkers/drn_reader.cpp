// Reads Storm's direct encoding (DRN) of a DTMC or an MDP. A row earns its state's reward and its
// action's. The declared counts are held against what the file holds, so a cut file is refused.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "rmdp/formats/checkers/checker_lines.hpp"
#include "rmdp/formats/checkers/reward_files.hpp"
#include "rmdp/formats/checkers/state_variables.hpp"
#include "rmdp/formats/model_formats.hpp"
#include "rmdp/formats/table/table_cells.hpp"
#include "rmdp/support/ascii.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace {

/// Takes the text up to the first of `stops`, and leaves the rest without leading blanks.
std::string_view take_until(std::string_view& text, std::string_view stops) {
  const std::string_view taken = text.substr(0, text.find_first_of(stops));
  text = trimmed(text.substr(taken.size()));
  return trimmed(taken);
}

class DrnReader {
 public:
  DrnReader(TextInput& input, const ReadOptions& options)
      : lines_(input), options_(options), model_(input, options) {}

  Model run(std::vector<std::string>& notices) && {
    read_header();
    while (next_line()) {
      std::string_view rest = lines_.text();
      const std::string_view first = take_until(rest, " \t:[");
      if (first == "state") {
        read_state(rest);
      } else if (states_seen_ == 0) {
        lines_.fail("expected 'state 0'");
      } else if (first == "action") {
        read_action(rest);
      } else {
        read_transition(first, rest);
      }
    }
    lines_.require_count(*states_, states_seen_, "state");
    rows_.end_state(states_seen_ - 1, state_reward_);
    if (choices_ && has_choices_) lines_.require_count(*choices_, choices_seen_, "choice");
    if (!chosen_) std::erase(names_, "");
    if (!chosen_ && (!options_.reward.empty() || names_.size() == 1))
      choose_rewards(names_, options_, lines_.input(), model_, from_prism_);
    model_.set_variables(listed_variables(find_variables_file(lines_.input())));
    add_notices(notices);
    rows_.add_notices(lines_.input(), notices);
    return std::move(model_).finish(notices);
  }

 private:
  void add_notices(std::vector<std::string>& notices) const {
    const auto note = [&](std::string_view text) {
      notices.push_back(fmt::format("{}: {}", lines_.input().name(), text));
    };
    if (bracket_line_ != 0) {
      note(
          fmt::format("line {}: brackets within a word are part of that name; a list of rewards "
                      "follows a blank",
                      bracket_line_));
    }
    if (options_.rewards_unused) return;
    if (!chosen_) return note("there are no rewards; all are 0");
    const std::size_t mirrored = names_.size() - 1 - *chosen_;
    if (from_prism_ && mirrored != *chosen_ && names_[*chosen_] != options_.reward &&
        !options_.reward.starts_with('#')) {
      const std::string reversal = fmt::format(
          "PRISM lists reward structures in reverse, so number {} here is number {} of the PRISM "
          "model",
          *chosen_ + 1, mirrored + 1);
      if (!names_[*chosen_].empty() && !names_[mirrored].empty()) {
        lines_.input().fail(0, fmt::format("{}; give --reward the name, {} or {}", reversal,
                                           cited(names_[*chosen_]), cited(names_[mirrored])));
      }
      note(reversal);
    }
    if (from_prism_ && !has_choices_) {
      note(
          "PRISM gives a chain's state the reward of just one of its transitions in this format; "
          "if they differ, export .pexp instead");
    }
  }

  bool next_line() {
    while (lines_.next()) {
      if (!lines_.text().starts_with("//")) return true;
      from_prism_ = from_prism_ || lower_case(lines_.text()).starts_with("// exported by prism");
    }
    return false;
  }

  /// A section's content follows its name, on the same line or on the next.
  void read_header() {
    const std::vector<std::string_view> known = {"@type",          "@value_type", "@parameters",
                                                 "@placeholders",  "@nr_states",  "@nr_choices",
                                                 "@reward_models", "@model"};
    std::set<std::string> filled;
    for (std::string section; section != "@model";) {
      if (!next_line()) lines_.input().fail(0, "the file ends before '@model'");
      std::string_view content = lines_.text();
      const bool opens = content.starts_with('@');
      if (opens) {
        section = take_until(content, " \t:");
        if (std::find(known.begin(), known.end(), section) == known.end()) {
          lines_.fail(unknown_key(section, known));
        }
        if (content.starts_with(':')) content = trimmed(content.substr(1));
        if (content.empty()) continue;
      }
      if (!filled.insert(section).second && section != "@placeholders") {
        lines_.fail(fmt::format("'{}' has a second value, {}", section, cited(content)));
      }
      read_section(section, content, opens ? content : lines_.untrimmed());
    }
    if (!filled.contains("@type")) lines_.fail("'@type' must come before '@model'");
    if (states_.value_or(0) == 0)
      lines_.fail("'@nr_states', at least 1, must come before '@model'");
    model_.declare_states(*states_);
  }

  void read_section(std::string_view section, std::string_view content, std::string_view raw) {
    if (section == "@type") {
      has_choices_ = lines_.has_choices(content);
    } else if (section == "@parameters" || (section == "@value_type" && content == "parametric")) {
      lines_.fail("the model has parameters, which are not read; give them values first");
    } else if (section == "@nr_states") {
      states_ = lines_.count(content, "the number of states", limits::kStates);
    } else if (section == "@nr_choices") {
      choices_ = lines_.count(content, "the number of choices", limits::kTransitions);
    } else if (section == "@placeholders") {
      read_placeholder(content);
    } else if (section == "@reward_models") {
      // A name may be empty, so each blank counts.
      for (std::size_t at = 0; at <= raw.size(); at += names_.back().size() + 1) {
        names_.emplace_back(raw.substr(at, raw.find_first_of(" \t", at) - at));
      }
    } else if (section != "@value_type") {
      lines_.fail(fmt::format("expected a section such as '@type: MDP', not {}", cited(content)));
    }
  }

  void read_placeholder(std::string_view text) {
    const std::string_view name = take_until(text, ":");
    if (!name.starts_with('$') || text.empty()) lines_.fail("expected '$name : value'");
    if (text.size() > limits::kPlaceholderLength) {
      lines_.fail(fmt::format("the placeholder is past the limit of {} characters",
                              limits::kPlaceholderLength));
    }
    if (!placeholders_.emplace(name, value(trimmed(text.substr(1)))).second) {
      lines_.fail(fmt::format("the placeholder {} is repeated", cited(name)));
    }
  }

  CheckerValue value(std::string_view text) {
    if (!text.starts_with('$')) return lines_.value(text, model_.numbers());
    const auto found = placeholders_.find(text);
    if (found == placeholders_.end()) {
      lines_.fail(fmt::format("the placeholder {} is not defined", cited(text)));
    }
    const auto copy = [&](Packed x) { return model_.sum(x, Packed(), lines_.line()); };
    const auto& [lower, upper] = found->second;
    return {copy(lower), upper ? std::optional(copy(*upper)) : std::nullopt};
  }

  /// A list of rewards is a word of its own. A bracket within a word, as in on[2], is a label's.
  std::size_t list_start(std::string_view text) {
    bool quoted = false;
    for (std::size_t at = 0; at < text.size(); ++at) {
      quoted = quoted != (text[at] == '"');
      if (quoted || text[at] != '[') continue;
      if (at == 0 || text[at - 1] == ' ' || text[at - 1] == '\t') return at;
    }
    note_brackets(text);
    return text.size();
  }

  void note_brackets(std::string_view word) {
    if (bracket_line_ == 0 && !names_.empty() && word.ends_with(']')) bracket_line_ = lines_.line();
  }

  /// The entries of the list that stands among the labels; none if there is no list.
  std::vector<std::string_view> reward_list(std::string_view text) {
    std::size_t at = list_start(text);
    std::vector<std::string_view> entries;
    if (at == text.size()) return entries;
    std::size_t start = ++at;
    for (std::size_t depth = 1; depth > 0; ++at) {
      if (at == text.size()) lines_.fail("the list of rewards has no closing ']'");
      if (text[at] == '[') ++depth;
      if (text[at] == ']') --depth;
      if (depth == 0 || (depth == 1 && text[at] == ',')) {
        entries.push_back(trimmed(text.substr(start, at - start)));
        start = at + 1;
      }
    }
    if (text = text.substr(at); list_start(text) < text.size())
      lines_.fail("the line has two lists of rewards");
    if (entries.size() == 1 && entries[0].empty()) entries.clear();
    return entries;
  }

  Packed reward(std::string_view text) {
    const std::vector<std::string_view> entries = reward_list(text);
    if (entries.empty()) return {};
    // Only the first list shows whether an empty name is a structure or a stray blank. Storm puts a
    // blank after each name, and PRISM only between them.
    if (!chosen_ && names_.size() == entries.size() + 1 && names_.back().empty()) names_.pop_back();
    if (!chosen_ && names_.size() != entries.size()) std::erase(names_, "");
    if (names_.empty()) names_.resize(entries.size());
    if (names_.size() != entries.size()) {
      lines_.fail(fmt::format("the list has {} and the model has {}",
                              counted(entries.size(), "reward"),
                              counted(names_.size(), "reward structure")));
    }
    if (!chosen_) chosen_ = choose_rewards(names_, options_, lines_.input(), model_, from_prism_);
    const CheckerValue reward = value(entries[*chosen_]);
    if (reward.upper) model_.doubt_rewards(lines_.interval_reward(entries[*chosen_]));
    return reward.lower;
  }

  void read_state(std::string_view text) {
    if (states_seen_ > 0) rows_.end_state(states_seen_ - 1, state_reward_);
    const Index state = lines_.state(take_until(text, " \t["), states_);
    if (state != states_seen_) {
      lines_.fail(fmt::format("expected state {}, not {}; states come in order, without gaps",
                              states_seen_, state));
    }
    if (text.size() > 1 && text[0] == '!' && (is_digit(text[1]) || text[1] == '$'))
      lines_.fail("an exit rate shows continuous time, which is not read");
    ++states_seen_;
    state_reward_ = reward(text);
    read_labels(state, text);
  }

  /// Every word but the list of rewards, up to a comment. One in quotes may hold blanks.
  void read_labels(Index state, std::string_view text) {
    while (!text.empty() && !text.starts_with("//")) {
      std::size_t end = text.find_first_of(" \t");
      if (text.front() == '[') {
        end = 0;
        for (int depth = 0; end < text.size() && (end == 0 || depth > 0); ++end) {
          depth += static_cast<int>(text[end] == '[') - static_cast<int>(text[end] == ']');
        }
      } else if (const std::size_t close = text.find('"', 1);
                 text.front() == '"' && close != std::string_view::npos) {
        model_.label(std::string(text.substr(1, close - 1)), lines_.line()).push_back(state);
        end = close + 1;
      } else {
        model_.label(std::string(text.substr(0, end)), lines_.line()).push_back(state);
      }
      text = trimmed(text.substr(std::min(end, text.size())));
    }
  }

  void read_action(std::string_view text) {
    if (!has_choices_ && rows_.choices() > 0) lines_.fail("a state of a DTMC has one action");
    // No name opens with a digit or a bracket, so there a list may follow without a blank.
    const bool plain = text.empty() || is_digit(text.front()) || text.front() == '[';
    const std::string_view name = take_until(text, plain ? " \t[" : " \t");
    if (text.empty()) note_brackets(name);
    const Packed earned = reward(text);
    rows_.add_choice(static_cast<Index>(rows_.choices()), name == "__NOLABEL__" ? "" : name, earned,
                     lines_.line());
    ++choices_seen_;
  }

  void read_transition(std::string_view target, std::string_view rest) {
    if (!rest.starts_with(':')) {
      lines_.fail(fmt::format("expected 'state', 'action' or 'TARGET : VALUE', not {}",
                              cited(lines_.text())));
    }
    if (rows_.choices() == 0) read_action("");
    const std::string_view written = trimmed(rest.substr(1));
    const Index next = lines_.state(target, states_);
    rows_.add_entry(lines_.entry(next, value(written), written, model_));
  }

  CheckerLines lines_;
  const ReadOptions& options_;
  Assembler model_;
  CheckerStates rows_{model_};
  bool has_choices_ = false;
  bool from_prism_ = false;
  std::size_t bracket_line_ = 0;  ///< The first with brackets that could be meant as rewards.
  std::optional<Index> states_;
  std::optional<Index> choices_;
  std::map<std::string, CheckerValue, std::less<>> placeholders_;
  std::vector<std::string> names_;     ///< Of the reward structures.
  std::optional<std::size_t> chosen_;  ///< Among them, once a list is seen.
  Index states_seen_ = 0;
  std::size_t choices_seen_ = 0;
  Packed state_reward_;
};

}  // namespace

Model read_drn_model(TextInput& input, const ReadOptions& options,
                     std::vector<std::string>& notices) {
  return DrnReader(input, options).run(notices);
}

}  // namespace rmdp
