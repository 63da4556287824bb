// Reads a number exactly. Nothing passes through floating point: the text is cut into runs of
// digits, and GMP reads those as integers.
#include <algorithm>
#include <cstdlib>

#include "json.hpp"
#include "limits.hpp"
#include "messages.hpp"

namespace verify {
namespace {

bool is_digits(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

/// Removes a leading sign, and returns it as 1 or -1.
int take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative ? -1 : 1;
}

/// Cuts the text at its first `mark`, and returns what followed it, or else `absent`.
std::string_view take_tail(std::string_view& text, char mark, std::string_view absent) {
  const std::size_t place = text.find(mark);
  if (place == std::string_view::npos) return absent;
  const std::string_view tail = text.substr(place + 1);
  text = text.substr(0, place);
  return tail;
}

/// The parts of a number. The comments give those of -12.5e-3/7.
struct NumberParts {
  int sign = 1;               ///< -1
  std::string digits;         ///< "125"
  std::size_t places = 0;     ///< 1, the digits after the point
  int exponent_sign = 1;      ///< -1
  std::string_view exponent;  ///< "3"
  std::string divisor;        ///< "7"
};

NumberParts split_number(std::string_view text) {
  NumberParts parts;
  parts.sign = take_sign(text);
  parts.divisor = take_tail(text, '/', "1");
  parts.exponent = take_tail(text, text.find('E') == std::string_view::npos ? 'e' : 'E', "0");
  parts.exponent_sign = take_sign(parts.exponent);
  const std::string_view after_point = take_tail(text, '.', "");
  parts.places = after_point.size();
  parts.digits.append(text).append(after_point);
  return parts;
}

/// The exponent with its sign. A large one makes a long number from a short text, so it is limited.
long limited_exponent(const NumberParts& parts, const Json& node) {
  long size = 0;
  for (const char digit : parts.exponent) {
    size = 10 * size + (digit - '0');
    if (size > kLargestExponent)
      node.fail("an exponent beyond " + std::to_string(kLargestExponent));
  }
  if (size > kOrdinaryExponent) {
    ++node.root->large_exponents;
    if (node.root->large_exponents > kMostLargeExponents) {
      node.fail("more than " + std::to_string(kMostLargeExponents) + " exponents beyond " +
                std::to_string(kOrdinaryExponent));
    }
  }
  return parts.exponent_sign * size;
}

}  // namespace

bool is_integer(std::string_view text) {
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
  mpq_class value;
  value.get_num().set_str(parts.digits, 10);
  value.get_den().set_str(parts.divisor, 10);
  if (value.get_den() == 0) fail("a fraction with denominator 0");
  if (parts.sign < 0) value = -value;
  if (shift != 0) {
    mpz_class power;
    mpz_ui_pow_ui(power.get_mpz_t(), 10, std::labs(shift));
    (shift < 0 ? value.get_den() : value.get_num()) *= power;
  }
  value.canonicalize();
  return value;
}

std::size_t Json::whole_number(std::size_t most) const {
  const mpq_class value = number();
  if (value < 0 || value > most || value.get_den() != 1)
    fail("expected a whole number from 0 to " + std::to_string(most));
  return value.get_num().get_ui();
}

}  // namespace verify
