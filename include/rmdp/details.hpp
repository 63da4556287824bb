// What lies behind a result: each action's value, the optimal actions, and nature's rows.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rmdp/solve.hpp"

namespace rmdp {

/// What it is worth to take an action once, and then to play optimally or by the given policy.
struct ActionValue {
  Rational value = 0;  ///< It is 0 where the total is infinite or not known.
  int infinite = 0;    ///< 1 for +∞, −1 for −∞, and else 0.
  /// False only after an inexact solve, where totals of +∞ and −∞ may or may not cancel.
  bool known = true;

  bool operator==(const ActionValue&) const = default;
};

/// A successor in one of nature's rows.
struct Successor {
  Index state = 0;
  Rational probability = 0;

  bool operator==(const Successor&) const = default;
};

/// Each list goes by state, and then by action. Under a horizon all is about step 0. In a state at
/// which the question stops, every action is worth the state's value.
struct Details {
  /// Empty for an average.
  std::vector<std::vector<ActionValue>> q;
  /// No finite entry of `q` is further than this from the truth. It is never relative.
  Rational q_error_bound = 0;
  /// The actions that the bounds cannot rule out; after an exact solve, exactly the tied ones. An
  /// average compares them by gain, and then by bias.
  std::vector<std::vector<Index>> optimal_actions;
  /// Each row lies in its set exactly, and its successors ascend. Without a horizon, a nature that
  /// always plays these rows brings about the result's values, to within their error bound.
  std::vector<std::vector<std::vector<Successor>>> worst_rows;
};

struct DetailOptions {
  /// Whether to fill in `worst_rows`, which takes most of the time on a large model.
  bool worst_rows = true;
  /// A horizon is solved once more, with one step less. This is the time limit of that solve.
  std::optional<double> time_limit = std::nullopt;
};

/// Throws InputError if the result does not fit the model.
Details details(const Model& model, const Result& result, const DetailOptions& options = {});

/// An rmdp-result/1 document with the details' keys, and a final line end.
std::string to_json(const Model& model, const Result& result, const Details& details);

}  // namespace rmdp
