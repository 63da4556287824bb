// Judges another solver's answer, or the solver itself on generated models. `pass` and `fail` are
// both proved. In a test:
//
//     const rmdp::Audit one = rmdp::audit(model, problem, my_solver(model, problem));
//     EXPECT_TRUE(one.passed()) << one;
//     const rmdp::SolverAudit many = rmdp::audit_solver(my_solver, problem);
//     EXPECT_TRUE(many.passed()) << many;
#pragma once

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "rmdp/model.hpp"
#include "rmdp/number.hpp"
#include "rmdp/solve.hpp"

namespace rmdp {

/// What a solver returned; any part may be left out. A NaN, an infinity that is no total,
/// a vector of the wrong length or an action that does not exist fails the audit. The states
/// that a reader added for the ends of episodes may be left out.
struct Answer {
  using Numbers = std::variant<std::vector<double>, std::vector<Rational>>;

  /// Each state's gain or value. One number is that of the state labelled "init"; without such a
  /// state, one gain stands for all.
  std::optional<Numbers> value = std::nullopt;
  std::optional<Numbers> bias = std::nullopt;
  /// Not judged where the problem has a policy to evaluate.
  std::optional<Policy> policy = std::nullopt;
  /// As in Result, for totals in rationals, which hold no infinity.
  std::vector<int> infinite = {};
  /// The solver's own bounds on each value, if it gives any. The truth must lie between them.
  std::optional<Numbers> lower = std::nullopt;
  std::optional<Numbers> upper = std::nullopt;
  /// For each state, each action's value, in order. An average has none.
  std::optional<std::vector<Numbers>> q = std::nullopt;
};

struct AuditOptions {
  /// Not negative. It applies to each part of the answer. It is absolute, but for the values and
  /// the policy of a relative problem. By default, 10^-6 of each entry's size: see SolveOptions.
  std::optional<Rational> tolerance = std::nullopt;
  /// Look for the reason of a failure, at the cost of several more solves.
  bool diagnose = true;
  /// Where to start; by default as solve() does. A verdict that hangs on more digits gets them.
  std::optional<Arithmetic> arithmetic = std::nullopt;
};

struct Audit {
  enum class Verdict { pass, fail, undecided };
  /// The distance, up to a constant, from a solution of the Bellman equation; or its residual.
  enum class BiasTest { distance, residual };
  /// Proved bounds on a largest error over the states. They are equal where it is known exactly.
  struct Error {
    Rational lower = 0;
    Rational upper = 0;
    Index state = 0;
  };

  Verdict verdict = Verdict::undecided;
  /// Of the solve that the answer was held against.
  Arithmetic arithmetic = Arithmetic::exact;
  /// Of the values or gains. This and the next two are empty for a part that was not measured, or
  /// is off by an infinity.
  std::optional<Error> error;
  std::optional<Error> policy_loss;
  std::optional<Error> bias_error;
  BiasTest bias_test = BiasTest::residual;
  /// The state of the first cause, or else that of the first error above.
  std::optional<Index> worst_state;
  /// The states whose action is proved wrong; docs/guide/audit.md says what that means for a gain.
  std::vector<Index> wrong_actions;
  /// Those whose action looks wrong by an approximate bias, which proves nothing.
  std::vector<Index> doubtful_actions;
  /// Why the verdict is not `pass`.
  std::vector<std::string> causes;
  /// Mistakes that were tried and would explain nearly all of the error.
  std::vector<std::string> diagnosis;
  /// If the answer was one number, the initial state, for which alone it was judged.
  std::optional<Index> only_state;
  /// What was judged, where that is less or more than a number for each state.
  std::vector<std::string> judged;
  /// Of the Q-values; empty as `error` is.
  std::optional<Error> q_error;

  [[nodiscard]] bool passed() const { return verdict == Verdict::pass; }
};

/// "pass", "fail" or "undecided".
std::string to_string(Audit::Verdict verdict);

/// The verdict, then a line for each cause and diagnosis.
std::ostream& operator<<(std::ostream& out, const Audit& audit);

/// Throws InputError if the problem does not fit the model, or the answer has nothing to judge or
/// a bias where the problem has none.
Audit audit(const Model& model, const Problem& problem, const Answer& answer,
            const AuditOptions& options = {});

/// The models that a solver claims to handle. States are counted from 0, and every number is a
/// terminating decimal unless `radius` is not.
struct ModelFamily {
  Index most_states = 8;   ///< From 1 to 200.
  Index most_actions = 3;  ///< From 1 to 20.
  /// Only models in which every policy, with every kernel in the balls, has one recurrent class.
  bool unichain = false;
  /// No tiny probabilities, near ties or large spans.
  bool well_scaled = false;
  /// The radius of every row. By default radii are drawn.
  std::optional<Rational> radius = std::nullopt;
  /// The rows of a model share their radius.
  bool one_radius = false;
  Support support = Support::full;
  /// Rewards of either sign, up to 100 in size. By default they lie in [0, 1].
  bool any_rewards = false;
  bool transition_rewards = false;
  /// States may differ in how many actions they have.
  bool uneven_actions = false;
  /// A row's radius becomes the width of an interval around each of its probabilities.
  bool intervals = false;
  /// Only models in which every run comes to state 0, whatever the agent and nature do.
  bool proper = false;
  /// Each model has these labels, without the states that it lacks. "init" is then its last state
  /// in none of them, or else its last.
  StateLabels labels = {};
  /// What the radii measure.
  SetKind set = SetKind::tv;
};

struct SolverAuditOptions {
  ModelFamily models = {};
  std::size_t cases = 100;
  std::uint64_t seed = 0;
  /// As in AuditOptions.
  std::optional<Rational> tolerance = std::nullopt;
  bool diagnose = true;
  /// The most calls of the solver spent on shrinking a failure.
  std::size_t shrink_calls = 1000;
};

struct SolverAudit {
  /// A function crashes by throwing, unless it throws Interrupted. Only a program can be found to
  /// hang.
  enum class Fault { wrong_answer, crash, hang, unreadable };
  struct Failure {
    Fault fault = Fault::wrong_answer;
    /// The simplest model found, within the family, on which the solver has that fault.
    Model model;
    Audit audit;
    /// The model as it was generated, and its kind, such as "periodic".
    Model original;
    std::string kind;
  };

  /// How many models were generated. The first that does not pass ends the audit. Only a bias can
  /// leave that one's audit undecided.
  std::size_t cases = 0;
  std::optional<Failure> failure;

  [[nodiscard]] bool passed() const { return !failure; }
};

/// "wrong-answer", "crash", "hang" or "unreadable".
std::string to_string(SolverAudit::Fault fault);

/// The verdict and, for a failure, its causes and the shrunk model as JSON.
std::ostream& operator<<(std::ostream& out, const SolverAudit& audit);

using Solver = std::function<Answer(const Model&, const Problem&)>;

/// Calls `solver` on one generated model after another, from this thread, and holds each answer
/// against an exact solve. The problem's sets lose the states that a model lacks, or become its
/// last state. Throws InputError for options out of range or a problem with a policy.
SolverAudit audit_solver(const Solver& solver, const Problem& problem = {},
                         const SolverAuditOptions& options = {});

}  // namespace rmdp
