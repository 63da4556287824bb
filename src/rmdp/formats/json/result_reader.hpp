// Reads an rmdp-result/1 document for what it claims, and does not ask whether that is true.
#pragma once

#include "rmdp/formats/json/json_tree.hpp"
#include "rmdp/model.hpp"
#include "rmdp/solve.hpp"

namespace rmdp {

/// What a result records in place of the model's own.
struct Overrides {
  std::optional<SetKind> set;
  std::optional<Rational> radius;
  /// One for each pair, or none.
  std::vector<Rational> radii;
  std::optional<Support> support;
  std::optional<Rational> widen;
};

struct ClaimedResult {
  /// With the overrides laid over it.
  Model model;
  /// It has a loss bound wherever the document claims one, if only by leaving out a bound of 0.
  Result result;
  Overrides overrides;
};

/// Throws InputError if the document is malformed, or speaks of other states or actions.
ClaimedResult parse_result(const Json& document, const Model& model);

/// The same with the span, the places and the remarks, so that to_json makes the same claims again.
/// It also refuses a number of an inexact result that is no decimal.
ClaimedResult parse_whole_result(const Json& document, const Model& model);

/// The kind of set that a result's `problem` puts in place of the model's. Read the model with it.
std::optional<SetKind> recorded_set(const Json& problem);

}  // namespace rmdp
