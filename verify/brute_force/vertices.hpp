// Nature's choices in one row, as a finite list: the vertices of the row's set.
#pragma once

#include <cstddef>
#include <vector>

#include "model.hpp"

namespace verify {

/// The vertices of the ball around `center`, within the simplex or the support of `center`.
/// Empty if there are more than `limit`.
std::vector<Vector> ball_vertices(const Vector& center, const mpq_class& radius, Support support,
                                  std::size_t limit = 100'000);

/// The vertices of a row's set, be it a ball or intervals, in a model of `states` states. The
/// support matters only to a ball. Empty if there are more than `limit`.
std::vector<Vector> row_vertices(const Row& row, std::size_t states, Support support,
                                 std::size_t limit = 100'000);

}  // namespace verify
