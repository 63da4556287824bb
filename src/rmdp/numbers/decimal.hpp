// Rounding rationals to decimals, and short forms of them for reports.
#pragma once

#include <optional>
#include <string>

#include "rmdp/number.hpp"

namespace rmdp {

enum class Rounding { down, nearest, up };

/// These digits, after an optional sign, over 10^places.
std::string with_point(std::string text, unsigned places);

/// About as fine as so many decimal digits.
inline long bits_for_digits(long digits) { return digits * 10 / 3; }

Integer power_of_ten(unsigned exponent);

/// x rounded to an integer; `down` is toward minus infinity.
Integer round_to_integer(const Rational& x, Rounding rounding);

Rational round_to_places(const Rational& x, unsigned places, Rounding rounding = Rounding::nearest);

Rational round_to_digits(const Rational& x, unsigned significant,
                         Rounding rounding = Rounding::nearest);

/// floor(log10 |x|), for x other than 0.
long decimal_exponent(const Rational& x);

/// The number of places that x takes as a decimal, if that ends.
std::optional<unsigned> decimal_places(const Rational& x);

/// A few significant digits, such as "0.081", "4200" or "1.5e-9". Round a bound away from what it
/// bounds.
std::string to_short(const Rational& x, unsigned significant = 6,
                     Rounding rounding = Rounding::nearest);

/// Every digit of x, such as "0.999" or "1e-9", or a fraction if its decimal does not end.
std::string exact_text(const Rational& x);

/// The shortest decimal that rounds to this finite double: 0.1 gives 1/10.
Rational from_double(double x);

/// Add what to_fraction and to_decimal give to a text. A large result is written so.
void append_fraction(std::string& text, const Rational& x);
void append_decimal(std::string& text, const Rational& x, unsigned places);

}  // namespace rmdp
