#include "rmdp/linear/exact/budget.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "rmdp/error.hpp"
#include "rmdp/linear/exact/integers.hpp"
#include "rmdp/support/deadline.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {
namespace exact_budget {
namespace {

constexpr ExactLimits kOfSmall{limits::kExactWork, limits::kExactBytes};
constexpr double kWorkBetweenLooks = 1e5;
constexpr double kWorkOfAStep = 16;  // as tick() counts them
// Fitted to GMP, for numbers of up to a million digits.
constexpr double kProductWork = 3;
constexpr double kGcdWork = 40;
constexpr double kPassWork = 8;

thread_local ExactBudget* current = nullptr;

double words(mpz_srcptr x) { return static_cast<double>(mpz_size(x)); }

}  // namespace
}  // namespace exact_budget

void stop_if_expired() {
  if (Deadline::expired()) throw LimitError("the time limit was reached");
}

void refuse_exact(const std::string& why) {
  throw LimitError(fmt::format(
      "too large for an exact solve: {}; --arith mpfr --digits D gives any number of proved digits",
      why));
}

ExactLimits ExactLimits::of(const Model& model) {
  if (model.states() <= limits::kSmallExactStates) return exact_budget::kOfSmall;
  if (model.transitions() > limits::kLargeExactTransitions) {
    refuse_exact(fmt::format("{} transitions would take several GB as fractions (the limit is {})",
                             model.transitions(), limits::kLargeExactTransitions));
  }
  return {limits::kLargeExactWork, limits::kLargeExactBytes};
}

ExactBudget::ExactBudget(ExactLimits limits)
    : limits_(limits), outer_(std::exchange(exact_budget::current, this)) {}

ExactBudget::~ExactBudget() { exact_budget::current = outer_; }

void ExactBudget::spend(double work) {
  ExactBudget* budget = exact_budget::current;
  if (budget == nullptr) return;
  tick(static_cast<std::size_t>(work / exact_budget::kWorkOfAStep));
  budget->spent_ += work;
  if (budget->spent_ > budget->limits_.work) {
    refuse_exact(fmt::format("{}the work passed the limit of {:.0e} operations", progress(),
                             budget->limits_.work));
  }
  if (budget->spent_ < budget->next_look_) return;
  budget->next_look_ = budget->spent_ + exact_budget::kWorkBetweenLooks;
  stop_if_expired();
}

void ExactBudget::count_step(std::size_t done) {
  if (exact_budget::current != nullptr) exact_budget::current->steps_ = done + 1;
}

ExactLimits ExactBudget::limits() {
  return exact_budget::current == nullptr ? exact_budget::kOfSmall : exact_budget::current->limits_;
}

double ExactBudget::spent() {
  return exact_budget::current == nullptr ? 0 : exact_budget::current->spent_;
}

std::string ExactBudget::progress() {
  const ExactBudget* budget = exact_budget::current;
  if (budget == nullptr || budget->steps_ <= 1) return {};
  return fmt::format("in step {} of strategy iteration, ", budget->steps_);
}

double product_work(mpz_srcptr a, mpz_srcptr b) {
  using namespace exact_budget;
  const auto [shorter, longer] = std::minmax({words(a), words(b)});
  return longer * std::min(shorter, kProductWork * std::sqrt(shorter));
}

double sum_work(const Rational& x) {
  using namespace exact_budget;
  const double below = words(exact_system::bottom_of(x));
  return kFractionWork + kPassWork * words(exact_system::top_of(x)) +
         kGcdWork * below * std::sqrt(below);
}

}  // namespace rmdp
