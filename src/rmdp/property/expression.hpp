// Expressions over labels, variables and constants, with PRISM's precedence. One is held flat, with
// each operation after its operands, so only its parser recurses, and that to a fixed depth.
#pragma once

#include <vector>

#include "rmdp/property/operations.hpp"
#include "rmdp/property/tokens.hpp"

namespace rmdp::property {

/// How deep brackets may nest, and definitions that use each other.
inline constexpr std::size_t kDeepest = 200;

struct Term {
  Token token;
  /// Null for a number, a name or a label.
  const Operation* operation = nullptr;
};

struct Expression {
  std::vector<Term> terms = {};
  std::string text = {};
  Place place = {};
};

/// Reads as far as the expression goes. Throws InputError.
Expression parse_expression(Cursor& cursor);

/// The same, but only up to a comparison or a connective. So the bound in `F<=k-1 s=2` ends at s.
Expression parse_bound(Cursor& cursor);

}  // namespace rmdp::property
