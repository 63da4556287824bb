// What one exact linear system may cost, and the refusal of one that costs more.
//
// The length of an answer is known beforehand only as an upper bound, which on symmetric models is
// far too high. So a block whose bounds lie within the limits is solved, however long that takes.
// Any other gets a trial of a few seconds, which finds its answer if that is short.
#pragma once

#include "rmdp/linear/exact/budget.hpp"

namespace rmdp::exact_system {

/// Its limits are what is left of the ExactBudget, and what it spends is taken from that.
class Allowance {
 public:
  explicit Allowance(Index unknowns) : unknowns_(unknowns) {}

  /// Starts the trial of a block, given bounds on its answer and on the work other than with its
  /// factors.
  void open_trial(Index size, double most_bytes, double most_work);
  /// The factors need at most this much more work. If all is then within the limits, the trial is
  /// passed.
  void foresee(double most_work);
  void spend(double work);
  /// At least so much more work is sure to come. It ends a trial that has no hope.
  void expect(double least_work) const;
  [[noreturn]] void fail_trial() const;

  /// Throws unless there is room for so many more bytes.
  void require(double bytes) const;
  /// Counts a solved unknown. It throws as soon as those so far point to an answer past the limit.
  void keep(const Rational& x);

 private:
  ExactLimits limits_ = ExactBudget::limits();
  Index unknowns_;
  Index solved_ = 0;
  double bytes_ = 0;
  double work_ = 0;  // of the whole solve
  double allowed_ = 0;
  // Of the block on trial.
  Index size_ = 0;
  double most_bytes_ = 0;
  double most_work_ = 0;
  double foreseen_ = 0;
};

}  // namespace rmdp::exact_system
