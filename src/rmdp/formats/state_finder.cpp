#include "rmdp/formats/state_finder.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace {

bool has_action_minus_one(const ModelData& data) {
  const auto is_minus_one = [](const Label& label) { return to_string(label) == "-1"; };
  if (std::ranges::none_of(data.action_labels, is_minus_one)) return false;
  for (Index row = 0; row < data.action.size(); ++row) {
    if (!data.is_terminal(row) && is_minus_one(data.action_labels[data.action[row]])) return true;
  }
  return false;
}

}  // namespace

StateFinder::StateFinder(const Model& model) : model_(model) {
  const std::vector<Label>& labels = ModelData::of(model).state_labels;
  for (Index s = 0; s < labels.size(); ++s) named_.emplace(to_string(labels[s]), s);
}

std::optional<Index> StateFinder::find(std::string_view text) const {
  if (ModelData::of(model_).notes.variables.read && text.starts_with('(')) {
    if (!variables_) variables_.emplace(model_);
    return variables_->find(text);
  }
  const std::optional<std::int64_t> number = spelt_integer(text);
  if (named_.empty()) {
    if (!number || *number < 0 || *number >= model_.states()) return std::nullopt;
    return static_cast<Index>(*number);
  }
  auto found = named_.find(std::string(text));
  if (found == named_.end() && number) found = named_.find(std::to_string(*number));
  if (found == named_.end() && !other_spelling(text).empty())
    found = named_.find(other_spelling(text));
  return found == named_.end() ? std::nullopt : std::optional(found->second);
}

std::string StateFinder::unknown(std::string_view text) const {
  if (text.starts_with('(') && named_.empty()) {
    const std::string& file = ModelData::of(model_).notes.variables.file;
    if (!file.empty()) return fmt::format("{} lists no state {}", file, cited(text));
    return "a state is given by its variables; put the model's .sta file beside it, or export "
           "states by number, with PRISM's option states=false or without Storm's state valuations";
  }
  return fmt::format("the model has no state {}; it runs from state {} to state {}", cited(text),
                     json_label(model_.state_label(0)),
                     json_label(model_.state_label(model_.states() - 1)));
}

Index StateFinder::take(const Json& place, std::string_view text, std::vector<bool>& seen) const {
  const std::optional<Index> state = find(text);
  if (!state) place.fail(unknown(text));
  if (seen[*state]) place.fail(repeated(*state));
  seen[*state] = true;
  return *state;
}

Index StateFinder::take(const Json& state, std::vector<bool>& seen) const {
  if (state.kind() != JsonKind::object) return take(state, state.text(), seen);
  std::vector<std::string> values;
  values.reserve(state.members().size());
  for (const Json& variable : state.members())
    values.push_back(variable.key() + '=' + variable.dump());
  return take(state, fmt::format("({})", fmt::join(values, ",")), seen);
}

std::optional<Index> StateFinder::take(TableReader& table, std::size_t state, std::size_t action,
                                       std::vector<bool>& seen) const {
  const std::string_view text = table.label(state);
  const std::optional<Index> found = find(text);
  if (!found && is_filler(table, action)) return std::nullopt;
  if (!found) table.fail(state, unknown(text));
  if (seen[*found]) table.fail(state, repeated(*found));
  seen[*found] = true;
  return found;
}

bool StateFinder::is_filler(TableReader& table, std::size_t action) const {
  if (!minus_one_is_real_) minus_one_is_real_ = has_action_minus_one(ModelData::of(model_));
  return !*minus_one_is_real_ && table.has(action) && !table.cell(action).empty() &&
         spelt_integer(table.label(action)) == -1;
}

std::string StateFinder::repeated(Index state) const {
  return fmt::format("state {} is repeated", json_label(model_.state_label(state)));
}

}  // namespace rmdp
