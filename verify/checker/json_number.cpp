// Reads a number exactly. Nothing passes through floating point: the text is cut into runs of
// digits, and GMP reads those as integers.
#include <cstdlib>
#include <utility>

#include "json.hpp"
#include "limits.hpp"
#include "messages.hpp"

namespace verify {
namespace {

bool is_digits(const std::string& text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string::npos;
}

/// Removes a leading sign, and returns it as 1 or -1.
int take_sign(std::string& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.erase(0, 1);
  return negative ? -1 : 1;
}

/// Cuts the text at the first of `marks`, and returns what followed it, or else `absent`.
std::string take_tail(std::string& text, const char* marks, const char* absent) {
  const std::size_t mark = text.find_first_of(marks);
  if (mark == std::string::npos) return absent;
  std::string tail = text.substr(mark + 1);
  text.resize(mark);
  return tail;
}

/// The parts of a number. The comments give those of -12.5e-3/7.
struct NumberParts {
  int sign = 1;            ///< -1
  std::string digits;      ///< "125"
  std::size_t places = 0;  ///< 1, the digits after the point
  int exponent_sign = 1;   ///< -1
  std::string exponent;    ///< "3"
  std::string divisor;     ///< "7"
};

NumberParts split_number(std::string text) {
  NumberParts parts;
  parts.sign = take_sign(text);
  parts.divisor = take_tail(text, "/", "1");
  parts.exponent = take_tail(text, "eE", "0");
  parts.exponent_sign = take_sign(parts.exponent);
  const std::string after_point = take_tail(text, ".", "");
  parts.places = after_point.size();
  parts.digits = std::move(text) + after_point;
  return parts;
}

/// The exponent with its sign. A large one makes a long number from a short text, so it is limited.
long limited_exponent(const NumberParts& parts, const Json& node) {
  const mpz_class size(parts.exponent, 10);
  if (size > kLargestExponent) node.fail("an exponent beyond " + std::to_string(kLargestExponent));
  if (size > kOrdinaryExponent) {
    ++node.root->large_exponents;
    if (node.root->large_exponents > kMostLargeExponents) {
      node.fail("more than " + std::to_string(kMostLargeExponents) + " exponents beyond " +
                std::to_string(kOrdinaryExponent));
    }
  }
  return parts.exponent_sign * size.get_si();
}

}  // namespace

bool is_integer(const std::string& text) {
  return is_digits(text.starts_with('-') ? text.substr(1) : text);
}

mpq_class Json::number() const {
  if (text.size() > kLongestNumber) {
    fail("a number of more than " + std::to_string(kLongestNumber) + " characters");
  }
  const NumberParts parts = split_number(text);
  if (!is_digits(parts.digits) || !is_digits(parts.divisor) || !is_digits(parts.exponent)) {
    const char* advice = root->origin == Origin::file ? "; try `rmdp convert`" : "";
    fail("expected a decimal or a fraction, found " + quote(text) + advice);
  }
  const long shift = limited_exponent(parts, *this) - static_cast<long>(parts.places);

  // The value is sign × digits × 10^shift / divisor.
  mpq_class value(parts.sign * mpz_class(parts.digits, 10), mpz_class(parts.divisor, 10));
  if (value.get_den() == 0) fail("a fraction with denominator 0");
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, std::labs(shift));
  if (shift < 0) {
    value.get_den() *= power;
  } else {
    value.get_num() *= power;
  }
  value.canonicalize();
  return value;
}

}  // namespace verify
