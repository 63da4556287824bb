// Solves the problem once and judges each part of the answer. Only where the tolerance lies between
// the bounds on some error, and no other part has failed, is it solved again to more digits.
#include "rmdp/audit.hpp"

#include <fmt/format.h>

#include <ostream>

#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/audit/judges.hpp"
#include "rmdp/audit/q_values.hpp"
#include "rmdp/error.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/numbers/scalar.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/solve/entry_size.hpp"
#include "rmdp/solve/readings.hpp"
#include "rmdp/support/ieee.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/state_set.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace auditing {
namespace {

using Verdict = Audit::Verdict;

/// Past this, an exact solve may take minutes, and the user must ask for it.
constexpr Index kUnaskedExactStates = 1000;
constexpr int kMpfrRounds = 2;
constexpr unsigned kLeastDigits = 6;

/// Doubles are asked for an eighth of a tolerance that is given, within what they can usually
/// prove. Without any reward every size is 0, and only an exact solve leaves no doubt.
SolveOptions first_options(const Model& model, const Problem& problem, const Submission& submission,
                           const AuditOptions& options, const Tolerance& tolerance) {
  SolveOptions first{options.arithmetic};
  if (tolerance.follows_size())
    return tolerance.least() > 0 || is_irrational(model) ? first : SolveOptions{Arithmetic::exact};
  const Rational scale = submission.value && !problem.relative
                             ? std::max<Rational>(sup_norm(*submission.value), 1)
                             : 1;
  first.tolerance =
      std::clamp<Rational>(tolerance.least() / (8 * scale), first.tolerance / 100, first.tolerance);
  return first;
}

/// Six digits past the tolerance and the last bound; thirty the second time.
SolveOptions finer_options(const Result& last, const Rational& tolerance, int round) {
  Rational aim = last.error_bound > 0 ? last.error_bound : Rational(1);
  if (tolerance > 0) aim = std::min(aim, tolerance);
  aim /= tolerance_unit(last);
  const long digits = (round == 0 ? 6 : 30) - decimal_exponent(aim);
  return {Arithmetic::mpfr, static_cast<unsigned>(std::clamp<long>(digits, 1, limits::kDigits))};
}

class Judgement {
 public:
  Judgement(const Model& model, const Submission& submission, const Tolerance& tolerance)
      : model_(model), submission_(submission), tolerance_(tolerance) {
    for (const auto& [cause, state] : submission.defects) add_cause(Verdict::fail, cause, state);
  }

  void judge(const Result& truth, const SolveOptions& options) {
    audit_.arithmetic = truth.arithmetic;
    if (submission_.value || !submission_.ranges.empty()) assess_values(truth);
    if (submission_.q) assess_q(judge_q(model_, submission_, truth, tolerance_), truth.problem);
    for (const std::string& part : submission_.unjudged) note_judged("not " + part);
    if (submission_.policy) assess_policy(truth, options, *submission_.policy);
    if (submission_.bias) {
      assess_bias(
          judge_bias(model_, truth, *submission_.bias, submission_.bias_is_estimate, tolerance_));
    }
    for (const Submission::Bounds& bounds : submission_.bounds) assess_bounds(truth, bounds);
  }

  void judge_verdict(Threshold::Verdict right, bool holds) {
    note_judged("its verdict on the threshold");
    if (right == Threshold::Verdict::undecided)
      return add_cause(Verdict::undecided, "the threshold could not be decided", std::nullopt);
    if (holds == (right == Threshold::Verdict::holds)) return;
    add_cause(Verdict::fail,
              fmt::format("the answer says that the threshold {}, and it {}",
                          holds ? "holds" : "fails", holds ? "fails" : "holds"),
              std::nullopt);
  }

  [[nodiscard]] bool is_open() const { return verdict_ == Verdict::undecided; }
  [[nodiscard]] bool needs_exact_gain() const { return needs_exact_gain_; }

  void explain(const Result& truth, std::vector<Mistake>* mistakes) {
    if (verdict_ != Verdict::fail) return;
    // The best of each state's Q-values stands in for values that the answer lacks.
    std::optional<Submission> implied;
    if (submission_.q && !submission_.value)
      implied = values_from_q(model_, truth.problem, *submission_.q);
    if (implied) {
      implied->policy = submission_.policy;
      implied->actions = submission_.actions;
      values_ = judge_values(model_, *implied, truth, tolerance_);
    }
    for (Mistake& mistake :
         diagnose(model_, truth, implied ? *implied : submission_, values_ ? &*values_ : nullptr,
                  policy_ ? &*policy_ : nullptr, tolerance_)) {
      audit_.diagnosis.push_back(mistake.text());
      if (mistakes != nullptr) mistakes->push_back(std::move(mistake));
    }
  }

  Audit close() && {
    if (!submission_.doubt.empty()) add_cause(Verdict::undecided, submission_.doubt, std::nullopt);
    audit_.verdict = verdict_;
    for (const auto* error :
         {&audit_.error, &audit_.q_error, &audit_.policy_loss, &audit_.bias_error}) {
      if (*error && !audit_.worst_state) audit_.worst_state = (*error)->state;
    }
    return std::move(audit_);
  }

 private:
  static unsigned digits_to_show(const Rational& x, const Rational& error) {
    const long apart = x == 0 ? 0 : decimal_exponent(x) - decimal_exponent(error);
    return static_cast<unsigned>(std::clamp<long>(apart + 3, kLeastDigits, 40));
  }

  void add_cause(Verdict verdict, std::string cause, std::optional<Index> state) {
    if (verdict_ != Verdict::fail) verdict_ = verdict;
    if (!audit_.worst_state) audit_.worst_state = state;
    audit_.causes.push_back(std::move(cause));
  }

  void weigh(const Measure& measure, std::string_view what, std::string_view detail = "") {
    if (measure.verdict == Verdict::pass) return;
    const Audit::Error& error = measure.culprit;
    const std::string place = state_name(model_, error.state);
    if (measure.verdict == Verdict::fail) {
      const std::string size = to_short((error.lower + error.upper) / 2, 3);
      return add_cause(Verdict::fail, fmt::format("{} {} in {}{}", what, size, place, detail),
                       error.state);
    }
    add_cause(Verdict::undecided,
              fmt::format("{} {} to {} in {}, and the tolerance lies between", what,
                          to_short(error.lower, 3, Rounding::down),
                          to_short(error.upper, 3, Rounding::up), place),
              error.state);
  }

  void note_judged(std::string what) {
    if (std::ranges::count(audit_.judged, what) == 0) audit_.judged.push_back(std::move(what));
  }

  /// The claim and the truth, with enough digits to tell them apart.
  static std::array<std::string, 2> shown(const Result& truth, const Dispute& dispute) {
    const auto* const claimed = std::get_if<Rational>(&dispute.claimed);
    const Rational& value = truth.value[dispute.state];
    const int infinity = infinity_at(truth, dispute.state);
    const unsigned digits = claimed != nullptr && infinity == 0 && *claimed != value
                                ? digits_to_show(value, abs(*claimed - value))
                                : kLeastDigits;
    return {claimed != nullptr ? to_short(*claimed, digits)
                               : infinity_text(infinity_in(dispute.claimed)),
            infinity != 0 ? infinity_text(infinity) : to_short(value, digits)};
  }

  void note_extent() {
    const std::vector<Index>& states = submission_.states;
    const std::vector<Index> initial = initial_states(model_);
    if (states.size() == 1) {
      audit_.only_state = states.front();
      note_judged(fmt::format("one number, for {}{}", states == initial ? "the initial " : "",
                              state_name(model_, states.front())));
    } else if (!states.empty()) {
      note_judged(fmt::format("only the states {}", listed_states(model_, states)));
    }
    if (submission_.ranges.empty()) return;
    if (submission_.value && states.empty()) note_judged("every state's value");
    note_judged(initial.size() == 1
                    ? "the result for the initial " + state_name(model_, initial.front())
                    : fmt::format("the range over the {} initial states", initial.size()));
  }

  void assess_values(const Result& truth) {
    const ValueFinding& found =
        values_.emplace(judge_values(model_, submission_, truth, tolerance_));
    const std::string_view part = name_of(main_part(truth.problem));
    const auto both = [&](const Dispute& dispute) {
      const auto [claimed, right] = shown(truth, dispute);
      return fmt::format(": the answer has {} and the truth is {}", claimed, right);
    };
    note_extent();
    if (found.endless) {
      return add_cause(Verdict::fail,
                       fmt::format("the {} is off without bound in {}{}", part,
                                   state_name(model_, found.endless->state), both(*found.endless)),
                       found.endless->state);
    }
    audit_.error = found.error.largest;
    if (!found.dispute) return;
    weigh(found.error,
          fmt::format("the {} is off by{}", part, truth.problem.relative ? " a share of" : ""),
          both(*found.dispute));
  }

  void assess_q(const QFinding& found, const Problem& problem) {
    const auto report = [&](const auto& pair, Verdict verdict, std::string_view what) {
      if (!pair) return;
      const auto [state, action] = *pair;
      add_cause(verdict, fmt::format("{} in {}", what, pair_name(model_, state, action)), state);
    };
    if (found.endless)
      return report(found.endless, Verdict::fail, "the Q-value is off without bound");
    audit_.q_error = found.error.largest;
    if (found.error.verdict != Verdict::pass) {
      const auto& [action, claimed, right] = found.culprit;
      const unsigned digits =
          claimed == right ? kLeastDigits : digits_to_show(right, abs(claimed - right));
      weigh(found.error,
            fmt::format("the Q-value is off by{}", problem.relative ? " a share of" : ""),
            fmt::format(", action {}: the answer has {} and the truth is {}",
                        cited(to_string(model_.action_label(found.error.culprit.state, action))),
                        to_short(claimed, digits), to_short(right, digits)));
    }
    if (submission_.q_error_bound) note_judged("its own bound on the Q-values");
    report(found.past_bound, Verdict::fail, "the answer's bound on its Q-values is false");
    report(found.unknown, Verdict::undecided, "it is not known whether the Q-value is infinite");
  }

  void assess_bounds(const Result& truth, const Submission::Bounds& bounds) {
    note_judged("its own " + bounds.name);
    const auto [verdict, dispute] = judge_bounds(bounds, truth, tolerance_);
    if (verdict == Verdict::pass) return;
    const auto [claimed, right] = shown(truth, dispute);
    add_cause(verdict,
              fmt::format("the answer's {} {} in {}: it allows {} {} and the truth is {}",
                          bounds.name, verdict == Verdict::fail ? "is false" : "may be false",
                          state_name(model_, dispute.state),
                          bounds.side < 0 ? "at least" : "at most", claimed, right),
              dispute.state);
  }

  void assess_policy(const Result& truth, const SolveOptions& options, const Policy& policy) {
    const PolicyFinding& found =
        policy_.emplace(judge_policy(model_, truth, options, policy, tolerance_));
    audit_.wrong_actions = found.wrong;
    audit_.doubtful_actions = found.doubtful;
    if (found.endless) {
      return add_cause(Verdict::fail,
                       "the policy loses without bound in " + state_name(model_, *found.endless),
                       found.endless);
    }
    const Audit::Error& loss = audit_.policy_loss.emplace(found.loss.largest);
    const bool relative = truth.problem.relative;
    weigh(found.loss, relative ? "the policy loses a share of" : "the policy loses");
    const std::optional<Rational>& bound = submission_.policy_loss_bound;
    if (!bound) return;
    // A policy that passes is within the tolerance of any bound, so only a false one needs finding.
    note_judged("its own bound on the policy's loss");
    const Audit::Error& lost = relative ? found.outright : loss;
    if (lost.lower <= *bound) return;
    add_cause(Verdict::fail,
              fmt::format("the answer's bound of {} on the policy's loss is false in {}",
                          to_short(*bound), state_name(model_, lost.state)),
              lost.state);
  }

  void assess_bias(const std::optional<BiasFinding>& finding) {
    if (!finding && submission_.bias_is_estimate)
      return note_judged("not the bias, for which the answer claims no bound");
    if (!finding) {
      needs_exact_gain_ = true;
      return add_cause(
          Verdict::undecided,
          "the bias is not judged: where gains may differ between states, its equation "
          "needs them in exact arithmetic",
          std::nullopt);
    }
    const Measure& error = finding->error;
    const bool exact = audit_.arithmetic == Arithmetic::exact;
    audit_.bias_error = error.largest;
    audit_.bias_test = finding->test;
    if (finding->test == Audit::BiasTest::distance) {
      return weigh(error, exact ? "the bias is unique up to a constant, and is off by"
                                : "whatever constant is added, the bias is off by");
    }
    if (error.verdict == Verdict::pass && error.largest.upper > 0)
      note_judged("the bias by its residual alone, since the answer claims no bound on it");
    if (error.verdict != Verdict::undecided || submission_.bias_is_estimate)
      return weigh(error, "the bias misses the Bellman equation by");
    needs_exact_gain_ = true;
    add_cause(
        Verdict::undecided,
        fmt::format("the bias misses the Bellman equation by at most {}, which does not bound its "
                    "distance from a solution; {}",
                    to_short(error.largest.upper, 3, Rounding::up),
                    exact                   ? "none was found near it"
                    : is_irrational(model_) ? "these sets have no exact solve to look for one"
                                            : "--arith exact looks for one"),
        error.largest.state);
  }

  const Model& model_;
  const Submission& submission_;
  const Tolerance& tolerance_;
  std::optional<ValueFinding> values_;
  std::optional<PolicyFinding> policy_;
  Verdict verdict_ = Verdict::pass;
  bool needs_exact_gain_ = false;
  Audit audit_;
};

}  // namespace

Audit audit_submission(const Model& given, const Problem& problem, const Submission& submission,
                       const AuditOptions& options, std::vector<Mistake>* mistakes) {
  const StandardRounding rounding;
  const Model model = with_one_reading(given, problem);
  const Tolerance tolerance(model, problem, options.tolerance);
  if (!submission.has_parts()) {
    if (submission.defects.empty()) throw InputError("the answer has nothing to judge");
    if (submission.actions.empty()) return Judgement(model, submission, tolerance).close();
  }
  SolveOptions accuracy = first_options(model, problem, submission, options, tolerance);
  for (int round = 0;; ++round) {
    // Only this solve need decide a threshold, and only for an answer that has a verdict.
    Result truth = solve(model, submission.holds ? problem : without_threshold(problem), accuracy);
    truth.problem.threshold.reset();
    Judgement judgement(model, submission, tolerance);
    judgement.judge(truth, accuracy);
    if (submission.holds) judgement.judge_verdict(truth.verdict.value(), *submission.holds);
    if (judgement.is_open() && truth.arithmetic != Arithmetic::exact) {
      const bool can_be_exact = !is_irrational(model);
      if (round < kMpfrRounds && truth.complete &&
          !(can_be_exact && judgement.needs_exact_gain())) {
        accuracy = finer_options(truth, tolerance.least(), round);
        continue;
      }
      if (can_be_exact && model.states() <= kUnaskedExactStates) {
        accuracy = {Arithmetic::exact};
        continue;
      }
    }
    if (options.diagnose) judgement.explain(truth, mistakes);
    return std::move(judgement).close();
  }
}

}  // namespace auditing

Audit audit(const Model& model, const Problem& problem, const Answer& answer,
            const AuditOptions& options) {
  return auditing::audit_submission(model, problem, auditing::submission_of(model, problem, answer),
                                    options);
}

std::string to_string(Audit::Verdict verdict) {
  if (verdict == Audit::Verdict::undecided) return "undecided";
  return verdict == Audit::Verdict::pass ? "pass" : "fail";
}

std::ostream& operator<<(std::ostream& out, const Audit& audit) {
  out << to_string(audit.verdict);
  for (const std::string& cause : audit.causes) out << "\n  " << cause;
  for (const std::string& mistake : audit.diagnosis) out << "\n  diagnosis: " << mistake;
  return out;
}

}  // namespace rmdp
