// An answer's policy from chances of actions.
#include <fmt/format.h>

#include "rmdp/audit/answers/raw_answer.hpp"
#include "rmdp/error.hpp"
#include "rmdp/formats/json/policy_json.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::auditing {
namespace policy_matrix {
namespace {

/// Whole numbers within the matrix stand for their own columns. Other actions take the columns in
/// turn: in numeric order if they are all integers, and else as the model first has them.
std::vector<std::string> column_labels(const Model& model, std::size_t columns,
                                       const std::string& name) {
  const ModelData& data = ModelData::of(model);
  std::vector<bool> used(data.action_labels.size());
  std::vector<Label> labels;
  for (Index row = 0; row < data.action.size(); ++row) {
    if (data.is_terminal(row) || used[data.action[row]]) continue;
    used[data.action[row]] = true;
    labels.push_back(data.action_labels[data.action[row]]);
  }
  if (std::ranges::all_of(labels, [](const Label& label) { return label.index() == 0; }))
    std::ranges::sort(labels);
  const bool own_columns = std::ranges::all_of(labels, [&](const Label& label) {
    return label >= Label(0) && label < Label(static_cast<std::int64_t>(columns));
  });
  if (!own_columns && labels.size() != columns) {
    throw InputError(fmt::format("{}: the policy has {} and the model has {}", name,
                                 counted(columns, "column"), counted(labels.size(), "action")));
  }
  std::vector<std::string> texts(columns);
  for (std::size_t a = 0; a < columns; ++a)
    texts[a] = own_columns ? std::to_string(a) : to_string(labels[a]);
  return texts;
}

}  // namespace
}  // namespace policy_matrix

void take_mixes(RawAnswer& answer, std::vector<std::vector<Policy::Choice>> mixes,
                const std::string& name, const Reading& reading) {
  const Model& model = reading.model;
  mixes.resize(model.states());
  MixSums sums(reading.strict ? nullptr : &reading.notices);
  std::vector<RawAnswer::Action>& actions = answer.actions.emplace();
  for (Index s = 0; s < model.states(); ++s) {
    std::vector<Policy::Choice>& mix = mixes[s];
    std::erase_if(mix, [](const Policy::Choice& choice) { return choice.probability == 0; });
    if (mix.empty() && model.actions(s) == 1) mix = {{0, 1}};
    const std::string fault = mix.empty() ? "no action is chosen" : sums.normalise(mix);
    if (!fault.empty())
      throw InputError(fmt::format("{}: {}: {}", name, state_name(model, s), fault));
    actions.push_back({to_string(model.action_label(s, mix.front().action))});
  }
  sums.finish();
  if (std::ranges::any_of(mixes, [](const auto& mix) { return mix.size() > 1; }))
    answer.mixed = Policy::randomised(std::move(mixes));
}

void take_policy_matrix(RawAnswer& answer, const std::vector<Rational>& chances,
                        std::size_t columns, const std::string& name, const Reading& reading) {
  const Model& model = reading.model;
  const std::vector<std::string> labels = policy_matrix::column_labels(model, columns, name);
  std::vector<std::vector<Policy::Choice>> mixes(model.states());
  for (std::size_t at = 0; at < chances.size(); ++at) {
    const auto s = static_cast<Index>(at / columns);
    if (chances[at] == 0 || !ModelData::of(model).has_actions(s)) continue;
    const std::optional<Index> action = find_action(model, s, labels[at % columns]);
    if (!action) throw InputError(name + ": " + no_such_action(model, s, labels[at % columns]));
    mixes[s].push_back({*action, chances[at]});
  }
  take_mixes(answer, std::move(mixes), name, reading);
}

}  // namespace rmdp::auditing
