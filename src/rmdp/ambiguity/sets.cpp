#include "rmdp/ambiguity/sets.hpp"

#include <fmt/format.h>

#include "rmdp/error.hpp"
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
  sets.kind = model.set();
  if (const std::optional<Rational>& radius = model.radius_override()) {
    forced_radius_ = keeping_sign<T>(*radius);
    forced_kept_ = keeping_sign<T>(1 - *radius);
  }
}

template <class T>
void SetLowering<T>::add_row(Index row, std::vector<T>& probabilities) {
  const std::span<const Packed> weights = data_.of_row(data_.weight, row);
  probabilities.clear();
  if (weights.size() == 1 && !data_.has_intervals(row)) {
    probabilities.emplace_back(1);
  } else {
    T total = 0;
    for (const Packed weight : weights)
      total += probabilities.emplace_back(unpack<T>(data_.numbers, weight));
    if (data_.has_intervals(row)) return add_intervals(row, probabilities);
    for (std::size_t i = 0; i < weights.size() && total != 1; ++i)
      probabilities[i] = nonzero<T>(probabilities[i] / total);
  }
  add_point(static_cast<Index>(weights.size()));
  if (!forced_radius_ && data_.radius[row].is_zero()) return;
  sets_.radius.back() =
      data_.radius_of(row, forced_radius_, [&](Packed x) { return unpack<T>(data_.numbers, x); });
  if (sets_.kind != SetKind::contamination) return;
  if (!is_zero(sets_.radius.back())) {
    sets_.kept.back() = forced_kept_ ? *forced_kept_
                                     : unpack_remainder<T>(data_.numbers, Packed::one(),
                                                           std::span(&data_.radius[row], 1));
  }
}

template <class T>
void SetLowering<T>::add_point(Index entries) {
  sets_.radius.emplace_back(0);
  if (sets_.kind == SetKind::contamination) sets_.kept.emplace_back(1);
  if (data_.upper.empty()) return;
  sets_.spare.emplace_back(0);
  sets_.room.resize(sets_.room.size() + entries, T(0));
}

template <class T>
void SetLowering<T>::add_intervals(Index row, const std::vector<T>& lower_ends) {
  const std::span<const Packed> lower = data_.of_row(data_.weight, row);
  const std::span<const Packed> upper = data_.of_row(data_.upper, row);
  T spare = unpack_remainder<T>(data_.numbers, Packed::one(), lower);
  if (is_zero(spare)) {
    const auto used = [](const T& end) { return !is_zero(end); };
    return add_point(static_cast<Index>(std::ranges::count_if(lower_ends, used)));
  }
  sets_.radius.emplace_back(0);
  sets_.spare.push_back(std::move(spare));
  for (std::size_t i = 0; i < lower.size(); ++i) {
    sets_.room.push_back(unpack_remainder<T>(data_.numbers, upper[i], lower.subspan(i, 1)));
  }
}

template class SetLowering<Rational>;
template class SetLowering<Real>;
template class SetLowering<double>;

bool has_nature(const Model& model) { return model.has_intervals() || model.largest_radius() > 0; }

bool nature_can_jump(const Model& model) {
  return model.support() == Support::full && model.largest_radius() > 0;
}

bool nature_moves_rewards(const Model& model) {
  return model.support() == Support::nominal || model.has_intervals();
}

bool is_irrational(const Model& model) {
  return is_curved(model.set()) && model.largest_radius() > 0;
}

void require_rational(const Model& model) {
  if (!is_irrational(model)) return;
  throw InputError(
      fmt::format("the values under {} sets are irrational, so there is no exact solve; "
                  "--arith mpfr --digits D gives any number of proved digits",
                  to_string(model.set())));
}

void require_balls(const Model& model, std::string_view what) {
  if (!model.has_intervals() && model.set() == SetKind::tv) return;
  throw InputError(
      fmt::format("{} is about total-variation balls, and the model has {}; rmdp solve and "
                  "rmdp audit take those",
                  what, model.has_intervals() ? "intervals" : to_string(model.set()) + " sets"));
}

Model without_nature(const Model& model) {
  if (!model.has_intervals()) return model.with_radius(0);
  ModelData data = ModelData::of(model);
  data.first_entry = {0};
  for (auto* entries : {&data.weight, &data.upper, &data.transition_reward}) entries->clear();
  data.target.clear();
  data.widening.reset();
  for (Index s = 0; s < model.states(); ++s) {
    for (Index a = 0; a < model.actions(s); ++a) {
      for (const Transition& move : model.row(s, a).transitions) {
        if (move.probability == 0) continue;
        data.target.push_back(move.next);
        data.weight.push_back(data.numbers.pack(move.probability));
        data.transition_reward.push_back(data.numbers.pack(move.reward));
      }
      data.first_entry.push_back(static_cast<Index>(data.target.size()));
    }
  }
  return ModelData::to_model(std::move(data), model).with_radius(0);
}

Model with_sets_scaled(const Model& model, const Rational& factor) {
  const auto changed = [&](const Rational& radius) {
    return is_curved(model.set()) ? radius * factor : std::min<Rational>(radius * factor, 1);
  };
  if (const auto& radius = model.radius_override()) return model.with_radius(changed(*radius));
  ModelData data = ModelData::of(model);
  for (Packed& radius : data.radius)
    radius = data.numbers.pack(changed(data.numbers.exact(radius)));
  return ModelData::to_model(std::move(data), model);
}

bool has_radius(const Model& model, Index row) {
  const ModelData& data = ModelData::of(model);
  const std::optional<Rational>& forced = model.radius_override();
  return forced ? forced->sign() > 0 && !data.is_fixed(row) : !data.radius[row].is_zero();
}

bool reaches_anywhere(const Model& model, Index row) {
  return model.support() == Support::full && has_radius(model, row);
}

bool rewards_depend_on_successors(const Model& model) {
  const ModelData& data = ModelData::of(model);
  for (Index row = 0; row < data.reward.size() && !data.transition_reward.empty(); ++row) {
    if (rewards_differ(data, row)) return true;
  }
  return false;
}

std::size_t averaged_rows(const Model& model) {
  const ModelData& data = ModelData::of(model);
  if (model.support() != Support::full || data.transition_reward.empty()) return 0;
  std::size_t rows = 0;
  for (Index row = 0; row < data.reward.size(); ++row) {
    if (rewards_differ(data, row) && has_radius(model, row)) ++rows;
  }
  return rows;
}

std::vector<std::string> averaged_reward_notices(const Model& model) {
  const std::size_t rows = averaged_rows(model);
  if (rows == 0) return {};
  return {
      fmt::format("transition rewards differ within {} of positive radius; under full support "
                  "each row earns its expected nominal reward, and only with --support nominal "
                  "does nature see them",
                  counted(rows, "row"))};
}

}  // namespace rmdp
