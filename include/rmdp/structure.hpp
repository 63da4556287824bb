// What the paper's guarantees ask of a model: that it is unichain, and how large its optimal bias
// spans are. Each answer is proved, or says that it is not known. See docs/guide/check.md.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "rmdp/model.hpp"
#include "rmdp/solve.hpp"

namespace rmdp {

/// Assumption 1: every stationary policy, with every kernel that nature may choose, has one
/// recurrent class. It fails exactly when two disjoint sets of states can each be closed.
struct Unichain {
  enum class Verdict { holds, violated, undecided };
  Verdict verdict = Verdict::undecided;
  /// If violated, two disjoint sets that can be closed. Each is ascending, and so is the pair.
  std::array<std::vector<Index>, 2> witness;
};

/// "holds", "violated" or "undecided".
const char* to_string(Unichain::Verdict verdict);

/// The budget counts transitions visited. With the default, a model of up to 20 states is always
/// decided, and a larger one takes time linear in its size.
Unichain test_unichain(const Model& model, std::optional<std::uint64_t> budget = std::nullopt);

/// H = max(1, least span of a solution h of g + h = Th), between proved bounds. It is H0 for
/// model.with_radius(0), and Hσ for the model itself.
struct OptimalSpan {
  enum class Status {
    unique,       ///< H is known: the solution is unique up to a constant.
    attained,     ///< H is known: a lower bound, such as 1, meets the solution found.
    bounded,      ///< H lies between `lower` and `upper`, which differ.
    gain_varies,  ///< The gain differs between states, so there is no solution and no H.
    inexact,      ///< The result is not exact, and no bound on its bias could be proved.
    enclosed,     ///< The result is not exact, but H exists and lies between `lower` and `upper`.
  };
  Status status = Status::inexact;
  /// At least 1, and at most H if there is one.
  Rational lower = 1;
  /// At least H: max(1, span of `bias`) if there is one. Empty for `gain_varies` and `inexact`.
  std::optional<Rational> upper;
  /// The solution of least span that was found, with least entry 0. Empty unless it is exact.
  std::vector<Rational> bias;

  /// Whether `upper` is proved to be H.
  [[nodiscard]] bool least() const { return upper && *upper == lower; }
};

/// `result` is the model's optimal average reward: solve(model) with the default Problem. Throws
/// InputError if it is not. The more accurate an inexact result, the closer the bounds.
OptimalSpan optimal_span(const Model& model, const Result& result);

}  // namespace rmdp
