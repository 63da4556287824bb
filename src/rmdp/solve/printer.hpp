// Picks the decimal to print between two proved ends, and keeps the largest error of those it has
// picked. A large result has hundreds of thousands, so it works in whole numbers that it reuses.
#pragma once

#include <map>
#include <optional>
#include <utility>

#include "rmdp/number.hpp"

namespace rmdp {

/// The significant digits of a printed bound on an error.
inline constexpr unsigned kBoundDigits = 2;

class Printer {
 public:
  using Range = std::pair<Rational, Rational>;

  /// If `relative`, `places` counts significant digits, and errors are relative to each number.
  /// The truth is known to lie within `range`, and so should what is printed.
  Printer(unsigned places, bool relative, std::optional<Range> range = std::nullopt)
      : places_(places), relative_(relative), range_(std::move(range)) {}

  /// Near the centre, or a whole number that close ends hold. If relative, it is 0 only if both
  /// ends are.
  Rational between(const Rational& lower, const Rational& upper);

  /// No number so far is further than this from any point between its ends.
  [[nodiscard]] Rational error() const { return {error_, size_}; }

 private:
  const Integer& power(long exponent);
  /// Sets `units` to x × 10^places × 2^kGuardBits, rounded up or down.
  void to_units(Integer& units, const Rational& x, long places, bool up);
  /// Sets `value_`, in units of 10^-places.
  void pick(long places);
  void keep_within(const Range& range, long places);
  void note_error(long places);

  long places_;
  bool relative_;
  std::optional<Range> range_;
  std::map<long, Integer> powers_;
  std::map<long, std::pair<Integer, Integer>> limits_;  ///< The range in units, by places.
  Integer error_ = 0;
  Integer size_ = 1;
  Integer low_;
  Integer high_;
  Integer value_;
  Integer left_;
  Integer right_;
};

}  // namespace rmdp
