// Explains a failure by trying mistakes. One is offered only if it leaves at most a fiftieth of the
// error, and no other leaves far less. That makes it a fit, not a proof of what the solver did.
#include <fmt/format.h>

#include <functional>

#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/audit/early_stop.hpp"
#include "rmdp/audit/judges.hpp"
#include "rmdp/audit/loose_search.hpp"
#include "rmdp/audit/neighbours.hpp"
#include "rmdp/audit/reversed.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/numbers/scalar.hpp"
#include "rmdp/objective/objective.hpp"

namespace rmdp::auditing {
namespace {

constexpr int kExplained = 50;
constexpr int kFarLess = 10;

/// The mistakes that fit one error.
class Fits {
 public:
  Fits(const Rational& error, Rational tolerance)
      : enough_(error / kExplained), tolerance_(std::move(tolerance)) {}

  /// How well a neighbour must be solved for its fit to mean something.
  [[nodiscard]] Rational accuracy() const { return enough_ / 1000; }
  [[nodiscard]] bool empty() const { return fits_.empty(); }
  [[nodiscard]] bool explains(const Rational& left) const { return left <= enough_; }

  void consider(Mistake mistake, const Rational& left) {
    if (explains(left)) fits_.emplace_back(std::max(left, accuracy()), std::move(mistake));
  }
  /// For a mistake with a free parameter, which many others resemble.
  void consider_last(Mistake mistake, const Rational& left) {
    if (empty() || std::max(left, accuracy()) * kFarLess < best())
      consider(std::move(mistake), left);
  }
  void consider_neighbours(const Model& model, const Problem& problem, std::string_view claim,
                           const std::function<Rational(const Neighbour&)>& left) {
    for (const auto list : {neighbours, second_neighbours}) {
      for (const Neighbour& neighbour : list(model, problem)) {
        consider({fmt::format("{} {}", claim, neighbour.mistake)}, left(neighbour));
      }
      if (!empty()) return;
    }
  }

  void append_to(std::vector<Mistake>& diagnosis) && {
    std::stable_sort(fits_.begin(), fits_.end(),
                     [](const auto& a, const auto& b) { return a.first < b.first; });
    for (auto& [left, mistake] : fits_) {
      if (left <= std::max(tolerance_, kFarLess * best())) diagnosis.push_back(std::move(mistake));
    }
  }

 private:
  [[nodiscard]] const Rational& best() const {
    return std::ranges::min_element(fits_, {}, &std::pair<Rational, Mistake>::first)->first;
  }

  Rational enough_;
  Rational tolerance_;
  std::vector<std::pair<Rational, Mistake>> fits_;
};

/// Rounds the truth as the answer seems to be: to its most places, or its most significant digits.
void consider_digits(Fits& fits, const std::vector<Rational>& answer,
                     const std::vector<Rational>& truth) {
  long places = 0;
  long digits = 0;
  for (const Rational& x : answer) {
    const std::optional<unsigned> own = decimal_places(x);
    if (!own) return;
    places = std::max<long>(places, *own);
    if (x == 0) continue;
    const std::string text = Integer(abs(numerator(x * power_of_ten(*own)))).str();
    digits = std::max(digits, static_cast<long>(text.find_last_not_of('0') + 1));
  }
  if (digits < 2) return;  // 0 or 1 is no rounded number, however near
  const auto left_beyond = [&](const auto& last_place) {
    Rational left = 0;
    for (std::size_t s = 0; s < answer.size(); ++s) {
      const long place = last_place(answer[s]);
      const Rational power(power_of_ten(static_cast<unsigned>(std::labs(place))));
      left =
          std::max<Rational>(left, abs(answer[s] - truth[s]) - (place < 0 ? 1 / power : power) / 2);
    }
    return left;
  };
  const Rational by_digits = left_beyond(
      [&](const Rational& x) { return x == 0 ? -places : decimal_exponent(x) + 1 - digits; });
  const Rational by_places = left_beyond([&](const Rational&) { return -places; });
  fits.consider({"too few printed digits",
                 fmt::format(": the numbers are the true ones rounded to {}",
                             by_digits <= by_places ? fmt::format("{} significant digits", digits)
                                                    : fmt::format("{} decimal places", places))},
                std::min(by_digits, by_places));
}

/// The result's values in the states that the answer has; empty if they differ about an infinity.
std::optional<std::vector<Rational>> beside(const Submission& submission,
                                            const std::optional<Result>& result) {
  if (!result) return std::nullopt;
  std::vector<Rational> values;
  for (std::size_t i = 0; i < submission.value.value().size(); ++i) {
    const Index s = submission.state_of(i);
    if (infinity_at(*result, s) != submission.infinity_of(i)) return std::nullopt;
    values.push_back(result->value[s]);
  }
  return values;
}

void explain_values(Fits& fits, const Model& model, const Result& truth,
                    const Submission& submission, const std::vector<Rational>& right) {
  const Problem& problem = truth.problem;
  const std::vector<Rational>& answer = submission.value.value();
  const auto left = [&](const std::vector<Rational>& v) { return distance(answer, v, 0).upper; };
  consider_digits(fits, answer, right);
  fits.consider({"the sign is reversed, as when costs stand for rewards"},
                left(scaled(right, Rational(-1))));
  const Objective objective(problem);
  if (const Rational unit = objective.gain_per_unit(); unit != 1) {
    // Scaled values are small beside the error, as anything near 0 is. So scale them back.
    fits.consider({"the values are scaled by 1 - discount, that is, normalised to one step"},
                  distance(scaled(answer, 1 / unit), right, 0).upper);
  }
  // One number, or one gain, is always off by a constant.
  const bool may_shift = answer.size() > 1 && objective.leak() > 0 && !problem.horizon;
  const Rational spread = distance_up_to_constant(answer, right).upper;
  const Rational shift = greatest(difference(answer, right)) - spread;
  const Mistake shifted{"a constant shift",
                        fmt::format(": every value is too {} by about {}",
                                    shift < 0 ? "low" : "high", to_short(abs(shift), 3))};
  // Some iterate passes near any one number.
  const bool whole = submission.states.empty() && truth.infinite.empty() && !problem.horizon;
  for (const auto& [mistake, apart] :
       whole ? early_stops(model, truth, answer, printed_rounding(answer))
             : std::vector<EarlyStop>()) {
    fits.consider(
        {mistake, may_shift && fits.explains(spread) ? ", which leaves " + shifted.text() : ""},
        apart);
  }
  // Whatever is near 0 resembles a small answer, when measured against a large truth.
  const Rational size = sup_norm(answer);
  const auto left_by = [&](const std::optional<Result>& other) {
    const Rational apart = left(beside(submission, other).value_or(right));
    return apart * kExplained > size && apart > fits.accuracy() ? left(right) : apart;
  };
  if (is_irrational(model)) {
    fits.consider(
        {fmt::format("the answer fits the divergence reversed: {}, where q is the nominal row",
                     model.set() == SetKind::kl ? "Σ q log(q/p)" : "Σ (p − q)²/p")},
        left_by(solved_in_reverse(model, truth)));
  }
  fits.consider_neighbours(model, problem, "the answer fits", [&](const Neighbour& neighbour) {
    return left_by(roughly_solved(neighbour, fits.accuracy()));
  });
  if (fits.empty() && is_irrational(model)) {
    if (const auto mistake = inexact_backups(model, truth, submission)) fits.consider(*mistake, 0);
  }
  if (may_shift) {
    fits.consider_last(
        {shifted.kind,
         shifted.detail + ", as after value iteration that stops early or on the span"},
        spread);
  }
}

/// Empty if it is infinite or unknown.
std::optional<Rational> loss_in(Neighbour neighbour, const Policy& policy,
                                const Rational& accuracy) {
  if (!policy.changes().empty() && policy.changes().back().step >= neighbour.problem.horizon)
    return std::nullopt;
  const std::optional<Result> best = roughly_solved(neighbour, accuracy);
  neighbour.problem.policy = policy;
  const std::optional<Result> own = roughly_solved(neighbour, accuracy);
  if (!best || !own || best->infinite != own->infinite) return std::nullopt;
  return distance(best->value, own->value, 0).upper;
}

/// The policy whose labels are these plus `step`, if there is one.
std::optional<Policy> recounted(const Model& model, const std::vector<std::string>& actions,
                                int step) {
  std::vector<std::optional<std::string>> labels(actions.size());
  for (std::size_t s = 0; s < actions.size(); ++s) {
    if (const auto number = spelt_integer(actions[s])) {
      labels[s] = Integer(Integer(*number) + step).str();
    }
  }
  Submission other;
  submit_actions(other, model, labels);
  return std::move(other.policy);
}

}  // namespace

std::vector<Mistake> diagnose(const Model& model, const Result& truth, const Submission& submission,
                              const ValueFinding* values, const PolicyFinding* policy,
                              const Tolerance& tolerance) {
  using Verdict = Audit::Verdict;
  std::vector<Mistake> diagnosis;
  if (submission.value && values != nullptr && !values->endless &&
      values->error.verdict == Verdict::fail) {
    const std::vector<Rational> right = beside(submission, truth).value();
    const Rational error = distance(*submission.value, right, absolute_error(truth)).lower;
    Fits fits(error, truth.problem.relative ? Rational(0) : tolerance.least());
    if (error > 0) explain_values(fits, model, truth, submission, right);
    std::move(fits).append_to(diagnosis);
  }
  const bool loses = policy != nullptr && !policy->endless && policy->loss.verdict == Verdict::fail;
  if (policy != nullptr && policy->loses_by_ties && (loses || policy->endless)) {
    const std::vector<Index>& tied = policy->wrong.empty() ? policy->doubtful : policy->wrong;
    diagnosis.push_back(
        {"a tied action that never arrives",
         fmt::format(
             ": for one step, the action is as good as the best in "
             "state{} {}, but a run that keeps to it stays for ever; break ties toward arriving",
             tied.size() == 1 ? "" : "s", listed_states(model, tied))});
  }
  if (policy != nullptr && !loses) return diagnosis;
  const Rational loss = loses ? policy->loss.largest.lower : 0;
  if (loses && submission.policy->changes().empty() && !truth.policy.changes().empty() &&
      submission.policy->actions() == truth.policy.actions()) {
    diagnosis.push_back(
        {"only the first step's policy", ": it is judged as if kept at every step"});
  }
  const std::vector<Label>& labels = ModelData::of(model).action_labels;
  const bool counts_from_zero = std::ranges::count(labels, Label(std::int64_t{0})) > 0;
  for (const int step : {-1, 1}) {
    if ((step > 0 && counts_from_zero) || (loses && policy->loses_by_ties)) continue;
    const std::optional<Policy> shifted = recounted(model, submission.actions, step);
    if (!shifted) continue;
    const PolicyFinding other = judge_policy(model, truth, {}, *shifted, tolerance);
    if (!other.endless &&
        (other.loss.verdict == Verdict::pass || other.loss.largest.upper <= loss / kExplained)) {
      diagnosis.push_back({step < 0 ? "the actions are counted from 1: each is one too high"
                                    : "the actions are counted from 0: each is one too low"});
    }
  }
  // Values say far more than a policy does, so it is explained only where it stands alone.
  if (submission.policy && !submission.value && !truth.problem.relative && diagnosis.empty()) {
    Fits fits(loss, tolerance.least());
    fits.consider_neighbours(
        model, truth.problem, "the policy is optimal with", [&](const Neighbour& neighbour) {
          return loss_in(neighbour, *submission.policy, fits.accuracy()).value_or(loss);
        });
    std::move(fits).append_to(diagnosis);
  }
  return diagnosis;
}

}  // namespace rmdp::auditing
