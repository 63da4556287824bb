// A model with very many actions, at the cost of one with two. Its worse actions are copies of one,
// each with samples of its own. Of those, a solver prefers the copy that climbed most often, at
// every horizon and radius. So only that copy is drawn, from the law of a largest count, and the
// policy's loss has the same law as on the whole model.
#pragma once

#include "rmdp/learn/simulation/dense.hpp"
#include "rmdp/random/stream.hpp"

namespace rmdp::properties::measure {

/// A seesaw (families.hpp) with one high state. Action 0 of state 0 is the one to be copied. Its
/// robust gain is `loss` below that of action 1, which is 1/2.
Model crowd(double span, double radius, double loss);

/// The largest of `copies` ≥ 1 independent counts of the successes in n trials, for 0 < p < 1.
std::uint64_t largest_count(RandomStream& stream, std::uint64_t n, double p, double copies);

/// Overwrites the kernel of `empirical` with the frequencies of n draws from each row of a crowd.
void draw_crowd(RandomStream& stream, std::uint64_t n, double copies, const DenseMdp& truth,
                DenseMdp& empirical);

}  // namespace rmdp::properties::measure
