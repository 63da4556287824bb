// What one exact solve may cost in all. Every step of it draws on the budget, at any depth, so the
// budget is ambient like the Deadline. Work is counted in products of two words, and other steps by
// how many of those they are worth. No clock is read for that, so what is refused is the same on
// every machine.
#pragma once

#include <string>

#include "rmdp/model.hpp"

namespace rmdp {

/// Throws LimitError once the Deadline has expired. Exact work has no partial result to return.
void stop_if_expired();

/// Throws the LimitError that gives this reason, and says what to do instead.
[[noreturn]] void refuse_exact(const std::string& why);

struct ExactLimits {
  double work = 0;
  double bytes = 0;  ///< In the fractions of one vector.

  /// Those of a model of this size. Throws LimitError if it is too large to hold in rationals.
  static ExactLimits of(const Model& model);
};

class ExactBudget {
 public:
  /// In force on this thread until the end of the scope.
  explicit ExactBudget(ExactLimits limits);
  ExactBudget(const ExactBudget&) = delete;
  ExactBudget& operator=(const ExactBudget&) = delete;
  ~ExactBudget();

  /// Throws LimitError once the work or the time is up. Outside an exact solve it does nothing, as
  /// rationals also judge an inexact result after its time limit.
  static void spend(double work);
  /// Notes that strategy iteration has done so many steps on its component, for the message.
  static void count_step(std::size_t done);

  /// Outside an exact solve, those of a small model.
  [[nodiscard]] static ExactLimits limits();
  [[nodiscard]] static double spent();
  /// For a refusal: how far the solve had come, or nothing in its first step.
  [[nodiscard]] static std::string progress();

 private:
  ExactLimits limits_;
  double spent_ = 0;
  double next_look_ = 0;  // at the clock
  std::size_t steps_ = 0;
  ExactBudget* outer_;
};

/// The work of one operation on short fractions, most of which is in allocating them.
inline constexpr double kFractionWork = 300;

/// The work of a product or a quotient of these two.
double product_work(mpz_srcptr a, mpz_srcptr b);
/// The work of adding a short multiple of x to a sum like it, in lowest terms.
double sum_work(const Rational& x);

}  // namespace rmdp
