// The judges of an answer's parts. Each holds it against `truth`, a result for the same problem in
// any arithmetic, and returns bounds that cover that result's error. docs/guide/audit.md has the
// proofs.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rmdp/audit/submission.hpp"

namespace rmdp::auditing {

/// The largest of `deviations` or 0, where each is known to within `uncertainty`.
Audit::Error largest(const std::vector<Rational>& deviations, const Rational& uncertainty);

/// The largest |a − b|, likewise.
Audit::Error distance(const std::vector<Rational>& a, const std::vector<Rational>& b,
                      const Rational& uncertainty);

/// The most that any entry of the result is off, whether or not its bound is relative.
Rational absolute_error(const Result& result);

/// Finds the largest of several deviations, each with an uncertainty of its own.
class Largest {
 public:
  /// The deviation counts as a share of `unit`, which is positive.
  void add(Index state, const Rational& deviation, const Rational& uncertainty,
           const Rational& unit);
  /// 0 if nothing was added. Its state is that of the greatest lower bound, or else upper bound.
  [[nodiscard]] const Audit::Error& error() const { return error_; }

 private:
  Audit::Error error_;
};

struct ValueFinding {
  Audit::Error error;
  /// The first entry where the answer and the truth do not agree about an infinity.
  std::optional<Index> endless = std::nullopt;
};
/// In a relative problem an error is a share of the answer's entry or, if that is 0, of the truth.
ValueFinding judge_values(const Submission& submission, const Result& truth);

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
  Audit::Error loss;
  std::vector<Index> wrong = {};
  std::vector<Index> doubtful = {};
  /// The first state in which the loss is infinite. `loss` is then that of the others.
  std::optional<Index> endless = std::nullopt;
};
/// `options` are those that gave `truth`. The policy is evaluated only if a sweep leaves it open.
PolicyFinding judge_policy(const Model& model, const Result& truth, const SolveOptions& options,
                           const Policy& policy, const Rational& tolerance);

struct BiasFinding {
  Audit::Error error;
  Audit::BiasTest test = Audit::BiasTest::residual;
};
/// Empty if the gain may differ between states, so that only an exact one can settle the question.
std::optional<BiasFinding> judge_bias(const Model& model, const Result& truth,
                                      const std::vector<Rational>& bias, const Rational& tolerance);

/// The mistakes that would explain a failed audit.
std::vector<std::string> diagnose(const Model& model, const Result& truth,
                                  const Submission& submission, const Audit& audit,
                                  const Rational& tolerance);

}  // namespace rmdp::auditing
