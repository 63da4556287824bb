// Numbers that are known only to lie between two rationals. Every operation encloses all results
// that its arguments allow, and a comparison says "unknown" unless they all agree.
#pragma once

#include <concepts>
#include <vector>

#include "rmdp/number.hpp"

namespace rmdp::properties {

/// Ordered, so that the truth of "a and b" is the lesser.
enum class Truth { no, unknown, yes };

inline Truth truth_of(bool fact) { return fact ? Truth::yes : Truth::no; }

enum class Relation { at_most, below, equal };

class Interval {
 public:
  Interval(const Rational& point = 0);
  template <std::integral Whole>
  Interval(Whole point) : Interval(Rational(point)) {}
  static Interval between(Rational lower, Rational upper);
  static Interval around(const Rational& centre, const Rational& radius);

  [[nodiscard]] const Rational& lower() const { return lower_; }
  [[nodiscard]] const Rational& upper() const { return upper_; }
  [[nodiscard]] bool is_point() const { return lower_ == upper_; }

  friend Interval operator+(const Interval& a, const Interval& b) { return sum(a, b); }
  friend Interval operator-(const Interval& a) { return negative(a); }
  friend Interval operator-(const Interval& a, const Interval& b) { return sum(a, negative(b)); }
  friend Interval operator*(const Interval& a, const Interval& b) { return product(a, b); }
  /// Throws std::domain_error if b may be 0.
  friend Interval operator/(const Interval& a, const Interval& b) { return product(a, inverse(b)); }
  friend Interval max(const Interval& a, const Interval& b) { return larger(a, b); }
  friend Interval min(const Interval& a, const Interval& b) { return -larger(-a, -b); }
  friend Interval abs(const Interval& a) { return larger(larger(a, -a), 0); }

 private:
  static Interval sum(const Interval& a, const Interval& b);
  static Interval negative(const Interval& a);
  static Interval product(const Interval& a, const Interval& b);
  static Interval inverse(const Interval& a);
  static Interval larger(const Interval& a, const Interval& b);

  Rational lower_;
  Rational upper_;
};

Truth compare(const Interval& left, Relation relation, const Interval& right);

/// Whether all of a lies above all of b.
inline bool exceeds(const Interval& a, const Interval& b) { return a.lower() > b.upper(); }

/// One entry for each state. The functions on it need at least one.
using Intervals = std::vector<Interval>;

Intervals enclose(const std::vector<Rational>& centres, const Rational& radius = 0);
Interval min_of(const Intervals& v);
Interval max_of(const Intervals& v);
Interval span_of(const Intervals& v);

}  // namespace rmdp::properties
