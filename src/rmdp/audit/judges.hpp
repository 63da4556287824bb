// The judges of an answer's parts. Each holds it against `truth`, a result for the same problem in
// any arithmetic, and returns bounds that cover that result's error. docs/guide/audit.md has the
// proofs.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rmdp/audit/submission.hpp"
#include "rmdp/audit/tolerance.hpp"

namespace rmdp::auditing {

/// The largest of `deviations` or 0, where each is known to within `uncertainty`.
Audit::Error largest(const std::vector<Rational>& deviations, const Rational& uncertainty);

/// The largest |a − b|, likewise.
Audit::Error distance(const std::vector<Rational>& a, const std::vector<Rational>& b,
                      const Rational& uncertainty);

/// The most that any entry of the result is off, whether or not its bound is relative.
Rational absolute_error(const Result& result);

/// An entry of the answer that is too far from the truth, or may be.
struct Dispute {
  Index state = 0;
  Entry claimed;
};

struct ValueFinding {
  Measure error = {};
  /// That of the culprit.
  std::optional<Dispute> dispute = std::nullopt;
  /// The first entry where the answer and the truth do not agree about an infinity.
  std::optional<Dispute> endless = std::nullopt;
};
/// Of the values, and of the ranges over the initial states. In a relative problem an error is a
/// share of the answer's entry or, if that is 0, of the truth.
ValueFinding judge_values(const Model& model, const Submission& submission, const Result& truth,
                          const Tolerance& tolerance);

struct BoundFinding {
  Audit::Verdict verdict = Audit::Verdict::pass;
  Dispute dispute = {};
};
/// A bound fails if it is proved false by more than its rounding, however small the tolerance would
/// call that. It passes if it is proved false by no more than the tolerance.
BoundFinding judge_bounds(const Submission::Bounds& bounds, const Result& truth,
                          const Tolerance& tolerance);

/// The largest |a − b − c|, for the constant c that makes it least.
Audit::Error distance_up_to_constant(const std::vector<Rational>& a,
                                     const std::vector<Rational>& b);

/// Tv − v from one sweep, for a v in the sign of an Mdp.
struct Residual {
  std::vector<Rational> of;
  Rational error = 0;
};
/// In doubles if the arithmetic is theirs, and else exactly.
Residual residual(const Model& model, const Problem& problem, const std::vector<Rational>& v,
                  Arithmetic arithmetic);

struct PolicyFinding {
  Measure loss = {};
  std::vector<Index> wrong = {};
  std::vector<Index> doubtful = {};
  /// The first state in which the loss is infinite. `loss` is then that of the others.
  std::optional<Index> endless = std::nullopt;
  /// The policy loses, though no action of it falls short for one step.
  bool loses_by_ties = false;
  /// In a relative problem, the largest loss that is proved, not as a share.
  Audit::Error outright = {};
};
/// `options` are those that gave `truth`. The policy is evaluated only if a sweep leaves it open.
PolicyFinding judge_policy(const Model& model, const Result& truth, const SolveOptions& options,
                           const Policy& policy, const Tolerance& tolerance);

struct BiasFinding {
  Measure error;
  Audit::BiasTest test = Audit::BiasTest::residual;
};
/// Empty if the gain may differ between states, so that only an exact one can settle the question.
/// A small residual passes only for an `estimate`, since it does not bound the distance.
std::optional<BiasFinding> judge_bias(const Model& model, const Result& truth,
                                      const std::vector<Rational>& bias, bool estimate,
                                      const Tolerance& tolerance);

/// The mistakes that would explain a failed audit. A finding is null if its part is absent.
std::vector<Mistake> diagnose(const Model& model, const Result& truth, const Submission& submission,
                              const ValueFinding* values, const PolicyFinding* policy,
                              const Tolerance& tolerance);

}  // namespace rmdp::auditing
