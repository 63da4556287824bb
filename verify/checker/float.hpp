// MPFR's numbers. A proof uses only `above` and `below`. The operators round to nearest, and are
// for the search.
#pragma once

#include <gmpxx.h>
#include <mpfr.h>

#include <cstddef>

#include "failure.hpp"

namespace verify {

/// The result of an operation has the precision of its first operand.
class Float {
 public:
  using Function = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);

  Float(const mpq_class& value, std::size_t bits, mpfr_rnd_t way = MPFR_RNDN) {
    mpfr_init2(value_, static_cast<mpfr_prec_t>(bits));
    mpfr_set_q(value_, value.get_mpq_t(), way);
  }
  Float(const Float& other) {
    mpfr_init2(value_, mpfr_get_prec(other.value_));
    *this = other;
  }
  Float& operator=(const Float& other) {
    if (this != &other) mpfr_set(value_, other.value_, MPFR_RNDN);
    return *this;
  }
  Float& operator=(double other) {
    mpfr_set_d(value_, other, MPFR_RNDN);
    return *this;
  }
  ~Float() { mpfr_clear(value_); }

  Float& apply(Function function, mpfr_rnd_t way = MPFR_RNDN) {
    function(value_, value_, way);
    return *this;
  }

  mpq_class exact() const {
    if (mpfr_number_p(value_) == 0) throw Failure(Status::undecided, "a number is out of range");
    mpq_class value;
    mpfr_get_q(value.get_mpq_t(), value_);
    return value;
  }
  double nearest_double() const { return mpfr_get_d(value_, MPFR_RNDN); }

  Float& operator+=(const Float& other) { return combine(mpfr_add, other); }
  Float& operator-=(const Float& other) { return combine(mpfr_sub, other); }
  Float& operator*=(const Float& other) { return combine(mpfr_mul, other); }
  Float& operator/=(const Float& other) { return combine(mpfr_div, other); }
  friend Float operator+(const Float& a, const Float& b) { return {a, mpfr_add, b}; }
  friend Float operator-(const Float& a, const Float& b) { return {a, mpfr_sub, b}; }
  friend Float operator*(const Float& a, const Float& b) { return {a, mpfr_mul, b}; }
  friend Float operator/(const Float& a, const Float& b) { return {a, mpfr_div, b}; }
  friend Float operator-(const Float& a) { return {mpfr_neg, a}; }
  friend Float abs(const Float& a) { return {mpfr_abs, a}; }
  friend Float exp(const Float& a) { return {mpfr_exp, a}; }
  friend Float log(const Float& a) { return {mpfr_log, a}; }
  friend Float sqrt(const Float& a) { return {mpfr_sqrt, a}; }
  /// False if either is not a number.
  friend bool operator<(const Float& a, const Float& b) {
    return mpfr_less_p(a.value_, b.value_) != 0;
  }

 private:
  using Operation = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

  Float(Function function, const Float& a) : Float(a) { apply(function); }
  Float(const Float& a, Operation operation, const Float& b) : Float(a) { combine(operation, b); }

  Float& combine(Operation operation, const Float& other) {
    operation(value_, value_, other.value_, MPFR_RNDN);
    return *this;
  }

  mpfr_t value_;
};

// Bounds on an increasing function at x. The argument and the result are rounded the same way.

inline mpq_class above(Float::Function function, const mpq_class& x, std::size_t bits) {
  return Float(x, bits, MPFR_RNDU).apply(function, MPFR_RNDU).exact();
}

inline mpq_class below(Float::Function function, const mpq_class& x, std::size_t bits) {
  return Float(x, bits, MPFR_RNDD).apply(function, MPFR_RNDD).exact();
}

}  // namespace verify
