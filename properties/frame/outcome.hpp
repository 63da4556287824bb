// What came of trying a claim on one input.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "properties/frame/interval.hpp"
#include "rmdp/numbers/decimal.hpp"

namespace rmdp::properties {

/// `not_applicable` is for one input only. `consistent` and `grows` are for measured claims.
enum class Verdict { holds, refuted, undecided, not_applicable, consistent, grows };

/// As the reports spell it: "holds", "not-applicable", ….
std::string name_of(Verdict verdict);

/// One part of a conclusion.
struct Comparison {
  std::string part;
  Interval left;
  /// Empty for a part that is no comparison; its sides are then 0.
  std::optional<Relation> relation;
  Interval right;
  Truth truth = Truth::unknown;
  /// Whether the right side has a constant that could be loose.
  bool is_bound = false;
  /// Such as "state 2"; may be empty.
  std::string where = {};
};

/// The least that left / right can be, if the right side is positive.
std::optional<Rational> ratio(const Comparison& comparison);

/// Whether a is nearer to false than b or, as true as b, has the larger ratio.
bool is_tighter(const Comparison& a, const Comparison& b);

/// "part: 0.75 ≤ 0.5 is false (state 1)".
std::string describe(const Comparison& comparison);

struct Outcome {
  Verdict verdict = Verdict::undecided;
  /// Why, unless the verdict is `holds`.
  std::string reason = {};
  Truth hypotheses = Truth::unknown;
  Truth conclusion = Truth::unknown;
  /// The tightest comparison of each part.
  std::vector<Comparison> parts = {};
  /// Whether an exception cut the work short.
  bool threw = false;
  /// Whether the case put the conclusion under strain.
  bool nontrivial = false;
};

}  // namespace rmdp::properties
