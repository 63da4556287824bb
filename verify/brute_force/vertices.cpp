// Lists every vertex of a row's set. A vertex is the only minimiser of some linear function with
// distinct coefficients. So in a ball one state receives all the mass that may move, and the others
// are emptied in some order. Trying every receiver and every such order misses none. Intervals
// start at their upper ends, and are emptied down to their lower ends until the sum is 1.
#include "vertices.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>

namespace verify {
namespace {

/// Collects every way to take `mass` from the states other than `receiver` by emptying some of
/// them, from `first` on, and taking the rest from one more.
void drain(Vector& p, std::size_t receiver, const mpq_class& mass, std::size_t first,
           std::size_t limit, std::set<Vector>& found) {
  mpq_class emptiable = 0, largest = 0;
  for (std::size_t t = 0; t < p.size(); ++t) {
    if (t != receiver && t >= first) emptiable += p[t];
    if (t != receiver && t < first) largest = std::max(largest, p[t]);
  }
  if (emptiable + largest < mass) return;
  for (std::size_t donor = 0; donor < p.size() && found.size() <= limit; ++donor) {
    if (donor == receiver || p[donor] == 0) continue;
    const mpq_class held = p[donor];
    if (held >= mass) {
      p[donor] -= mass;
      found.insert(p);
    } else if (donor >= first) {
      p[donor] = 0;
      drain(p, receiver, mass - held, donor + 1, limit, found);
    }
    p[donor] = held;
  }
}

std::vector<Vector> interval_vertices(const Row& row, std::size_t states, std::size_t limit) {
  Vector widths(states);
  mpq_class excess = -1;
  for (const Transition& move : row.next) {
    widths[move.state] = *move.upper - move.probability;
    excess += *move.upper;
  }
  std::set<Vector> found;
  if (excess == 0) {
    found.insert(widths);
  } else {
    const std::size_t no_receiver = states;
    drain(widths, no_receiver, excess, 0, limit, found);
  }
  if (found.size() > limit) return {};
  std::vector<Vector> vertices(found.begin(), found.end());
  for (Vector& p : vertices)
    for (const Transition& move : row.next) p[move.state] += move.probability;
  return vertices;
}

/// The simplex, shrunk toward the centre.
std::vector<Vector> contaminated_vertices(const Vector& center, const mpq_class& radius,
                                          Support support, std::size_t limit) {
  std::vector<Vector> vertices;
  for (std::size_t corner = 0; corner < center.size(); ++corner) {
    if (support == Support::nominal && center[corner] == 0) continue;
    if (vertices.size() == limit) return {};
    Vector& p = vertices.emplace_back(center);
    for (mpq_class& probability : p) probability *= 1 - radius;
    p[corner] += radius;
  }
  return vertices;
}

}  // namespace

std::vector<Vector> ball_vertices(const Vector& center, const mpq_class& radius, Support support,
                                  std::size_t limit) {
  std::set<Vector> found;
  for (std::size_t receiver = 0; receiver < center.size(); ++receiver) {
    if (support == Support::nominal && center[receiver] == 0) continue;
    const mpq_class mass = std::min<mpq_class>(radius, 1 - center[receiver]);
    Vector p = center;
    p[receiver] += mass;
    if (mass == 0) {
      found.insert(p);
    } else {
      drain(p, receiver, mass, 0, limit, found);
    }
  }
  if (found.size() > limit) return {};
  return std::vector<Vector>(found.begin(), found.end());
}

std::vector<Vector> row_vertices(const Row& row, std::size_t states, Support support,
                                 std::size_t limit, SetKind kind) {
  if (has_intervals(row)) return interval_vertices(row, states, limit);
  Vector center(states);
  for (const Transition& move : row.next) center[move.state] += move.probability;
  if (kind == SetKind::tv || row.radius == 0)
    return ball_vertices(center, row.radius, support, limit);
  if (is_curved(kind)) throw std::invalid_argument("a kl or chi2 ball has no list of vertices");
  return contaminated_vertices(center, row.radius, support, limit);
}

}  // namespace verify
