// Solvers. They assume nothing about the chain, always end, and prove every error bound.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "rmdp/model.hpp"
#include "rmdp/number.hpp"

namespace rmdp {

/// A statement about the value of every initial state: those with the label "init".
struct Threshold {
  enum class Relation { below, at_most, at_least, above };
  enum class Verdict { holds, refuted, undecided };

  Relation relation = Relation::at_least;
  Rational bound = 0;

  bool operator==(const Threshold&) const = default;
};

/// "<", "<=", ">=" or ">".
std::string to_string(Threshold::Relation relation);
/// "holds", "refuted" or "undecided".
std::string to_string(Threshold::Verdict verdict);

/// What is asked of a model. It has at most one of `reach`, `arrive`, `stay` and `occupy`.
struct Problem {
  /// Above 0 and at most 1, where 1 asks for the total reward. Without it, the long-run average.
  std::optional<Rational> discount = std::nullopt;
  /// Rewards are costs: the agent minimises and nature maximises.
  bool minimize = false;
  /// The policy to evaluate. Without it, an optimal one is found.
  std::optional<Policy> policy = std::nullopt;
  /// Asks for the chance of ever reaching these states. It takes no discount, and ignores rewards.
  std::optional<std::vector<Index>> reach = std::nullopt;
  /// With `reach`: without first entering these. A state in both sets counts as reached.
  std::vector<Index> avoid = {};
  /// These states stay where they are and earn 0.
  std::vector<Index> until = {};
  /// Nature takes the agent's side.
  bool nature_helps = false;
  /// The tolerance and the error bound are relative to each entry of the answer, so a 0 is exact.
  bool relative = false;
  /// Only so many steps count. Rewards are then summed, with the discount if there is one.
  std::optional<Index> horizon = std::nullopt;
  /// Asks for the total reward until these states, where a run that never arrives counts as
  /// infinite. Rewards must not be negative.
  std::optional<std::vector<Index>> arrive = std::nullopt;
  /// Asks for the chance of never leaving these states.
  std::optional<std::vector<Index>> stay = std::nullopt;
  /// Asks for the long-run share of time in these states; with a horizon, for the chance of being
  /// there after its last step.
  std::optional<std::vector<Index>> occupy = std::nullopt;
  /// The solve goes on until this is decided, where it can.
  std::optional<Threshold> threshold = std::nullopt;
  /// The property that the other fields were read from, if any. It is only recorded.
  std::string property = {};

  bool operator==(const Problem&) const = default;
};

enum class Arithmetic { exact, mpfr, binary64 };

/// "exact", "mpfr" or "double".
std::string to_string(Arithmetic arithmetic);

/// The scale of an answer is the larger of 1 and its largest finite gain or value, in size. In a
/// relative problem, each entry's size is its scale.
///
/// Unless a tolerance above 10^-9 is asked for, each entry is also within 10^-6 of its own size,
/// and so is the policy's loss there. That size is the entry's absolute value, but at least 1, or
/// the largest reward if that is less.
struct SolveOptions {
  /// By default exact for small models, else double. KL and χ² balls have no exact solve.
  std::optional<Arithmetic> arithmetic = std::nullopt;
  /// The least number of decimal places. With MPFR (default 30), the error is at most 10^-digits
  /// times the scale.
  std::optional<unsigned> digits = std::nullopt;
  /// With doubles, the error is at most this times the scale.
  Rational tolerance = Rational(1, 1000000000);
  /// After about this many seconds, the best bound proved so far is returned as an incomplete
  /// result. A large model's solve stops early, to leave time for that. No work goes on after the
  /// call has returned.
  std::optional<double> time_limit = std::nullopt;
  /// Told what a long solve is doing, a few times a second, on the calling thread.
  std::function<void(const std::string&)> progress = {};
  /// For an average reward: fill in Result::bias_bounds, and solve more accurately if they are
  /// wide. The aim is 10^-6 times the larger of 1 and the span; with MPFR, 10^-digits.
  bool bias_bounds = false;
};

/// What the checker needs beside the answer; docs/reference/certificate.md says how it is used.
struct Witness {
  /// The proof of one bound. An empty list stands for zeros.
  struct Triple {
    std::vector<Rational> gain = {};
    std::vector<Rational> bias = {};
    std::vector<Rational> slope = {};
    /// Positive where the graph alone shows a chance of 1 or an infinite total.
    std::vector<Index> rank = {};

    bool operator==(const Triple&) const = default;
  };

  Triple lower = {};
  std::optional<Triple> upper = std::nullopt;  ///< If empty, `lower` proves both bounds.
  /// With a horizon there are no triples. The checker repeats the steps, rounding outward to so
  /// many significant bits, or exactly if this is 0.
  unsigned bits = 0;

  [[nodiscard]] const Triple& for_upper() const { return upper ? *upper : lower; }
};

/// The equation g + h = Th has a solution, and every solution with h[anchor] = 0 lies between
/// these.
struct BiasBounds {
  Index anchor = 0;
  std::vector<Rational> lower;
  std::vector<Rational> upper;
};

struct Result {
  Problem problem;
  /// The arithmetic that produced the answer: a higher one than asked for if that fell short.
  Arithmetic arithmetic = Arithmetic::exact;
  /// Each state's gain, discounted value, total or chance. It is 0 where `infinite` is not.
  std::vector<Rational> value;
  /// Only of an average reward. Its least entry is 0. Only `bias_bounds` bounds its error.
  std::vector<Rational> bias;
  /// Of the bias, or else of the finite values.
  Rational span = 0;
  Policy policy;
  /// No entry of `value` is further than this from the truth; in a relative problem, than this
  /// times its own size. An infinite entry is exact.
  Rational error_bound = 0;
  /// In no state does `policy` lose more than this to an optimal policy. Where a given policy was
  /// evaluated exactly, or for a chance, a total or a relative discounted value, no loss is
  /// established and this is empty.
  std::optional<Rational> policy_loss_bound;
  /// An inexact `value`, `bias` and `span` are decimals of this many places. In a relative problem
  /// it counts the significant digits of `value`.
  unsigned places = 0;
  Witness witness;
  /// False if a limit stopped the work short of the accuracy asked for. The bounds still hold.
  bool complete = true;
  /// What the user should be told, such as a change of arithmetic.
  std::vector<std::string> notices;
  /// Empty unless a total is infinite. Then for each state: 1 for +∞, −1 for −∞, and else 0.
  std::vector<int> infinite = {};
  /// Only of an inexact result, if they were asked for and could be proved.
  std::optional<BiasBounds> bias_bounds = std::nullopt;
  /// Of the problem's threshold, if it has one.
  std::optional<Threshold::Verdict> verdict = std::nullopt;
};

/// Throws InputError for a problem that does not fit the model or can be read in two ways, and
/// LimitError if an exact answer would be too long or too much work, or no bound on a total could
/// be proved.
Result solve(const Model& model, const Problem& problem = {}, const SolveOptions& options = {});

/// solve() in exact arithmetic.
Result solve_exact(const Model& model, const Problem& problem = {});

/// Where the question may not mean on this model what its user expects, such as a chance under full
/// support. Throws InputError for a problem that does not fit the model.
std::vector<std::string> caveats(const Model& model, const Problem& problem = {});

struct DoubleResult {
  std::vector<double> value;  ///< As in Result, but an infinite total is an infinity.
  std::vector<double> bias;   ///< Only of an average reward.
  Policy policy;
  /// Proved. It exceeds the tolerance, and may be infinite, where doubles are not enough.
  double error_bound = 0;
};

/// The floating-point solvers on their own: they never carry on in higher precision.
DoubleResult solve_double(const Model& model, const Problem& problem = {}, double tolerance = 1e-9);

}  // namespace rmdp
