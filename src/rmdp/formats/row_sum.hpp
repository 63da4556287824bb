// Exact sums of a row's weights. The usual rows, of short decimals or small fractions, are summed
// in 128-bit integers without allocating.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "rmdp/numbers/packed.hpp"

namespace rmdp {

/// How a sum compares with 1; `near` is within 1e-3, inclusive.
enum class RowSum { one, near, far };

/// The weights are not negative.
RowSum classify_sum(std::span<const Packed> weights, const NumberPool& numbers);

/// The same for the usual rows alone; empty where the sum needs long numbers.
std::optional<RowSum> classify_short_sum(std::span<const Packed> weights);

RowSum classify_sum(const Rational& sum);

/// A sum may miss 1 by this much through the rounding of doubles alone. That deserves no notice.
inline constexpr double kMissOfDoubles = 1e-13;
bool is_one_in_doubles(std::span<const Packed> weights, const NumberPool& numbers);

/// "1.2", or "1 - 1.8e-16" where a few digits would hide the difference.
std::string shown_sum(const Rational& sum);

}  // namespace rmdp
