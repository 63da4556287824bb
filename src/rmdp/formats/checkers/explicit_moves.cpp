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
  const bool opens_with_move = read_opening(lines, model);
  std::vector<Index> counts;
  if (from_prism) {
    states = lines.count(lines.words()[0], "the number of states", limits::kStates);
    for (const std::string_view word : lines.words()) {
      counts.push_back(lines.count(word, "a count", limits::kTransitions));
    }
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
    std::string_view value;
    ExplicitMove& move = all.emplace_back(read_move(lines, value));
    const Assembler::Entry entry =
        lines.entry(move.next, lines.value(value, model.numbers()), value, model);
    move.weight = entry.weight;
    move.upper = entry.upper;
    highest = std::max({highest, move.state, move.next});
  }
  if (!std::is_sorted(all.begin(), all.end())) std::stable_sort(all.begin(), all.end());
  states = states.value_or(highest + 1);
  model.declare_states(*states);
  if (from_prism) lines.require_count(counts.back(), all.size(), "transition");
  if (from_prism && has_choices) lines.require_count(counts[1], choices(), "choice");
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

ExplicitMove ExplicitMoves::read_move(CheckerLines& lines, std::string_view& value) {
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
  value = words[size - 1];
  return {lines.state(words[0], states),
          has_choices ? lines.count(words[1], "a choice", limits::kTransitions) : 0,
          lines.state(words[size - 2], states), static_cast<Index>(lines.line()), names.key(name)};
}

std::size_t ExplicitMoves::choices() const {
  std::size_t count = 0;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (i == 0 || all[i - 1].state != all[i].state || all[i - 1].choice != all[i].choice) ++count;
  }
  return count;
}

}  // namespace rmdp
