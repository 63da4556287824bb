// The proofs of rounding assume IEEE 754 doubles that round to nearest and underflow gradually, in
// the order of operations that the source has. This file refuses a build that gives any of that up,
// and restores it in a program that has changed it. cmake/rounding.cmake refuses the same flags by
// name, since not every compiler announces them.
#pragma once

#include <mpfr.h>

#include <cfenv>
#include <cfloat>

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    defined(__NO_SIGNED_ZEROS__) || __FINITE_MATH_ONLY__ ||                                    \
    (defined(__GCC_IEC_559) && __GCC_IEC_559 == 0)
#error "rmdp's error bounds are false under -ffast-math and its parts; build rmdp without them"
#endif
#if FLT_EVAL_METHOD != 0
#error "rmdp's error bounds need each double rounded once; on x86, build with -msse2 -mfpmath=sse"
#endif

namespace rmdp {

/// Until the end of the scope, this thread rounds to nearest, keeps subnormal numbers, traps
/// nothing, and has MPFR's default range of exponents. Then it has its former settings and flags
/// again. Each public function that can meet a float opens with one, and so does each task.
class StandardRounding {
 public:
  StandardRounding() {
    std::fegetenv(&former_);
    std::fesetenv(FE_DFL_ENV);
    set_exponents(MPFR_EMIN_DEFAULT, MPFR_EMAX_DEFAULT);
  }
  StandardRounding(const StandardRounding&) = delete;
  StandardRounding& operator=(const StandardRounding&) = delete;
  ~StandardRounding() {
    set_exponents(least_exponent_, greatest_exponent_);
    mpfr_flags_restore(flags_, MPFR_FLAGS_ALL);
    std::fesetenv(&former_);
  }

 private:
  static void set_exponents(mpfr_exp_t least, mpfr_exp_t greatest) {
    mpfr_set_emin(least);
    mpfr_set_emax(greatest);
  }

  std::fenv_t former_{};
  mpfr_exp_t least_exponent_ = mpfr_get_emin();
  mpfr_exp_t greatest_exponent_ = mpfr_get_emax();
  mpfr_flags_t flags_ = mpfr_flags_save();
};

}  // namespace rmdp
