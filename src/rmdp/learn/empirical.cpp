#include "rmdp/learn/empirical.hpp"

#include <algorithm>
#include <numeric>

#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/model/data.hpp"

namespace rmdp {

std::uint64_t total_of(std::span<const Observation> observations) {
  return std::accumulate(observations.begin(), observations.end(), std::uint64_t{0},
                         [](std::uint64_t sum, const Observation& o) { return sum + o.count; });
}

Model empirical_model(const Model& model, std::span<const Observation> observations) {
  require_balls(model, "the paper");
  const ModelData& known = ModelData::of(model);
  ModelData data = known;
  data.target.clear();
  data.weight.clear();
  data.transition_reward.clear();
  data.notes.rows_without_next = 0;
  data.notes.observed.reset();
  data.notes.rescaling.clear();
  data.notes.rows_with_zero_lines.clear();
  for (const auto& [row, next, count] : observations) {
    if (count == 0) continue;
    data.target.push_back(next);
    data.weight.push_back(count <= Packed::kMaxMantissa
                              ? Packed::decimal(static_cast<std::int64_t>(count), 0)
                              : data.numbers.pack(Rational(count)));
    data.first_entry[row + 1] = static_cast<Index>(data.target.size());
    if (!known.transition_reward.empty())
      data.transition_reward.push_back(known.transition_reward_to(row, next));
  }
  if (std::ranges::all_of(data.transition_reward, &Packed::is_zero)) data.transition_reward.clear();
  Model empirical = ModelData::to_model(std::move(data));
  if (const auto& radius = model.radius_override()) empirical = empirical.with_radius(*radius);
  if (const auto& support = model.support_override()) empirical = empirical.with_support(*support);
  return empirical;
}

}  // namespace rmdp
