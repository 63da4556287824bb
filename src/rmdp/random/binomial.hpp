// Binomial variates in time that does not grow with the number of trials. Only +, −, ×, ÷ and √
// enter, which IEEE 754 fixes, so a stream gives the same variates on every platform.
#pragma once

#include <cstdint>
#include <optional>

#include "rmdp/random/stream.hpp"

namespace rmdp {

/// The successes in n ≤ 10^18 trials. Any 0 ≤ p ≤ 1 will do, but near 1 a double holds few digits
/// of 1 − p: draw the failures instead.
std::uint64_t binomial(RandomStream& stream, std::uint64_t n, double p);

// One attempt of each method, for 0 < p ≤ 1/2, as a function of its uniform numbers. It is empty if
// they must be drawn again. So the law can be integrated, also where no number of draws would go.

/// For a mean below 10, and 0 ≤ u < 1.
std::optional<std::uint64_t> binomial_by_inversion(std::uint64_t n, double p, double u);

/// For a mean of 10 or more. The candidate rises with −1/2 ≤ u < 1/2, and is accepted if 0 < v ≤ 1
/// is small enough.
std::optional<std::uint64_t> binomial_by_rejection(std::uint64_t n, double p, double u, double v);

/// log P(k) − log P(m) for 0 < p < 1, with an error that grows with |k − m| and not with n.
double binomial_log_ratio(std::uint64_t n, double p, std::uint64_t k, std::uint64_t m);

}  // namespace rmdp
