#include "rmdp/property/operations.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <limits>

#include "rmdp/numbers/decimal.hpp"

namespace rmdp::property {
namespace operations {
namespace {

using Whole = std::int64_t;

/// Enough for any number that can be written with an exponent. Squaring again and again passes it.
constexpr std::size_t kMostBits = 40'000;
constexpr Undefined kTooLong{"a number is too long"};
constexpr Undefined kByZero{"there is a division by 0"};

bool is_undefined(const Value& x) { return std::holds_alternative<Undefined>(x); }
bool is_true(const Value& x) { return std::get<Whole>(x) != 0; }
Value truth(bool x) { return Whole{x ? 1 : 0}; }

std::size_t bits_of(const Rational& x) {
  const mpq_srcptr q = x.backend().data();
  return std::max(mpz_sizeinbase(mpq_numref(q), 2), mpz_sizeinbase(mpq_denref(q), 2));
}

/// The operation `F`, where both operands are defined. One with a single operand gets it twice.
template <Value (*F)(const Value&, const Value&)>
Value strict(const Value& x, const Value& y, const Value& /*unused*/) {
  if (is_undefined(x)) return x;
  return is_undefined(y) ? y : F(x, y);
}

template <class Relation>
Value compare(const Value& x, const Value& y) {
  const Whole* const a = std::get_if<Whole>(&x);
  const Whole* const b = std::get_if<Whole>(&y);
  return truth(a != nullptr && b != nullptr ? Relation()(*a, *b)
                                            : Relation()(rational_of(x), rational_of(y)));
}

/// A sum, a difference or a product, which for operands of 32 bits cannot overflow.
template <class Combine>
Value combine(const Value& x, const Value& y) {
  const auto is_small = [](const Value& z) {
    const Whole* const whole = std::get_if<Whole>(&z);
    return whole != nullptr && *whole == static_cast<std::int32_t>(*whole);
  };
  if (is_small(x) && is_small(y)) return Combine()(std::get<Whole>(x), std::get<Whole>(y));
  return value_of(Combine()(rational_of(x), rational_of(y)));
}

template <class Relation>
Value extreme(const Value& x, const Value& y) {
  return is_true(compare<Relation>(x, y)) ? x : y;
}

Value negative(const Value& x, const Value& /*again*/) {
  return combine<std::minus<>>(Whole{0}, x);
}

Value opposite(const Value& x, const Value& /*again*/) { return truth(!is_true(x)); }

Value quotient(const Value& x, const Value& y) {
  const Rational divisor = rational_of(y);
  return divisor == 0 ? kByZero : value_of(rational_of(x) / divisor);
}

Rational floor_of(const Rational& x) { return {round_to_integer(x, Rounding::down)}; }
Value rounded_down(const Value& x, const Value& /*again*/) {
  return value_of(floor_of(rational_of(x)));
}
Value rounded_up(const Value& x, const Value& /*again*/) {
  return value_of(-floor_of(-rational_of(x)));
}
/// A half goes up, as in PRISM.
Value rounded(const Value& x, const Value& /*again*/) {
  return value_of(floor_of(rational_of(x) + Rational(1, 2)));
}

/// Never negative, as in PRISM.
Value modulo(const Value& x, const Value& y) {
  const Rational a = rational_of(x);
  const Rational b = rational_of(y);
  if (denominator(a) != 1 || denominator(b) != 1 || b <= 0)
    return Undefined{"mod takes whole numbers, of which the second is positive"};
  return value_of(a - b * floor_of(a / b));
}

Value power(const Value& x, const Value& y) {
  const Rational base = rational_of(x);
  const Rational exponent = rational_of(y);
  if (denominator(exponent) != 1) return Undefined{"an exponent is not a whole number"};
  if (abs(exponent) * bits_of(base) > 2 * kMostBits) return kTooLong;
  const auto times = abs(numerator(exponent)).convert_to<unsigned>();
  const Value raised =
      value_of(Rational(pow(numerator(base), times), pow(denominator(base), times)));
  return exponent < 0 ? strict<quotient>(Whole{1}, raised, raised) : raised;
}

Value choose(const Value& condition, const Value& x, const Value& y) {
  if (is_undefined(condition)) return condition;
  return is_true(condition) ? x : y;
}
Value both(const Value& x, const Value& y, const Value& /*unused*/) {
  return choose(x, y, truth(false));
}
Value either(const Value& x, const Value& y, const Value& /*unused*/) {
  return choose(x, truth(true), y);
}
Value implies(const Value& x, const Value& y, const Value& /*unused*/) {
  return choose(x, y, truth(true));
}

using enum Operation::Form;
using enum Operation::Type;

constexpr auto kAll = std::to_array<Operation>({
    {"?", from_right, 0, 3, choice, choose},
    {"=>", from_right, 1, 2, logic, implies},
    {"<=>", from_left, 2, 2, logic, strict<compare<std::equal_to<>>>},
    {"|", from_left, 3, 2, logic, either},
    {"&", from_left, 4, 2, logic, both},
    {"!", prefix, 5, 1, logic, strict<opposite>},
    {"=", from_left, 6, 2, equality, strict<compare<std::equal_to<>>>},
    {"!=", from_left, 6, 2, equality, strict<compare<std::not_equal_to<>>>},
    {"<", from_left, 7, 2, order, strict<compare<std::less<>>>},
    {"<=", from_left, 7, 2, order, strict<compare<std::less_equal<>>>},
    {">=", from_left, 7, 2, order, strict<compare<std::greater_equal<>>>},
    {">", from_left, 7, 2, order, strict<compare<std::greater<>>>},
    {"+", from_left, 8, 2, arithmetic, strict<combine<std::plus<>>>},
    {"-", from_left, 8, 2, arithmetic, strict<combine<std::minus<>>>},
    {"*", from_left, 9, 2, arithmetic, strict<combine<std::multiplies<>>>},
    {"/", from_left, 9, 2, arithmetic, strict<quotient>},
    {"^", from_right, 10, 2, arithmetic, strict<power>},
    {"-", prefix, 11, 1, arithmetic, strict<negative>},
    {"min", function, 0, 2, arithmetic, strict<extreme<std::less<>>>},
    {"max", function, 0, 2, arithmetic, strict<extreme<std::greater<>>>},
    {"floor", function, 0, 1, arithmetic, strict<rounded_down>},
    {"ceil", function, 0, 1, arithmetic, strict<rounded_up>},
    {"round", function, 0, 1, arithmetic, strict<rounded>},
    {"pow", function, 0, 2, arithmetic, strict<power>},
    {"mod", function, 0, 2, arithmetic, strict<modulo>},
});

}  // namespace
}  // namespace operations

Value value_of(Rational x) {
  using Limits = std::numeric_limits<std::int64_t>;
  if (operations::bits_of(x) > operations::kMostBits) return operations::kTooLong;
  if (denominator(x) != 1 || x < Limits::min() || x > Limits::max()) return x;
  return numerator(x).convert_to<std::int64_t>();
}

Rational rational_of(const Value& x) {
  const std::int64_t* const whole = std::get_if<std::int64_t>(&x);
  return whole != nullptr ? Rational(*whole) : std::get<Rational>(x);
}

const Operation* find_operation(std::string_view sign, Operation::Form form) {
  for (const Operation& operation : operations::kAll) {
    if (operation.form == form && operation.sign == sign) return &operation;
  }
  return nullptr;
}

}  // namespace rmdp::property
