// Every operation of an expression: how it is written, what it takes, and what it gives. Arithmetic
// is exact, and `/` never rounds.
#pragma once

#include <cstdint>
#include <string_view>
#include <variant>

#include "rmdp/number.hpp"

namespace rmdp::property {

/// What an operation gives where it has no result. It is an error only if the whole expression
/// depends on it, so `n>0 & k/n<2` has a value everywhere.
struct Undefined {
  const char* cause = "";
};

/// False is 0 and true is 1. A whole number that fits 64 bits is never a Rational.
using Value = std::variant<std::int64_t, Rational, Undefined>;

Value value_of(Rational x);
/// The value must be defined.
Rational rational_of(const Value& x);

struct Operation {
  enum class Form { prefix, from_left, from_right, function };
  enum class Type {
    logic,       ///< From truths to a truth.
    arithmetic,  ///< From numbers to a number.
    order,       ///< From numbers to a truth.
    equality,    ///< From two of a kind to a truth.
    choice,      ///< From a truth and two of a kind to that kind.
  };

  std::string_view sign;
  Form form = Form::from_left;
  int rank = 0;  ///< A higher one binds first.
  std::size_t arity = 2;
  Type type = Type::logic;
  /// Operands past the arity are ignored.
  Value (*apply)(const Value&, const Value&, const Value&) = nullptr;
};

/// Null if there is none.
const Operation* find_operation(std::string_view sign, Operation::Form form);

}  // namespace rmdp::property
