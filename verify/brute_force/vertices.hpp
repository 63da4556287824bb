// Nature's choices in one row, as a finite list: the vertices of the row's set.
#pragma once

#include <cstddef>
#include <vector>

#include "model.hpp"

namespace verify {

inline constexpr std::size_t kMostVertices = 100'000;

/// The vertices of the ball around `center`, within the simplex or the support of `center`.
/// Empty if there are more than `limit`.
std::vector<Vector> ball_vertices(const Vector& center, const mpq_class& radius, Support support,
                                  std::size_t limit = kMostVertices);

/// The vertices of a row's set, be it a ball or intervals, in a model of `states` states. The
/// support and the kind matter only to a ball. Empty if there are more than `limit`. Throws
/// std::invalid_argument for a curved ball of positive radius.
std::vector<Vector> row_vertices(const Row& row, std::size_t states, Support support,
                                 std::size_t limit = kMostVertices, SetKind kind = SetKind::tv);

/// The same for a row of this model, with the model's support and kind.
inline std::vector<Vector> row_vertices(const Row& row, const Model& model) {
  return row_vertices(row, model.rows.size(), model.support, kMostVertices, model.set);
}

}  // namespace verify
