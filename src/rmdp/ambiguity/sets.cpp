#include "rmdp/ambiguity/sets.hpp"

#include <fmt/format.h>

#include "rmdp/model/data.hpp"
#include "rmdp/numbers/unpack.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace {

bool rewards_differ(const ModelData& data, Index row) {
  const Packed first = data.transition_reward[data.first_entry[row]];
  for (Index e = data.first_entry[row] + 1; e < data.first_entry[row + 1]; ++e) {
    if (!data.numbers.equal(data.transition_reward[e], first)) return true;
  }
  return false;
}

}  // namespace

template <class T>
SetLowering<T>::SetLowering(const Model& model, RowSets<T>& sets)
    : data_(ModelData::of(model)), sets_(sets) {
  sets.support = model.support();
  if (model.radius_override()) forced_radius_ = convert<T>(*model.radius_override());
}

template <class T>
void SetLowering<T>::add_row(Index row) {
  sets_.radius.push_back(
      data_.radius_of(row, forced_radius_, [&](Packed x) { return unpack<T>(data_.numbers, x); }));
}

template class SetLowering<Rational>;
template class SetLowering<Real>;
template class SetLowering<double>;

bool has_nature(const Model& model) { return model.largest_radius() > 0; }

Model without_nature(const Model& model) { return model.with_radius(0); }

Model with_sets_scaled(const Model& model, const Rational& factor) {
  const auto changed = [&](const Rational& radius) {
    return std::min<Rational>(radius * factor, 1);
  };
  if (const auto& radius = model.radius_override()) return model.with_radius(changed(*radius));
  ModelData data = ModelData::of(model);
  for (Packed& radius : data.radius)
    radius = data.numbers.pack(changed(data.numbers.exact(radius)));
  return ModelData::to_model(std::move(data)).with_support(model.support());
}

std::vector<std::string> averaged_reward_notices(const Model& model) {
  const ModelData& data = ModelData::of(model);
  const std::optional<Rational>& forced = model.radius_override();
  if (model.support() != Support::full || data.transition_reward.empty() ||
      (forced && *forced == 0)) {
    return {};
  }
  std::size_t rows = 0;
  for (Index row = 0; row < data.reward.size(); ++row) {
    if ((forced || !data.radius[row].is_zero()) && rewards_differ(data, row)) ++rows;
  }
  if (rows == 0) return {};
  return {
      fmt::format("transition rewards differ within {} of positive radius; under full support "
                  "each row earns its expected nominal reward, and only with --support nominal "
                  "does nature see them",
                  counted(rows, "row"))};
}

}  // namespace rmdp
