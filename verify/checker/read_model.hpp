// Reads a model, in the format rmdp-model/1. Each function throws Failure on a fault.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "flat_model.hpp"
#include "json.hpp"

namespace verify {

/// What the file said that a Model no longer shows. The verdict reports it, and the rule does not
/// use it. Rows are in the file's order.
struct ModelRemarks {
  std::vector<RowPlace> rescaled;    ///< Rows that were divided by their sum.
  mpq_class first_sum = 1;           ///< The sum of the first of them.
  std::vector<RowPlace> with_zeros;  ///< Rows that list a state with probability 0.
  /// Rows whose transition reward is not the same for all states. It is 0 where none is listed.
  std::vector<RowPlace> with_unequal_rewards;
  /// The first state that has a name, and that a row or a label refers to by its position.
  std::optional<std::size_t> first_position;
};

/// The number of states, found without making room for them.
std::size_t declared_states(const Json& root);

/// The model points into the store, and not into the JSON. Its rows fit the kind of set that is in
/// force under the result's `problem`, which may be null: only `tv` has intervals, and only a
/// curved ball has a radius above 1 that is not overridden.
FlatModel read_model(const Json& root, Store& store, ModelRemarks& remarks,
                     const Json* problem = nullptr);

// A result's problem overrides these three, and writes them as a model does.
Number read_radius(const Json& node, SetKind kind, Store& store);
SetKind read_set_kind(const Json& node);
Support read_support(const Json& node);

}  // namespace verify
