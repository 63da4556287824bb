// The scale of a Bellman step. It affects speed alone: the rule is right for any positive scale.
#pragma once

#include "model.hpp"

namespace verify {

/// A positive integer by which to multiply both vectors, which have one entry for each state.
mpz_class common_scale(const Vector& vector, const Vector& level);

}  // namespace verify
