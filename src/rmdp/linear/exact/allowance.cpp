#include "rmdp/linear/exact/allowance.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rmdp/error.hpp"
#include "rmdp/linear/exact/integers.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/watch.hpp"

namespace rmdp {

void stop_if_expired() {
  if (Watch::expired()) throw LimitError("the time limit was reached");
}

namespace exact_system {
namespace {

/// Fewer bytes than this say too little about the rest of an answer.
constexpr double kSampleBytes = limits::kExactBytes / 32;
constexpr double kLimitInGb = limits::kExactBytes / 1e9;

[[noreturn]] void refuse(const std::string& why) {
  throw LimitError(fmt::format(
      "too large for an exact solve: {}; --arith mpfr --digits D gives any number of proved digits",
      why));
}

}  // namespace

void Allowance::open_trial(Index size, double most_bytes, double most_work) {
  size_ = size;
  most_bytes_ = bytes_ + most_bytes;
  most_work_ = most_work;
  allowed_ = std::min(work_ + limits::kExactTrial, limits::kExactWork);
  foreseen_ = 0;
}

void Allowance::foresee(double most_work) {
  foreseen_ = work_ + most_work_ + most_work;
  if (most_bytes_ <= limits::kExactBytes && foreseen_ <= limits::kExactWork) {
    allowed_ = limits::kExactWork;
  }
}

void Allowance::spend(double work) {
  stop_if_expired();
  Watch::tell([&] { return fmt::format("solving for {} states in rationals", size_); });
  work_ += work;
  if (work_ > allowed_) fail_trial();
}

void Allowance::fail_trial() const {
  const std::string need = most_bytes_ > limits::kExactBytes
                               ? fmt::format("{:.1f} GB of fractions (the limit is {:g} GB)",
                                             most_bytes_ / 1e9, kLimitInGb)
                               : fmt::format("{:.1e} operations (the limit is {:.0e})",
                                             std::max(foreseen_, work_), limits::kExactWork);
  refuse(fmt::format(
      "{} states that depend on each other may need {}, and a trial found no short answer", size_,
      need));
}

void Allowance::require(double bytes) const {
  if (bytes_ + bytes > limits::kExactBytes) {
    refuse(fmt::format("the fractions would pass the limit of {:g} GB", kLimitInGb));
  }
}

void Allowance::keep(const Rational& x) {
  bytes_ += static_cast<double>(bits(top_of(x)) + bits(bottom_of(x))) / 8;
  ++solved_;
  if (bytes_ > kSampleBytes && bytes_ / solved_ * unknowns_ > limits::kExactBytes) {
    refuse(fmt::format(
        "going by the first {} of {} states, the fractions would pass the limit of {:g} GB",
        solved_, unknowns_, kLimitInGb));
  }
}

}  // namespace exact_system
}  // namespace rmdp
