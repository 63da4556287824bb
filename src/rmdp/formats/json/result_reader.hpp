// Reads an rmdp-result/1 document for what it claims, and does not ask whether that is true.
#pragma once

#include "rmdp/formats/json/json_tree.hpp"
#include "rmdp/model.hpp"
#include "rmdp/solve.hpp"

namespace rmdp {

struct ClaimedResult {
  /// With the set, the radius and the support that the result's problem records.
  Model model;
  /// Its span is not read. It has a loss bound wherever the document claims one, if only by
  /// leaving out a bound of 0.
  Result result;
};

/// Throws InputError if the document is malformed, or speaks of other states or actions.
ClaimedResult parse_result(const Json& document, const Model& model);

/// The kind of set that a result's `problem` puts in place of the model's. Read the model with it.
std::optional<SetKind> recorded_set(const Json& problem);

}  // namespace rmdp
