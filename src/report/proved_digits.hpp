// A number that is known only to lie between two ends, in just the digits that are proved: every
// point between the ends rounds to what is shown.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "rmdp/number.hpp"

namespace rmdp::report {

/// A large result has hundreds of thousands of numbers, so this works in integers that it reuses.
class ProvedDigits {
 public:
  /// Numbers get at most `places` places or, if `relative`, significant digits. The truth is within
  /// `error` of the ends that are given.
  ProvedDigits(unsigned places, bool relative, const Rational& error = 0);

  /// Such as "61.62588", "4.2e-32", "1.25e13" or, where no digit is proved, "-40 to 130".
  std::string between(const Rational& lower, const Rational& upper);
  /// The same, but 0 only if both ends are. In its place comes a bound, such as "<1e-12".
  std::string chance_between(const Rational& lower, const Rational& upper);

 private:
  const Integer& power(long exponent);
  void to_units(Integer& units, const Rational& x, long places, bool up);
  /// Leaves the digits in `low_`, and returns how many places they have.
  long round_alike(const Rational& lower, const Rational& upper, long places);
  /// Empty if not even one digit other than 0 is proved.
  std::optional<std::string> significant(const Rational& lower, const Rational& upper);
  [[nodiscard]] std::string as_range(const Rational& lower, const Rational& upper) const;

  long places_;
  bool relative_;
  Rational error_;
  std::map<long, Integer> powers_;
  std::map<long, Integer> error_units_;  ///< By places.
  Integer low_;
  Integer high_;
};

/// Rounded to so many places. Where that would hide a small number, it gets an exponent instead.
std::string rounded_visibly(const Rational& x, unsigned places);

}  // namespace rmdp::report
