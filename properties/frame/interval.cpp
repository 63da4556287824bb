#include "properties/frame/interval.hpp"

#include <algorithm>
#include <stdexcept>

namespace rmdp::properties {

Interval::Interval(const Rational& point) : lower_(point), upper_(point) {}

Interval Interval::between(Rational lower, Rational upper) {
  if (lower > upper) throw std::domain_error("an interval's ends are out of order");
  Interval interval;
  interval.lower_ = std::move(lower);
  interval.upper_ = std::move(upper);
  return interval;
}

Interval Interval::around(const Rational& centre, const Rational& radius) {
  return between(centre - radius, centre + radius);
}

Interval Interval::sum(const Interval& a, const Interval& b) {
  return between(a.lower_ + b.lower_, a.upper_ + b.upper_);
}

Interval Interval::negative(const Interval& a) { return between(-a.upper_, -a.lower_); }

Interval Interval::product(const Interval& a, const Interval& b) {
  if (a.is_point() && b.is_point()) return {a.lower_ * b.lower_};
  if (a.is_point() && a.lower_ >= 0) return between(a.lower_ * b.lower_, a.lower_ * b.upper_);
  const auto [lower, upper] = std::minmax(
      {a.lower_ * b.lower_, a.lower_ * b.upper_, a.upper_ * b.lower_, a.upper_ * b.upper_});
  return between(lower, upper);
}

Interval Interval::inverse(const Interval& a) {
  if (a.lower_ <= 0 && a.upper_ >= 0) throw std::domain_error("a divisor may be 0");
  return between(1 / a.upper_, 1 / a.lower_);
}

Interval Interval::larger(const Interval& a, const Interval& b) {
  return between(std::max(a.lower_, b.lower_), std::max(a.upper_, b.upper_));
}

Truth compare(const Interval& left, Relation relation, const Interval& right) {
  const auto decide = [](bool always, bool never) {
    return always ? Truth::yes : never ? Truth::no : Truth::unknown;
  };
  const Truth at_most = decide(left.upper() <= right.lower(), left.lower() > right.upper());
  if (relation == Relation::at_most) return at_most;
  if (relation == Relation::equal) {
    return std::min(at_most, compare(right, Relation::at_most, left));
  }
  return decide(left.upper() < right.lower(), left.lower() >= right.upper());
}

Intervals enclose(const std::vector<Rational>& centres, const Rational& radius) {
  Intervals intervals;
  intervals.reserve(centres.size());
  for (std::size_t s = 0; s < centres.size(); ++s) {
    const bool repeats = s > 0 && centres[s] == centres[s - 1];  // as gains mostly do
    intervals.push_back(repeats ? intervals.back() : Interval::around(centres[s], radius));
  }
  return intervals;
}

Interval min_of(const Intervals& v) {
  if (v.empty()) throw std::out_of_range("the least of no intervals");
  return Interval::between(std::ranges::min_element(v, {}, &Interval::lower)->lower(),
                           std::ranges::min_element(v, {}, &Interval::upper)->upper());
}

Interval max_of(const Intervals& v) {
  if (v.empty()) throw std::out_of_range("the greatest of no intervals");
  return Interval::between(std::ranges::max_element(v, {}, &Interval::lower)->lower(),
                           std::ranges::max_element(v, {}, &Interval::upper)->upper());
}

Interval span_of(const Intervals& v) { return max(max_of(v) - min_of(v), 0); }

}  // namespace rmdp::properties
