// What makes a tiny model a real test of a claim about the Bellman equation.
#pragma once

#include <vector>

#include "rmdp/model.hpp"

namespace rmdp::properties {

/// Whether the model is tiny, has three states or more, and Th would be another vector both without
/// nature and with actions picked uniformly.
bool both_sides_matter(const Model& model, const std::vector<Rational>& h);

/// The same in words, for Claim::nontrivial.
inline constexpr const char* kBothSidesMatter =
    "there are three states or more, and both nature and the choice of action matter at the "
    "solution";

}  // namespace rmdp::properties
