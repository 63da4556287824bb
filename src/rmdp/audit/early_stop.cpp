#include "rmdp/audit/early_stop.hpp"

#include <fmt/format.h>

#include "rmdp/ambiguity/nature.hpp"
#include "rmdp/bellman/kernel.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::auditing {
namespace early_stop {
namespace {

using Vector = std::vector<double>;
using Sweep = std::function<void(Vector&)>;

/// In transitions visited. A sweep costs at least kLeastWork.
constexpr double kPlainWork = 5e8;
constexpr double kInPlaceWork = 5e7;
constexpr double kLeastWork = 500;
/// The factor that a search in each row costs.
constexpr double kSearchWork = 10;
constexpr double kLeastSweeps = 100;
/// Nothing shows when iteration without a discount has gone past the answer.
constexpr double kMostUndiscountedSweeps = 1e4;
constexpr double kLargestSafe = 1e100;
/// A solver in single precision drifts by about this share of its values.
constexpr double kSinglePrecision = 2e-6;

double apart(const Vector& a, const Vector& b) {
  double most = 0;
  for (std::size_t s = 0; s < a.size(); ++s) most = std::max(most, std::abs(a[s] - b[s]));
  return most;
}

/// The iterate that is nearest to the answer, among those shown to it.
class Nearest {
 public:
  explicit Nearest(const Vector& answer) : answer_(answer), last_(answer.size()) {}

  void show(const Vector& iterate) {
    ++count_;
    if (const double left = apart(iterate, answer_); left < left_) {
      left_ = left;
      step_ = apart(iterate, last_);
      sweeps_ = count_;
    }
    last_ = iterate;
  }

  void report(std::vector<EarlyStop>& found, std::string_view what, double rounding) const {
    const double noise = rounding + kSinglePrecision * sup_norm(answer_);
    if (sweeps_ == 0 || left_ > std::max(step_ / 1000, noise)) return;
    const bool one_fits = left_ < step_ / 10;
    found.push_back({fmt::format("{} from 0, stopped after {}{}", what, one_fits ? "" : "about ",
                                 counted(sweeps_, "sweep")),
                     Rational(left_)});
  }

 private:
  const Vector& answer_;
  Vector last_;
  std::size_t count_ = 0;
  std::size_t sweeps_ = 0;
  double left_ = INFINITY;
  double step_ = 0;
};

/// Each state sees the new values of those before it.
void sweep_in_place(const Mdp<double>& mdp, double discount, bool ranks_all_states, Vector& v) {
  Vector ahead = scaled(v, discount);
  std::optional<Nature<double>> nature;
  for (Index s = 0; s < mdp.states(); ++s) {
    if (s == 0 || ranks_all_states) nature.emplace(mdp, ahead);
    double value = mdp.share.empty() ? -kLargestSafe * kLargestSafe : 0;
    for (Index row = mdp.first_row[s]; row < mdp.first_row[s + 1]; ++row) {
      const double own = nature->payoff(row, nature->worst_row(row));
      value = mdp.share.empty() ? std::max(value, own) : value + mdp.share[row] * own;
    }
    v[s] = value;
    ahead[s] = discount * value;
  }
}

class Search {
 public:
  Search(const Model& model, const Result& truth, const std::vector<Rational>& answer,
         double rounding)
      : model_(model),
        problem_(truth.problem),
        truth_(convert_all<double>(negated_if_costs(truth.value, problem_))),
        answer_(convert_all<double>(negated_if_costs(answer, problem_))),
        rounding_(rounding),
        work_((static_cast<double>(model.transitions()) + kLeastWork) *
              (is_irrational(model) ? kSearchWork : 1)),
        kernel_(model, problem_) {}

  std::vector<EarlyStop> run() && {
    if (!(kernel_.magnitude() + sup_norm(truth_) + sup_norm(answer_) < kLargestSafe)) return {};
    const Objective asked(problem_);
    if (asked.has_bias()) {
      try_gains();
    } else if (asked.earns_rewards()) {
      try_values(to_double(asked.discount()));
    } else if (problem_.reach) {
      try_chances();
    }
    return std::move(found_);
  }

 private:
  [[nodiscard]] double plain_sweeps() const { return std::max(kLeastSweeps, kPlainWork / work_); }

  void try_values(double discount) {
    Vector image;
    iterate("value iteration", plain_sweeps(), [&](Vector& v) {
      kernel_.sweep(v, discount, image);
      v.swap(image);
    });
    if (!found_.empty() || work_ > kInPlaceWork) return;
    const Mdp<double> mdp = lower<double>(model_, problem_);
    bool anywhere = false;
    for (Index row = 0; row < mdp.reward.size(); ++row)
      anywhere = anywhere || mdp.sets.reaches_anywhere(row);
    const double ranking = anywhere ? static_cast<double>(model_.states()) * model_.states() : 0;
    iterate("value iteration in place (Gauss-Seidel)", kInPlaceWork / (work_ + ranking),
            [&](Vector& v) { sweep_in_place(mdp, discount, anywhere, v); });
  }

  /// The targets have their value from the start, and keep it.
  void try_chances() {
    const auto pin = [&](Vector& v) {
      for (const Index s : problem_.reach.value()) v[s] = problem_.minimize ? -1 : 1;
    };
    Vector image;
    iterate("value iteration", plain_sweeps(), [&](Vector& v) {
      pin(v);
      kernel_.sweep(v, 1, image);
      v.swap(image);
      pin(v);
    });
  }

  /// The error only falls, so no iterate after one with half the answer's error is the answer.
  void iterate(std::string_view what, double most_sweeps, const Sweep& sweep) {
    const double error = apart(answer_, truth_);
    Nearest nearest(answer_);
    Vector v(model_.states());
    for (std::size_t count = 1;
         static_cast<double>(count) <= most_sweeps && apart(v, truth_) > error / 2; ++count) {
      sweep(v);
      nearest.show(v);
    }
    nearest.report(found_, what, rounding_);
  }

  void try_gains() {
    Nearest rise(answer_);
    Nearest mean(answer_);
    Vector v(model_.states());
    Vector image;
    const auto most = static_cast<std::size_t>(std::min(plain_sweeps(), kMostUndiscountedSweeps));
    for (std::size_t count = 1; count <= most; ++count) {
      kernel_.sweep(v, 1, image);
      rise.show(difference(image, v));
      v.swap(image);
      mean.show(scaled(v, 1 / static_cast<double>(count)));
    }
    rise.report(found_, "the last rise of value iteration", rounding_);
    if (found_.empty()) mean.report(found_, "the mean reward of value iteration", rounding_);
  }

  const Model& model_;
  const Problem& problem_;
  Vector truth_;   ///< In the sign of an Mdp.
  Vector answer_;  ///< Likewise.
  double rounding_;
  double work_;  ///< Of one sweep.
  Kernel kernel_;
  std::vector<EarlyStop> found_;
};

}  // namespace
}  // namespace early_stop

std::vector<EarlyStop> early_stops(const Model& model, const Result& truth,
                                   const std::vector<Rational>& answer, const Rational& rounding) {
  return early_stop::Search(model, truth, answer, to_double(rounding)).run();
}

}  // namespace rmdp::auditing
