// An answer as a table with a header, such as CRAAM's.
#include <fmt/format.h>

#include "rmdp/audit/answers/other_columns.hpp"
#include "rmdp/error.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::auditing {
namespace table_answer {
namespace {

constexpr std::size_t kProbability = kPlaces;
constexpr std::size_t kStep = kPlaces + 1;

/// The same letters in another order, or with one lost or added, after the same first one.
bool is_slip(std::string a, std::string b) {
  if (a.size() > b.size()) std::swap(a, b);
  if (b.size() > a.size() + 1 || a[0] != b[0]) return false;
  std::ranges::sort(a);
  std::ranges::sort(b);
  return std::ranges::includes(b, a);
}

/// With `keyed`, the state and the action are required, which lets titles and other columns be
/// freer.
std::vector<Column> columns_for(const Reading& reading, bool keyed) {
  std::vector<Column> all = answer_columns();
  if (reading.policy_only()) {
    all[kState] = columns::state().called("state").required_if(keyed);
    all[kAction] = columns::choice().called("action").required_if(keyed);
    for (const Place place : kNumberPlaces) all[place] = {{all[place].names.front()}, false};
  }
  all.push_back(columns::probability().required_if(false));
  if (reading.horizon) all.push_back({{"step", "t", "time", "stage", "period", "epoch"}, false});
  return all;
}

/// Only where an action is named alone may the state be left to the order of the lines.
bool needs_states(std::string_view text, const Reading& reading) try {
  TextInput input("", text);
  const TableReader table(input, columns_for(reading, false));
  return table.has(kState) || !table.has(kAction);
} catch (const InputError&) {
  return true;
}

/// The step of the table's line.
Index step_in(TableReader& table) {
  const std::optional<std::int64_t> step = plain_integer(table.id(kStep));
  if (!step || *step < 0 || *step > std::numeric_limits<Index>::max())
    table.fail(kStep, "a step is a whole number, counted from 0 or 1");
  return static_cast<Index>(*step);
}

/// Whether steps are counted from 0 or from 1. Empty if the table has none.
std::optional<Index> first_step(const TextInput& whole, const Reading& reading) {
  if (!reading.horizon) return std::nullopt;
  TextInput input(whole.name(), whole.pending());
  TableReader table(input, columns_for(reading, false));
  if (!table.has(kStep)) return std::nullopt;
  if (!table.has(kState)) table.fail(kStep, "a table of steps needs a column of states");
  while (table.next()) {
    if (step_in(table) == 0) return 0;
  }
  return 1;
}

class Reader {
 public:
  Reader(TextInput& input, const Reading& reading)
      : input_(input),
        reading_(reading),
        model_(reading.model),
        first_step_(first_step(input, reading)),
        table_(input, columns_for(reading,
                                  reading.policy_only() && needs_states(input.pending(), reading))),
        finder_(model_),
        seen_(table_.has(kState) ? model_.states() : 0) {}

  RawAnswer run() && {
    check_ignored();
    for (const Place place : kNumberPlaces) {
      if (table_.has(place) && !reading_.policy_only())
        answer_.numbers[place].assign(seen_.size(), kMissing);
    }
    if (table_.has(kAction)) answer_.actions.emplace(seen_.size());
    for (std::size_t row = 0; table_.next(); ++row) read_line(row);
    if (split_.value_or(false)) {
      input_.fail(
          0,
          "each line has one cell more than the header, which may be a row name or come from "
          "a decimal comma; write decimal points, or leave out the row names");
    }
    if (has_later_numbers_)
      reading_.notices.push_back(input_.name() + ": only the first step's values are judged");
    other_states_.refuse_any(input_);
    index_.put_in_order(answer_, input_, model_);
    answer_.unread = others_.found(table_);
    for (const std::string& title : table_.ignored())
      answer_.others.push_back("the column " + cited(title));
    if (table_.has(kProbability) && !weighs_actions()) {
      answer_.unread.push_back("the column " + cited(table_.title(kProbability)));
      reading_.notices.push_back(
          fmt::format("{}: ignored {}", input_.name(), answer_.unread.back()));
    }
    reading_.notices.insert(reading_.notices.end(), table_.notices().begin(),
                            table_.notices().end());
    return std::move(answer_);
  }

 private:
  /// Without its numbers an answer could pass on its policy alone, so their misspelt name is
  /// refused.
  void check_ignored() const {
    const std::string wanted = reading_.unnamed == kGain ? "gain" : "value";
    for (const std::string& name : table_.ignored()) {
      if (reading_.policy_only() && columns::choice().is_named(name)) {
        table_.fail(kAction,
                    fmt::format("{} may hold the policy too; remove or rename one", cited(name)));
      }
      if (reading_.policy_only() || table_.has(kValue) || table_.has(kGain) ||
          !is_slip(lower_case(name), wanted))
        continue;
      input_.fail(table_.line(), fmt::format("an answer has no column {}; did you mean '{}'?",
                                             cited(name), wanted));
    }
  }

  [[nodiscard]] bool lacks(std::size_t column) const {
    return table_.cell(column).empty() || marks_missing(table_.cell(column));
  }

  /// Beside values, a probability is more likely the state's than the action's.
  [[nodiscard]] bool weighs_actions() const {
    return table_.has(kProbability) && table_.has(kAction) && answer_.numbers.empty();
  }

  /// False for an action of probability 0, as in a table that lists every pair.
  bool line_is_chosen() {
    if (!weighs_actions() || (lacks(kAction) && lacks(kProbability))) return true;
    const Rational probability = pool_.exact(table_.number(kProbability, pool_));
    if ((probability == 0 && table_.has(kState)) || probability == 1) return probability == 1;
    table_.fail(kProbability, "a table takes only 0 and 1 here; write a mix in JSON");
  }

  void read_line(std::size_t at) {
    split_ = split_.value_or(true) && std::ranges::any_of(answer_.numbers, [&](const auto& column) {
               return table_.may_split_number(column.first) &&
                      (!table_.has(kState) || finder_.find(table_.index().value()));
             });
    if (!line_is_chosen()) return;
    if (first_step_ && step_in(table_) > *first_step_)
      return read_later_step(step_in(table_) - *first_step_);
    if (table_.has(kState)) {
      const std::optional<Index> state = finder_.take(table_, kState, kAction, seen_);
      if (!state) return;
      at = *state;
    } else {
      if (const std::optional<std::string_view> text = table_.index())
        index_.add(*text, table_.line());
      other_states_.add_line(table_, finder_);
    }
    others_.add_line(table_);
    for (auto& [place, entries] : answer_.numbers) {
      const std::optional<Flaw> flaw = flaw_spelt(table_.cell(place));
      if (at == entries.size()) entries.emplace_back();
      entries[at] = flaw ? Entry(*flaw) : Entry(pool_.exact(table_.number(place, pool_)));
    }
    if (answer_.actions) read_action(at);
  }

  /// A state without a line for some step keeps its action. After the last step no action counts.
  void read_later_step(Index step) {
    has_later_numbers_ = !answer_.numbers.empty();
    if (step > reading_.horizon) table_.fail(kStep, "this is past the horizon");
    if (!answer_.actions || step == reading_.horizon) return;
    std::vector<bool>& seen = seen_later_.try_emplace(step, model_.states()).first->second;
    const std::optional<Index> state = finder_.take(table_, kState, kAction, seen);
    if (!state || !ModelData::of(model_).has_actions(*state)) return;
    const std::string_view label = table_.label(kAction);
    const std::optional<Index> action = find_action(model_, *state, label);
    if (!action) table_.fail(kAction, no_such_action(model_, *state, label));
    answer_.changes.push_back({step, *state, *action});
  }

  /// An empty cell is a solver's fault in an answer, and the file's in a policy.
  void read_action(std::size_t at) {
    if (at == answer_.actions->size()) answer_.actions->emplace_back();
    const bool needed =
        at >= model_.states() || ModelData::of(model_).has_actions(static_cast<Index>(at));
    if (needed ? table_.cell(kAction).empty() && !reading_.policy_only() : lacks(kAction)) return;
    (*answer_.actions)[at] = {std::string(table_.label(kAction)), table_.line()};
  }

  TextInput& input_;
  const Reading& reading_;
  const Model& model_;
  std::optional<Index> first_step_;
  TableReader table_;
  StateFinder finder_;
  std::vector<bool> seen_;
  std::map<Index, std::vector<bool>> seen_later_;  ///< By step.
  bool has_later_numbers_ = false;
  NumberPool pool_;
  IndexColumn index_;
  OtherNumbers others_;
  OtherStates other_states_;
  std::optional<bool> split_;  ///< Whether every line so far may have an unquoted decimal comma.
  RawAnswer answer_;
};

}  // namespace
}  // namespace table_answer

RawAnswer read_table_answer(TextInput& input, const Reading& reading) {
  return table_answer::Reader(input, reading).run();
}

}  // namespace rmdp::auditing
