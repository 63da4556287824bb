// Reads numbers exactly: [sign] digits [. digits] [e [sign] digits], or two of those around a
// slash.
#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "rmdp/error.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace {

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

bool take_one_of(std::string_view& text, std::string_view characters) {
  if (text.empty() || characters.find(text.front()) == std::string_view::npos) return false;
  text.remove_prefix(1);
  return true;
}

/// Takes an optional sign, and says whether it was a minus.
bool take_sign(std::string_view& text) { return !take_one_of(text, "+") && take_one_of(text, "-"); }

std::optional<Rational> parse_decimal(std::string_view text) {
  const auto blank = [](char c) { return c == ' ' || c == '\t'; };
  while (!text.empty() && blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && blank(text.back())) text.remove_suffix(1);
  const std::string_view whole = text;
  const bool negative = take_sign(text);
  std::string digits(take_digits(text));
  long exponent = 0;
  if (take_one_of(text, ".")) {
    const std::string_view places = take_digits(text);
    digits += places;
    exponent = -static_cast<long>(places.size());
  }
  if (digits.empty()) return std::nullopt;
  if (take_one_of(text, "eE")) {
    const bool downward = take_sign(text);
    const std::string_view written = take_digits(text);
    if (written.empty() || !text.empty()) return std::nullopt;
    long size = 0;
    for (const char c : written) size = std::min(size * 10 + (c - '0'), limits::kExponent + 1);
    if (size > limits::kExponent) {
      throw InputError(fmt::format("the exponent of {} is past the limit of {}", cited(whole),
                                   limits::kExponent));
    }
    exponent += downward ? -size : size;
  }
  if (!text.empty()) return std::nullopt;
  Integer mantissa;
  mpz_set_str(mantissa.backend().data(), digits.c_str(), 10);
  if (negative) mantissa = -mantissa;
  const Integer power = power_of_ten(static_cast<unsigned>(std::labs(exponent)));
  return exponent >= 0 ? Rational(mantissa * power) : Rational(mantissa, power);
}

}  // namespace

Rational parse_number(std::string_view text) {
  if (text.size() > limits::kNumberLength) {
    throw InputError(fmt::format("{} is longer than the limit of {} characters", cited(text),
                                 limits::kNumberLength));
  }
  const std::size_t slash = text.find('/');
  const std::optional<Rational> top = parse_decimal(text.substr(0, slash));
  if (top && slash == std::string_view::npos) return *top;
  const std::optional<Rational> bottom = top ? parse_decimal(text.substr(slash + 1)) : std::nullopt;
  if (!bottom) {
    throw InputError(fmt::format(
        "{} is not a number; write a decimal such as 0.25 or a fraction such as 1/4", cited(text)));
  }
  if (*bottom == 0) throw InputError(fmt::format("{} divides by zero", cited(text)));
  return *top / *bottom;
}

}  // namespace rmdp
