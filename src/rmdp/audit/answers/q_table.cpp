// An answer as a table with a line for each state and action, and a column of Q-values.
#include "rmdp/audit/answers/raw_answer.hpp"
#include "rmdp/audit/q_values.hpp"
#include "rmdp/error.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::auditing {
namespace q_table {
namespace {

constexpr std::size_t kQ = 2;

std::vector<Column> table_columns() {
  return {columns::state().called("idstate"), columns::choice(), q_column()};
}

/// With one line for each state, its action is more likely the policy's.
bool lists_pairs(std::string_view text, const Model& model) try {
  TextInput input("", text);
  TableReader table(input, table_columns());
  std::size_t lines = 0;
  while (table.next()) ++lines;
  return !counts_states(lines, model);
} catch (const InputError&) {
  return false;
}

}  // namespace
}  // namespace q_table

Column q_column() {
  return {{"q", "q_value", "q_values", "q_table", "q_function", "action_value", "action_values"}};
}

std::optional<RawAnswer> read_q_table(TextInput& input, const Reading& reading) {
  using namespace q_table;
  const Model& model = reading.model;
  if (reading.unnamed != kValue || !lists_pairs(input.pending(), model)) return std::nullopt;
  TableReader table(input, table_columns());
  const StateFinder finder(model);
  NumberPool pool;
  RawAnswer answer;
  QLists& lists = answer.q.emplace();
  const ModelData& data = ModelData::of(model);
  for (Index s = 0; s < data.own_states(); ++s) lists.emplace_back(model.actions(s), kMissing);
  while (table.next()) {
    const std::optional<Index> state = finder.find(table.label(kState));
    if (!state) table.fail(kState, finder.unknown(table.label(kState)));
    if (*state >= lists.size() || !data.has_actions(*state)) continue;
    const std::optional<Index> action = find_action(model, *state, table.label(kAction));
    if (!action) table.fail(kAction, no_such_action(model, *state, table.label(kAction)));
    Entry& entry = lists[*state][*action];
    if (entry != Entry(kMissing))
      table.fail(kAction, pair_name(model, *state, *action) + " is repeated");
    const std::optional<Flaw> flaw = flaw_spelt(table.cell(kQ));
    entry = flaw ? Entry(*flaw) : Entry(pool.exact(table.number(kQ, pool)));
  }
  for (const std::string& title : table.ignored())
    answer.others.push_back("the column " + cited(title));
  std::ranges::copy(table.notices(), std::back_inserter(reading.notices));
  return answer;
}

}  // namespace rmdp::auditing
