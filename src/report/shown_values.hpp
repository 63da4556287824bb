// A result's gains or values as a person reads them. An exact one is rounded, an inexact one has
// only its proved digits, and one whose two proved ends are equal is written as that number.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "report/proved_digits.hpp"
#include "rmdp/solve.hpp"

namespace rmdp::report {

/// An exact number to so many places or, if `relative`, significant digits. A whole one has none.
std::string rounded_exact(const Rational& x, unsigned places, bool relative);

class ShownValues {
 public:
  /// What is proved of a number: the sign of its infinity, or else that it lies between two ends.
  struct Ends {
    int infinity = 0;
    Rational lower = 0;
    Rational upper = 0;

    [[nodiscard]] bool is_exact() const { return lower == upper; }
  };

  /// `places` is for an exact result. The result must outlive this.
  ShownValues(const Result& result, unsigned places);

  [[nodiscard]] Ends at(Index state) const;
  /// The least and the greatest of these states' numbers. There must be a state.
  [[nodiscard]] std::pair<Ends, Ends> extremes(const std::vector<Index>& states) const;

  std::string text(const Ends& ends);

 private:
  const Result& result_;
  unsigned places_;
  bool is_chance_;
  std::pair<const std::vector<Rational>*, const std::vector<Rational>*> witnessed_;
  ProvedDigits digits_;
};

}  // namespace rmdp::report
