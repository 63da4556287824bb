// Near a solution h, T acts as a chain P of greedy actions and minimising rows, and h + td stays a
// solution for small t if Pd = d. Such a d is the long-run average of any vector under P. So take a
// wish, such as "lower this recurrent class", average it, and move while the span falls.
#include "rmdp/structure/span_descent.hpp"

#include <algorithm>
#include <span>
#include <tuple>

#include "rmdp/ambiguity/nature.hpp"
#include "rmdp/bellman/operators.hpp"
#include "rmdp/support/components.hpp"

namespace rmdp {
namespace {

using ExactVector = std::vector<Rational>;

ExactVector moved_along(ExactVector h, const Rational& t, const ExactVector& d) {
  for (std::size_t s = 0; s < h.size(); ++s) h[s] += t * d[s];
  return h;
}

/// The first t ≥ 0 at which the span of h + td, which is convex and piecewise linear, is least.
Rational narrowest_step(const ExactVector& h, const ExactVector& d) {
  for (Rational t = 0;;) {
    const ExactVector v = moved_along(h, t, d);
    std::size_t top = 0;
    std::size_t bottom = 0;
    for (std::size_t s = 0; s < v.size(); ++s) {
      if (std::tie(v[s], d[s]) > std::tie(v[top], d[top])) top = s;
      if (std::tie(v[s], d[s]) < std::tie(v[bottom], d[bottom])) bottom = s;
    }
    if (d[top] >= d[bottom]) return t;
    Rational step = (v[top] - v[bottom]) / (d[bottom] - d[top]);
    for (std::size_t s = 0; s < v.size(); ++s) {
      if (d[s] > d[top]) step = std::min(step, (v[top] - v[s]) / (d[s] - d[top]));
      if (d[s] < d[bottom]) step = std::min(step, (v[s] - v[bottom]) / (d[bottom] - d[s]));
    }
    t += step;
  }
}

class SpanDescent {
 public:
  SpanDescent(const Mdp<Rational>& mdp, Rational gain, ExactVector h)
      : mdp_(mdp), gain_(std::move(gain)), h_(std::move(h)), solves_(4000 / (mdp.states() + 10)) {}

  ExactVector run(const std::array<std::vector<Index>, 2>& held, const Rational& enough) {
    for (bool improved = true; improved;) {
      improved = false;
      for (const ExactVector& wish : wishes(held)) {
        if (solves_ == 0 || span(h_) <= enough) break;
        improved = follow(wish) || improved;
      }
    }
    return shifted(h_, -least(h_));
  }

 private:
  /// The chain that T is at v, paying `reward`.
  [[nodiscard]] std::vector<Row> chain_at(const ExactVector& v, const ExactVector& reward) const {
    const std::vector<Index> actions = greedy_actions(mdp_, row_values(mdp_, v));
    Nature<Rational> nature(mdp_, v);
    std::vector<Row> rows(mdp_.states());
    for (Index s = 0; s < mdp_.states(); ++s) {
      rows[s].reward = reward[s];
      for (const auto& move : nature.worst_row(mdp_.first_row[s] + actions[s])) {
        rows[s].transitions.push_back({move.target, move.mass});
      }
    }
    return rows;
  }

  [[nodiscard]] std::vector<ExactVector> wishes(
      const std::array<std::vector<Index>, 2>& held) const {
    constexpr std::size_t kMostWishes = 64;
    std::vector<ExactVector> all = {scaled(h_, Rational(-1)), ExactVector(h_.size())};
    const Rational middle = (least(h_) + greatest(h_)) / 2;
    for (std::size_t s = 0; s < h_.size(); ++s) all[1][s] = h_[s] < middle ? 1 : 0;
    const auto lower_and_raise = [&](const auto& states) {
      for (const int sign : {-1, 1}) {
        ExactVector& wish = all.emplace_back(h_.size());
        for (const Index s : states) wish[s] = sign;
      }
    };
    for (const std::vector<Index>& set : held) lower_and_raise(set);
    std::vector<Index> first = {0};
    std::vector<Index> target;
    for (const Row& row : chain_at(h_, h_)) {
      for (const Transition& t : row.transitions) target.push_back(t.next);
      first.push_back(static_cast<Index>(target.size()));
    }
    const Components classes = strong_components(first, target);
    for (Index c = 0; c < classes.count() && all.size() < kMostWishes; ++c) {
      lower_and_raise(std::span(classes.members)
                          .subspan(classes.first[c], classes.first[c + 1] - classes.first[c]));
    }
    return all;
  }

  /// Ties are broken as a small step along d breaks them, so d is averaged until it settles.
  ExactVector averaged(ExactVector d) {
    for (int round = 0; round < 4 && solves_ > 0 && span(d) > 0; ++round) {
      --solves_;
      ModelBuilder chain(mdp_.states());
      Index state = 0;
      for (Row& row : chain_at(moved_along(h_, small_, d), d)) chain.add(state++, std::move(row));
      ExactVector mean = solve_exact(chain.build()).value;
      if (mean == d) break;
      d = std::move(mean);
    }
    return d;
  }

  [[nodiscard]] Rational residual(const Rational& t, const ExactVector& d) const {
    const ExactVector v = moved_along(h_, t, d);
    return sup_norm(difference(bellman(mdp_, v), shifted(v, gain_)));
  }

  /// Where the best step leaves the solutions, Newton's method on the residual finds their edge.
  bool follow(const ExactVector& wish) {
    const ExactVector d = averaged(wish);
    Rational t = narrowest_step(h_, d);
    for (int round = 0; round < 8 && t > 0; ++round) {
      const Rational here = residual(t, d);
      if (here == 0) {
        h_ = moved_along(h_, t, d);
        return true;
      }
      const Rational rise = here - residual(t * (1 - small_), d);
      t = rise > 0 && here * small_ <= rise ? t * (1 - here * small_ / rise) : t / 2;
    }
    return false;
  }

  const Mdp<Rational>& mdp_;
  Rational gain_;
  ExactVector h_;
  Index solves_;  ///< How many more chains may be solved.
  Rational small_ = Rational(Integer(1), Integer(1) << 100);
};

}  // namespace

std::vector<Rational> narrower_solution(const Mdp<Rational>& mdp, const Rational& gain,
                                        std::vector<Rational> h,
                                        const std::array<std::vector<Index>, 2>& held,
                                        const Rational& enough) {
  return SpanDescent(mdp, gain, std::move(h)).run(held, enough);
}

}  // namespace rmdp
