#include "rmdp/linear/exact/allowance.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rmdp/linear/exact/integers.hpp"
#include "rmdp/support/deadline.hpp"
#include "rmdp/support/limits.hpp"

namespace rmdp::exact_system {
namespace {

/// Less than this share of the limit says too little about the rest of an answer.
constexpr double kSampleShare = 1.0 / 32;
constexpr double kGb = 1e9;

}  // namespace

void Allowance::open_trial(Index size, double most_bytes, double most_work) {
  work_ = std::max(work_, ExactBudget::spent());
  size_ = size;
  most_bytes_ = bytes_ + most_bytes;
  most_work_ = most_work;
  allowed_ = std::min(work_ + limits::kExactTrial, limits_.work);
  foreseen_ = 0;
}

void Allowance::foresee(double most_work) {
  foreseen_ = work_ + most_work_ + most_work;
  if (most_bytes_ <= limits_.bytes && foreseen_ <= limits_.work) {
    allowed_ = limits_.work;
  }
}

void Allowance::spend(double work) {
  stop_if_expired();
  Deadline::tell([&] { return fmt::format("solving for {} states in rationals", size_); });
  work_ += work;
  if (work_ > allowed_) fail_trial();
  ExactBudget::spend(work);
}

void Allowance::expect(double least_work) const {
  if (most_bytes_ > limits_.bytes && work_ + least_work > allowed_) fail_trial();
}

void Allowance::fail_trial() const {
  const std::string need =
      most_bytes_ > limits_.bytes
          ? fmt::format("{:.{}f} GB of fractions (the limit is {:g} GB)", most_bytes_ / kGb,
                        most_bytes_ < kGb ? 2 : 1, limits_.bytes / kGb)
          : fmt::format("{:.1e} operations (the limit is {:.0e})", std::max(foreseen_, work_),
                        limits_.work);
  refuse_exact(fmt::format(
      "{}{} states that depend on each other may need {}, and a trial found no short answer",
      ExactBudget::progress(), size_, need));
}

void Allowance::require(double bytes) const {
  if (bytes_ + bytes > limits_.bytes) {
    refuse_exact(fmt::format("the fractions would pass the limit of {:g} GB", limits_.bytes / kGb));
  }
}

void Allowance::keep(const Rational& x) {
  bytes_ += static_cast<double>(bits(top_of(x)) + bits(bottom_of(x))) / 8;
  ++solved_;
  if (bytes_ > kSampleShare * limits_.bytes && bytes_ / solved_ * unknowns_ > limits_.bytes) {
    refuse_exact(fmt::format(
        "going by the first {} of {} states, the fractions would pass the limit of {:g} GB",
        solved_, unknowns_, limits_.bytes / kGb));
  }
}

}  // namespace rmdp::exact_system
