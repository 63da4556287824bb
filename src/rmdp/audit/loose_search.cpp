// One true sweep from the answer shows what each of the solver's backups missed. Any dual parameter
// gives nature too much, and any row inside the ball too little. So the misses of a loose search
// - have one sign,
// - are 0 where there is no ball to search, and
// - are small beside all that nature does.
// They also differ widely between states, which those of a wrong discount or of too few sweeps do
// not, and no one factor on the radii removes them.
#include "rmdp/audit/loose_search.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "rmdp/bellman/operators.hpp"
#include "rmdp/objective/objective.hpp"

namespace rmdp::auditing {
namespace loose_search {
namespace {

using Vector = std::vector<double>;

/// A miss below this share of the largest counts as none.
constexpr double kNoise = 0.02;
constexpr double kLargestSafe = 1e100;
constexpr double kMostFactor = 16;
constexpr int kHalvings = 24;
constexpr double kSlightly = 0.1;

double total(const Vector& v) { return std::accumulate(v.begin(), v.end(), 0.0); }

class Backups {
 public:
  /// `from` and `to` are in the sign of an Mdp. The solver's backups took the one to the other.
  Backups(const Model& model, const Problem& problem, Vector from, Vector to)
      : mdp_(lower<double>(model, problem)),
        radii_(mdp_.sets.radius),
        discount_(to_double(Objective(problem).discount())),
        from_(std::move(from)),
        to_(std::move(to)) {}

  std::optional<Mistake> explain() && {
    if (!(mdp_.magnitude + sup_norm(from_) + sup_norm(to_) < kLargestSafe)) return std::nullopt;
    const Vector missed = excess(1);
    const double side = total(missed) > 0 ? 1 : -1;
    const Vector sizes = scaled(missed, side);
    const double noise = kNoise * sup_norm(missed);
    if (!(noise > 0) || least(sizes) < -noise) return std::nullopt;
    for (Index s = 0; s < mdp_.states(); ++s) {
      if (mdp_.has_no_nature(s) && sizes[s] > noise) return std::nullopt;
    }
    if (const double factor = best_factor(); sup_norm(excess(factor)) <= noise) {
      if (std::ranges::count_if(sizes, [&](double x) { return x > 10 * noise; }) > 1) {
        return Mistake{std::string(kScaledRadius),
                       fmt::format(": about {:.3g} times the one given", factor)};
      }
      // Some factor fits any one miss.
      if (std::abs(factor - 1) > kSlightly) return std::nullopt;
    }
    const double by_nature = total(excess(0)) - total(missed);
    if (total(sizes) > by_nature / 2 || least(sizes) > greatest(sizes) / 2) return std::nullopt;
    return Mistake{std::string(kLooseSearch),
                   side > 0 ? ": the backups give nature a little too much, as the dual does when "
                              "its parameter is not the best"
                            : ": the backups give nature a little too little, as a row does that "
                              "stops short of the ball's edge"};
  }

 private:
  /// How much more the solver's backups give nature than true ones do with the radii so scaled.
  Vector excess(double factor) {
    mdp_.sets.radius = scaled(radii_, factor);
    return scaled(difference(bellman(mdp_, from_, discount_), to_), mdp_.sets.helps ? -1.0 : 1.0);
  }

  double best_factor() {
    double low = 1 / kMostFactor;
    double high = kMostFactor;
    for (int i = 0; i < kHalvings; ++i) {
      const double middle = std::sqrt(low * high);
      (total(excess(middle)) > 0 ? low : high) = middle;
    }
    return low;
  }

  Mdp<double> mdp_;
  Vector radii_;
  double discount_;
  Vector from_;
  Vector to_;
};

}  // namespace
}  // namespace loose_search

std::optional<Mistake> inexact_backups(const Model& model, const Result& truth,
                                       const Submission& submission) {
  const Problem& problem = truth.problem;
  const bool has_bias = Objective(problem).has_bias();
  if (!submission.value || !submission.states.empty() || !truth.infinite.empty() ||
      problem.horizon || (has_bias && !submission.bias)) {
    return std::nullopt;
  }
  const auto lowered = [&](const std::vector<Rational>& v) {
    return convert_all<double>(negated_if_costs(v, problem));
  };
  const std::vector<double> from = lowered(has_bias ? *submission.bias : *submission.value);
  std::vector<double> to = lowered(*submission.value);
  for (std::size_t s = 0; s < to.size() && has_bias; ++s) to[s] += from[s];
  return loose_search::Backups(model, problem, from, std::move(to)).explain();
}

}  // namespace rmdp::auditing
