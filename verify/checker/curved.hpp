// What is proved of one KL or χ² ball. See curved.cpp.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "limits.hpp"

namespace verify {

/// A successor, to a nature that seeks the least expected cost.
struct CostedSuccessor {
  Number probability = &kZero;
  mpq_class cost = 0;
};

/// A ball of positive radius, in which nature keeps to some of the row's successors.
struct CurvedBall {
  SetKind kind = SetKind::kl;
  Number radius = &kZero;
  std::vector<CostedSuccessor> kept =
      {};              ///< By rising cost. The first costs 0, and the last more.
  mpq_class mass = 1;  ///< Their nominal probability.
};

/// How hard nature leans toward the cheap successors, and the precision at which to prove it. Any
/// values are sound.
struct Tilt {
  mpq_class b = 0;
  std::size_t bits = 1;  ///< Positive.
};

/// The radius that remains once nature has gathered a row on successors of this nominal mass. It
/// is negative if nature cannot. For KL its sign is exact, and its size within a factor of 2.
mpq_class radius_left(SetKind kind, const mpq_class& radius, const mpq_class& mass,
                      CurvedLimit& limit);

/// The tilted distribution on the kept successors, if it is proved to lie in the ball.
std::optional<Vector> tilted_row(const CurvedBall& ball, const Tilt& tilt);

/// A lower bound on the expected cost of every distribution in the ball, if each successor that is
/// not kept has some large enough cost.
mpq_class least_cost(const CurvedBall& ball, const Tilt& tilt);

}  // namespace verify
