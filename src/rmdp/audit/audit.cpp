// Solves the problem once and judges each part of the answer. Only where the tolerance lies between
// the bounds on some error, and no other part has failed, is it solved again to more digits.
#include "rmdp/audit.hpp"

#include <fmt/format.h>

#include <ostream>

#include "rmdp/audit/judges.hpp"
#include "rmdp/bellman/mdp.hpp"
#include "rmdp/error.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/numbers/ieee.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/support/limits.hpp"

namespace rmdp {
namespace auditing {
namespace {

using Verdict = Audit::Verdict;

/// Past this, an exact solve may take minutes, and the user must ask for it.
constexpr Index kUnaskedExactStates = 1000;
constexpr int kMpfrRounds = 2;
constexpr unsigned kLeastDigits = 6;

/// Doubles are asked for an eighth of the tolerance, within what they can usually prove.
SolveOptions first_options(const Problem& problem, const Submission& submission,
                           const AuditOptions& options) {
  SolveOptions first{options.arithmetic};
  const Rational scale = submission.value && !problem.relative
                             ? std::max<Rational>(sup_norm(*submission.value), 1)
                             : 1;
  first.tolerance =
      std::clamp<Rational>(options.tolerance / (8 * scale), first.tolerance / 100, first.tolerance);
  return first;
}

/// Six digits past the tolerance and the last bound; thirty the second time.
SolveOptions finer_options(const Result& last, const Rational& tolerance, int round) {
  Rational aim = last.error_bound > 0 ? last.error_bound : Rational(1);
  if (tolerance > 0) aim = std::min(aim, tolerance);
  if (!last.problem.relative) aim /= std::max<Rational>(sup_norm(last.value), 1);
  const long digits = (round == 0 ? 6 : 30) - decimal_exponent(aim);
  return {Arithmetic::mpfr, static_cast<unsigned>(std::clamp<long>(digits, 1, limits::kDigits))};
}

class Hearing {
 public:
  Hearing(const Model& model, const Submission& submission, const Rational& tolerance)
      : model_(model), submission_(submission), tolerance_(tolerance) {
    for (const auto& [cause, state] : submission.defects) object(Verdict::fail, cause, state);
  }

  void judge(const Result& truth, const SolveOptions& options) {
    audit_.arithmetic = truth.arithmetic;
    if (submission_.value) hear_values(truth);
    if (submission_.policy) {
      PolicyFinding finding = judge_policy(model_, truth, options, *submission_.policy, tolerance_);
      audit_.wrong_actions = std::move(finding.wrong);
      audit_.doubtful_actions = std::move(finding.doubtful);
      if (finding.endless) {
        object(Verdict::fail,
               "the policy loses without bound in " + state_name(model_, *finding.endless),
               finding.endless);
      } else {
        audit_.policy_loss = finding.loss;
        weigh(finding.loss,
              truth.problem.relative ? "the policy loses a share of" : "the policy loses");
      }
    }
    if (submission_.bias) hear_bias(judge_bias(model_, truth, *submission_.bias, tolerance_));
  }

  [[nodiscard]] bool is_open() const { return verdict_ == Verdict::undecided; }
  [[nodiscard]] bool needs_exact_gain() const { return needs_exact_gain_; }

  Audit close() && {
    if (!submission_.doubt.empty()) object(Verdict::undecided, submission_.doubt, std::nullopt);
    audit_.verdict = verdict_;
    for (const auto* error : {&audit_.error, &audit_.policy_loss, &audit_.bias_error}) {
      if (*error && !audit_.worst_state) audit_.worst_state = (*error)->state;
    }
    return std::move(audit_);
  }

 private:
  static unsigned digits_to_show(const Rational& x, const Rational& error) {
    const long apart = x == 0 ? 0 : decimal_exponent(x) - decimal_exponent(error);
    return static_cast<unsigned>(std::clamp<long>(apart + 3, kLeastDigits, 40));
  }

  void object(Verdict verdict, std::string cause, std::optional<Index> state) {
    if (verdict_ != Verdict::fail) verdict_ = verdict;
    if (!audit_.worst_state) audit_.worst_state = state;
    audit_.causes.push_back(std::move(cause));
  }

  void weigh(const Audit::Error& error, std::string_view what, std::string_view detail = "") {
    if (error.upper <= tolerance_) return;
    const std::string place = state_name(model_, error.state);
    if (error.lower > tolerance_) {
      const std::string size = to_short((error.lower + error.upper) / 2, 3);
      return object(Verdict::fail, fmt::format("{} {} in {}{}", what, size, place, detail),
                    error.state);
    }
    object(Verdict::undecided,
           fmt::format("{} {} to {} in {}, and the tolerance lies between", what,
                       to_short(error.lower, 3, Rounding::down),
                       to_short(error.upper, 3, Rounding::up), place),
           error.state);
  }

  void hear_values(const Result& truth) {
    const auto [error, endless] = judge_values(submission_, truth);
    const std::string_view part = name_of(main_part(truth.problem));
    const Index entry = endless.value_or(submission_.only_state ? 0 : error.state);
    const Index state = submission_.state_of(entry);
    const auto both = [&](unsigned digits) {
      const auto text = [&](int infinity, const Rational& x) -> std::string {
        return infinity != 0 ? infinity_text(infinity) : to_short(x, digits);
      };
      return fmt::format(": the answer has {} and the truth is {}",
                         text(submission_.infinity_of(entry), submission_.value.value()[entry]),
                         text(infinity_at(truth, state), truth.value[state]));
    };
    audit_.only_state = submission_.only_state;
    if (endless) {
      return object(Verdict::fail,
                    fmt::format("the {} is off without bound in {}{}", part,
                                state_name(model_, state), both(kLeastDigits)),
                    state);
    }
    audit_.error = error;
    if (error.upper <= tolerance_) return;
    const bool relative = truth.problem.relative;
    weigh(error, fmt::format("the {} is off by{}", part, relative ? " a share of" : ""),
          both(digits_to_show(relative ? Rational(1) : truth.value[state], error.upper)));
  }

  void hear_bias(const std::optional<BiasFinding>& finding) {
    if (!finding) {
      needs_exact_gain_ = true;
      return object(Verdict::undecided,
                    "the bias is not judged: where gains may differ between states, its equation "
                    "needs them in exact arithmetic",
                    std::nullopt);
    }
    audit_.bias_error = finding->error;
    audit_.bias_test = finding->test;
    const char* const off = audit_.arithmetic == Arithmetic::exact
                                ? "the bias is unique up to a constant, and is off by"
                                : "whatever constant is added, the bias is off by";
    weigh(finding->error, finding->test == Audit::BiasTest::distance
                              ? off
                              : "the bias misses the Bellman equation by");
  }

  const Model& model_;
  const Submission& submission_;
  const Rational& tolerance_;
  Verdict verdict_ = Verdict::pass;
  bool needs_exact_gain_ = false;
  Audit audit_;
};

}  // namespace

Audit audit_submission(const Model& model, const Problem& problem, const Submission& submission,
                       const AuditOptions& options) {
  const StandardRounding rounding;
  validate(model, problem);
  const Rational& tolerance = options.tolerance;
  if (tolerance < 0) throw InputError("the tolerance must not be negative");
  if (!submission.value && !submission.bias && !submission.policy) {
    if (submission.defects.empty()) throw InputError("the answer has nothing to judge");
    if (submission.actions.empty()) return Hearing(model, submission, tolerance).close();
  }
  SolveOptions accuracy = first_options(problem, submission, options);
  for (int round = 0;; ++round) {
    const Result truth = solve(model, problem, accuracy);
    Hearing hearing(model, submission, tolerance);
    hearing.judge(truth, accuracy);
    if (hearing.is_open() && truth.arithmetic != Arithmetic::exact) {
      if (round < kMpfrRounds && truth.complete && !hearing.needs_exact_gain()) {
        accuracy = finer_options(truth, tolerance, round);
        continue;
      }
      if (model.states() <= kUnaskedExactStates) {
        accuracy = {Arithmetic::exact};
        continue;
      }
    }
    Audit found = std::move(hearing).close();
    if (options.diagnose && found.verdict == Verdict::fail) {
      found.diagnosis = diagnose(model, truth, submission, found, tolerance);
    }
    return found;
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
