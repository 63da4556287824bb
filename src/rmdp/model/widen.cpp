// Intervals around a model's probabilities.
#include <fmt/format.h>

#include <tuple>

#include "rmdp/error.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/numbers/unpack.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {
namespace {

std::pair<Packed, Packed> ends_around(Packed probability, Packed width, NumberPool& numbers) {
  const Packed lower = numbers.sum(probability, width, -1);
  const Packed upper = numbers.sum(probability, width);
  return {lower.is_negative() ? Packed() : lower,
          numbers.compare(upper, Packed::one()) > 0 ? Packed::one() : upper};
}

/// Weights become probabilities.
void normalise_row(ModelData& data, Index row, Packed width) {
  NumberPool& numbers = data.numbers;
  const Rational total =
      1 - unpack_remainder<Rational>(numbers, Packed::one(), data.of_row(data.weight, row));
  bool crosses = false;
  for (Index e = data.first_entry[row]; e < data.first_entry[row + 1] && total != 1; ++e) {
    const bool was_above = numbers.compare(data.weight[e], width) > 0;
    data.weight[e] = numbers.pack(numbers.exact(data.weight[e]) / total);
    crosses = crosses || was_above != (numbers.compare(data.weight[e], width) > 0);
  }
  if (!crosses) return;
  const Packed divided = numbers.pack(numbers.exact(width) / total);
  data.notes.crossed_rows.push_back({row, total});
  for (const Packed probability : data.of_row(data.weight, row))
    data.notes.crossed_rows.back().ends.push_back(ends_around(probability, divided, numbers));
}

void widen_row(ModelData& data, Index row, Packed width) {
  tick();
  normalise_row(data, row, width);
  data.upper.resize(data.target.size());
  for (Index e = data.first_entry[row]; e < data.first_entry[row + 1]; ++e)
    std::tie(data.weight[e], data.upper[e]) = ends_around(data.weight[e], width, data.numbers);
}

}  // namespace

Model Model::widened(const Rational& width) const {
  if (width < 0 || width > 1) {
    throw InputError(fmt::format("the width {} is not between 0 and 1", to_fraction(width)));
  }
  if (has_intervals() || data_->widening) throw InputError("the model has intervals already");
  if (set() != SetKind::tv)
    throw InputError(fmt::format("a model with a {} set cannot be widened", to_string(set())));
  if (largest_radius() > 0) throw InputError("a model with a positive radius cannot be widened");
  ModelData data = *data_;
  data.widening = width;
  // An override of 0 has hidden these, and a row of intervals has none.
  std::fill(data.radius.begin(), data.radius.end(), Packed());
  const Packed packed = data.numbers.pack(width);
  for (Index row = 0; row < data.reward.size() && width > 0; ++row) {
    // A sole successor has probability 1 whatever its interval.
    if (data.first_entry[row + 1] - data.first_entry[row] > 1) widen_row(data, row, packed);
  }
  return ModelData::with_data(*this, std::move(data));
}

}  // namespace rmdp
