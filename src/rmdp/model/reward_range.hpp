// The least and the greatest reward that one step of a model can pay, exactly.
#pragma once

#include <utility>

#include "rmdp/model.hpp"

namespace rmdp {

/// Each is a row's reward plus that of one of its transitions.
std::pair<Rational, Rational> reward_range(const Model& model);

/// The largest of those in absolute value.
Rational largest_reward(const Model& model);

}  // namespace rmdp
