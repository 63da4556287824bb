#include "rmdp/formats/policy_file.hpp"

#include <fmt/format.h>

#include "rmdp/formats/json_text.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/formats/policy_json.hpp"
#include "rmdp/formats/state_finder.hpp"
#include "rmdp/formats/table_reader.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace {

Policy read_policy_table(TextInput& input, const Model& model, std::vector<std::string>& notices) {
  enum : std::size_t { kState, kAction, kProbability };
  TableReader table(input, {columns::state().called("state"),
                            columns::choice().called("action"),
                            {columns::probability().names, false}});
  const ModelData& data = ModelData::of(model);
  const auto has_actions = [&](Index state) { return !data.is_terminal(data.first_row[state]); };
  const StateFinder finder(model);
  std::vector<Index> actions(model.states());
  std::vector<bool> seen(model.states());
  while (table.next()) {
    NumberPool pool;
    if (table.has(kProbability) && pool.exact(table.number(kProbability, pool)) != 1) {
      table.fail(kProbability, "a table gives each state one action; write a mix in JSON");
    }
    const std::optional<Index> state = finder.take(table, kState, kAction, seen);
    if (!state || (!has_actions(*state) && table.cell(kAction).empty())) continue;
    const std::optional<Index> action = find_action(model, *state, table.label(kAction));
    if (!action) table.fail(kAction, no_such_action(model, *state, table.cell(kAction)));
    actions[*state] = *action;
  }
  for (Index s = 0; s < model.states(); ++s) {
    if (seen[s] || !has_actions(s)) continue;
    input.fail(0, fmt::format("state {} has no line; a policy needs an action for each state",
                              json_label(model.state_label(s))));
  }
  notices.insert(notices.end(), table.notices().begin(), table.notices().end());
  return Policy::deterministic(std::move(actions));
}

}  // namespace

Policy read_policy(TextInput& input, const Model& model, bool strict,
                   std::vector<std::string>& notices) {
  const char first = input.first_character();
  if (first == 0 && !input.more()) input.fail(0, "the file is empty");
  if (first != '{' && first != '[' && !lower_case(input.name()).ends_with(".json")) {
    return read_policy_table(input, model, notices);
  }
  const Json document = Json::read(input);
  std::vector<std::string>* const told = strict ? nullptr : &notices;
  const Json* const inner = document.kind() == JsonKind::object ? document.find("policy") : nullptr;
  if (inner == nullptr) return parse_policy(document, model, told);
  return parse_policy(*inner, model, told, StateFinder(model).order_in(document));
}

}  // namespace rmdp
