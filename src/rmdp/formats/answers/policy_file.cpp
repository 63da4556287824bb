#include "rmdp/formats/answers/policy_file.hpp"

#include <fmt/format.h>

#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/formats/json/policy_json.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/formats/state_finder.hpp"
#include "rmdp/formats/table/table_cells.hpp"
#include "rmdp/formats/table/table_reader.hpp"
#include "rmdp/formats/text/non_numbers.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace {

enum PolicyColumn : std::size_t { kPolicyState, kPolicyAction, kPolicyProbability };

bool lacks(const TableReader& table, PolicyColumn column) {
  return table.cell(column).empty() || marks_missing(table.cell(column));
}

/// False for an action of probability 0, as in a table that lists every pair.
bool line_is_chosen(TableReader& table) {
  if (!table.has(kPolicyProbability)) return true;
  if (lacks(table, kPolicyAction) && lacks(table, kPolicyProbability)) return true;
  NumberPool pool;
  const Rational probability = pool.exact(table.number(kPolicyProbability, pool));
  if (probability == 0 || probability == 1) return probability == 1;
  table.fail(kPolicyProbability, "a table takes only 0 and 1 here; write a mix in JSON");
}

Policy read_policy_table(TextInput& input, const Model& model, std::vector<std::string>& notices) {
  TableReader table(input, {columns::state().called("state"),
                            columns::choice().called("action"),
                            {columns::probability().names, false}});
  for (const std::string& name : table.ignored()) {
    if (!columns::choice().is_named(name)) continue;
    table.fail(kPolicyAction,
               fmt::format("{} may hold the policy too; remove or rename one", cited(name)));
  }
  const ModelData& data = ModelData::of(model);
  const StateFinder finder(model);
  std::vector<Index> actions(model.states());
  std::vector<bool> seen(model.states());
  while (table.next()) {
    if (!line_is_chosen(table)) continue;
    const std::optional<Index> state = finder.take(table, kPolicyState, kPolicyAction, seen);
    if (!state || (!data.has_actions(*state) && lacks(table, kPolicyAction))) continue;
    const std::optional<Index> action = find_action(model, *state, table.label(kPolicyAction));
    if (!action)
      table.fail(kPolicyAction, no_such_action(model, *state, table.cell(kPolicyAction)));
    actions[*state] = *action;
  }
  for (Index s = 0; s < model.states(); ++s) {
    if (seen[s] || !data.has_actions(s)) continue;
    input.fail(
        0, fmt::format("no line chooses an action for state {}", json_label(model.state_label(s))));
  }
  notices.insert(notices.end(), table.notices().begin(), table.notices().end());
  return Policy::deterministic(std::move(actions));
}

}  // namespace

Policy read_policy(TextInput& input, const Model& model, bool strict,
                   std::vector<std::string>& notices) {
  input.require_content();
  const char first = input.first_character();
  if (first != 0 && first != '{' && first != '[' && !lower_case(input.name()).ends_with(".json")) {
    return read_policy_table(input, model, notices);
  }
  const Json document = Json::read(input);
  std::vector<std::string>* const told = strict ? nullptr : &notices;
  const Json* const inner = document.kind() == JsonKind::object ? document.find("policy") : nullptr;
  if (inner == nullptr) return parse_policy(document, model, told);
  return parse_policy(*inner, model, told, StateFinder(model).order_in(document));
}

}  // namespace rmdp
