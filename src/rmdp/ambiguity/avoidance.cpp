#include "rmdp/ambiguity/avoidance.hpp"

#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/numbers/unpack.hpp"

namespace rmdp {

Avoidance::Avoidance(const Model& model) : model_(model), data_(ModelData::of(model)) {
  if (model.radius_override()) forced_radius_ = to_double(*model.radius_override());
}

bool Avoidance::reaches_anywhere(Index row) const { return rmdp::reaches_anywhere(model_, row); }

bool Avoidance::averages_rewards(Index row) const {
  return model_.support() == Support::full && !data_.has_intervals(row);
}

bool Avoidance::has_spare_mass(Index row) const {
  if (last_spare_.first != row) {
    last_spare_ = {row, unpack_remainder<double>(data_.numbers, Packed::one(),
                                                 data_.of_row(data_.weight, row)) > 0};
  }
  return last_spare_.second;
}

bool Avoidance::can_also_avoid(Index row, Index entry) {
  constexpr double kDoubt = 1e-6;  // of a row's sum: more than the rounding of the longest row
  const bool box = data_.has_intervals(row);
  if (box ? !data_.weight[entry].is_zero() : !has_radius(model_, row)) return false;
  if (room_.empty()) {
    room_.resize(data_.reward.size());
    avoided_.resize(data_.target.size());
  }
  const auto rough = [&](Packed x) { return data_.numbers.approximate(x); };
  const std::vector<Packed>& weights = box ? data_.upper : data_.weight;
  auto& [left, total] = room_[row];
  if (total == 0) {
    for (const Packed weight : data_.of_row(weights, row)) total += rough(weight);
    // Only fractions tell a contamination of 1 from one just below.
    const double radius = data_.radius_of(row, forced_radius_, rough);
    if (model_.set() == SetKind::contamination && radius > 1 - kDoubt) total = NAN;
    left = box ? total - 1 : total * removable_mass(model_.set(), radius);
  }
  if (!avoided_[entry]) left -= rough(weights[entry]);
  avoided_[entry] = true;
  if (std::isnormal(kDoubt * total) && std::abs(left) > kDoubt * total) return left > 0;
  return can_avoid_exactly(row);
}

bool Avoidance::can_avoid_exactly(Index row) const {
  const bool box = data_.has_intervals(row);
  const auto exact = [&](Packed x) { return data_.numbers.exact(x); };
  Rational avoided = 0;
  Rational others = 0;
  for (Index e = data_.first_entry[row]; e < data_.first_entry[row + 1]; ++e) {
    tick(16);
    (avoided_[e] ? avoided : others) += exact((box ? data_.upper : data_.weight)[e]);
  }
  if (box) return others >= 1;
  if (others == 0 && !reaches_anywhere(row)) return false;
  const Rational radius = data_.radius_of(row, model_.radius_override(), exact);
  return can_remove(model_.set(), radius, avoided / (avoided + others));
}

}  // namespace rmdp
