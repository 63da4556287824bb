// Models, problems and results as plain values. Every mpq_class must be in lowest terms.
#pragma once

#include <optional>
#include <vector>

#include "json.hpp"

namespace verify {

using Vector = std::vector<mpq_class>;
enum class Support { full, nominal };

struct Transition {
  std::size_t state = 0;
  mpq_class probability = 0;  ///< Positive; a row's sum to 1.
  mpq_class reward = 0;       ///< Paid on top of the row's.
};

struct Row {
  std::string action;
  mpq_class reward = 0, radius = 0;
  std::vector<Transition> next = {};
  bool idle = false;  ///< Stands in for a state without actions: no override changes its radius.
};

struct Model {
  std::vector<std::string> labels;
  std::vector<std::vector<Row>> rows;  ///< For each state at least one, in the file's order.
  Support support = Support::full;
};

/// For each state, the probability of each of its rows.
using Policy = std::vector<Vector>;

struct Problem {
  std::optional<mpq_class> discount = {};  ///< Without it, the long-run average reward.
  bool minimize = false;
  std::optional<mpq_class> radius = {};  ///< Overrides every row's.
  std::optional<Support> support = {};   ///< Overrides the model's.
  std::optional<Policy> policy = {};     ///< The policy to evaluate.
};

struct Witness {
  Vector vector, lower_gain, upper_gain;  ///< A gain that is not given is all zeros.
};

struct Result {
  Problem problem;
  bool exact = true;
  Vector value, bias;  ///< Values and no bias with a discount; else gains and a bias.
  Policy policy;
  mpq_class span, error_bound;
  std::optional<mpq_class> policy_loss_bound;
  std::optional<Witness> witness;
};

// The readers throw Failure. parse_model(text) is read_model() for a caller who has only text.
std::size_t declared_states(const Json& model);
Model read_model(const Json& root);
inline Model parse_model(const std::string& text) { return read_model(Json(text, "model")); }
/// The items of a list that must have one for each of `count` states.
const std::list<Json>& one_per_state(const Json& list, std::size_t count);
Result read_result(const Json& root, const Model& model);

}  // namespace verify
