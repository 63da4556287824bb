// MPFR numbers, rounded to nearest at a precision that each thread sets for itself. Boost 1.74's
// wrapper keeps one precision for the whole process, which concurrent solves cannot share.
#pragma once

#include <mpfr.h>

#include <array>
#include <compare>
#include <concepts>

#include "rmdp/number.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {

/// Sets this thread's precision, in bits, until the end of the scope. A Real must not outlive the
/// scope that made it or cross to another thread.
class Precision {
 public:
  explicit Precision(long bits) : previous_(current_) { current_ = bits; }
  Precision(const Precision&) = delete;
  Precision& operator=(const Precision&) = delete;
  ~Precision() { current_ = previous_; }
  static long bits() { return current_; }

 private:
  static inline thread_local long current_ = 128;
  long previous_;
};

class Real {
 public:
  Real() : Real(0) {}
  template <std::integral Whole>
  Real(Whole x) : Real(Unset{}) {
    mpfr_set_si(&value_, static_cast<long>(x), MPFR_RNDN);
  }
  explicit Real(double x) : Real(Unset{}) { mpfr_set_d(&value_, x, MPFR_RNDN); }
  explicit Real(const Rational& x) : Real(Unset{}) {
    mpfr_set_q(&value_, x.backend().data(), MPFR_RNDN);
  }
  Real(const Real& other) : Real(Unset{}) { *this = other; }
  Real(Real&& other) noexcept { take(other); }
  Real& operator=(const Real& other) {
    if (value_._mpfr_d == nullptr) make_room();
    mpfr_set(&value_, &other.value_, MPFR_RNDN);
    return *this;
  }
  Real& operator=(Real&& other) noexcept {
    if (this == &other) return *this;
    release();
    take(other);
    return *this;
  }
  ~Real() { release(); }

  Real& operator+=(const Real& x) { return apply(mpfr_add, x); }
  Real& operator-=(const Real& x) { return apply(mpfr_sub, x); }
  Real& operator*=(const Real& x) { return apply(mpfr_mul, x); }
  Real& operator/=(const Real& x) { return apply(mpfr_div, x); }
  friend Real operator+(Real a, const Real& b) { return std::move(a += b); }
  friend Real operator-(Real a, const Real& b) { return std::move(a -= b); }
  friend Real operator*(Real a, const Real& b) { return std::move(a *= b); }
  friend Real operator/(Real a, const Real& b) { return std::move(a /= b); }
  friend Real operator-(Real a) {
    mpfr_neg(&a.value_, &a.value_, MPFR_RNDN);
    return a;
  }
  friend Real abs(Real a) { return mpfr_sgn(&a.value_) < 0 ? -std::move(a) : std::move(a); }

  friend bool operator==(const Real& a, const Real& b) {
    return mpfr_equal_p(&a.value_, &b.value_) != 0;
  }
  friend std::partial_ordering operator<=>(const Real& a, const Real& b) {
    if (mpfr_nan_p(&a.value_) || mpfr_nan_p(&b.value_)) return std::partial_ordering::unordered;
    return mpfr_cmp(&a.value_, &b.value_) <=> 0;
  }

  [[nodiscard]] mpfr_srcptr get() const { return &value_; }
  [[nodiscard]] mpfr_ptr get() { return &value_; }

 private:
  struct Unset {};
  /// Allocation costs more than arithmetic on a few words, so up to this many are held in place.
  static constexpr long kOwnLimbs = 6;

  static void tick_by_precision() { tick(static_cast<std::size_t>(Precision::bits()) / 128 + 1); }

  explicit Real(Unset) { make_room(); }
  [[nodiscard]] bool is_in_place() const { return value_._mpfr_d == limbs_.data(); }
  void make_room() {
    tick_by_precision();
    if (Precision::bits() > kOwnLimbs * GMP_NUMB_BITS)
      return mpfr_init2(&value_, Precision::bits());
    mpfr_custom_init_set(&value_, MPFR_ZERO_KIND, 0, Precision::bits(), limbs_.data());
  }
  void take(Real& other) {
    value_ = other.value_;
    if (other.is_in_place()) {
      limbs_ = other.limbs_;
      value_._mpfr_d = limbs_.data();
    } else {
      other.value_._mpfr_d = nullptr;
    }
  }
  void release() {
    if (value_._mpfr_d != nullptr && !is_in_place()) mpfr_clear(&value_);
  }
  Real& apply(int (*operation)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t), const Real& x) {
    tick_by_precision();
    operation(&value_, &value_, &x.value_, MPFR_RNDN);
    return *this;
  }

  __mpfr_struct value_{};
  std::array<mp_limb_t, kOwnLimbs> limbs_{};
};

}  // namespace rmdp
