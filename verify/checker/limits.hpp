// Every limit of the checker. A short file can ask for huge numbers, so time and memory need
// bounds. Reaching a limit proves nothing about the result, and never counts as a proof of it.
// docs/reference/certificate.md lists the same figures under "Limits".
//
// Long sums. A sum of n terms may have a denominator of 2^31 / n bits, but never more than 2^23 and
// never less than 4,096. That applies to a row's probabilities or the ends of its intervals, to its
// expected transition reward under full support, and to a policy's probabilities in one state.
//
// Work. After each addition in a backup, the checker measures the denominators so far, in words of
// 64 bits. If they take more than 64 words together, it adds that size to a count, and gives up
// past 2^26. To keep them short, it first multiplies the witness and the rewards by the witness's
// common denominator, unless that is far longer than the entries. This changes neither bound.
//
// A horizon. Its work is counted in units of a few nanoseconds: a constant for each step, state and
// addition; a quarter for each product of two words; and the square of a denominator's words for
// cancelling it, where powers of 2 are free. The checker gives up when one bound's count passes
// 2^31, plus 2^17 for each transition of the model.
//
// Curved balls. A pass over n successors with numbers of w words counts 2 n (16 + w)². A row takes
// a few passes. The checker gives up when the count for the whole check passes 2^32, plus 2^13 for
// each transition and each step of a horizon. For this, the steps are taken as 128 to 2,048.
//
// Memory. Equal numbers of up to 16 words can share one copy. A longer number takes memory at each
// use, such as each row of a default radius, so the limit on memory also bounds the time spent on
// it.
#pragma once

#include <gmpxx.h>

#include <cstddef>
#include <initializer_list>

#include "flat_model.hpp"

namespace verify {

// A file beyond one of these is malformed.
constexpr std::size_t kDeepestNesting = 64;
constexpr std::size_t kLongestNumber = 1'000'000;  ///< In characters.
constexpr int kLargestExponent = 10'000;
constexpr int kOrdinaryExponent = 1'000;     ///< An exponent beyond this one is large.
constexpr int kMostLargeExponents = 20'000;  ///< In one file.
constexpr int kMostStates = 50'000'000;
constexpr std::size_t kLongestHorizon = 4'294'967'295;
constexpr std::size_t kMostBits = std::size_t{1}
                                  << 22;  ///< To which a horizon's steps are rounded.

/// A model may declare this many states before the result is seen to list as many.
constexpr std::size_t kMostStatesOnTrust = 100'000;

/// Gives up (undecided) if a partial sum has too large a denominator. The more `terms` the whole
/// sum has, the less is allowed, since each further addition works through that denominator.
void limit_denominator(const mpq_class& sum, std::size_t terms = 1);

/// The machine words in the denominator.
inline std::size_t denominator_words(const mpq_class& number) {
  return mpz_size(number.get_den_mpz_t());
}

/// Bounds the work of one Bellman step, which lies in its additions of long fractions.
class WorkLimit {
 public:
  /// Counts one weighted addition to each of these running sums. Gives up (undecided) past the
  /// limit.
  void count(const mpq_class& weight, std::initializer_list<const mpq_class*> sums);

  /// What the additions so far count toward a horizon.
  double all_work() const { return all_work_; }

 private:
  std::size_t words_ = 0;
  double all_work_ = 0;
};

/// Bounds the work of all the steps of a horizon.
class HorizonLimit {
 public:
  explicit HorizonLimit(const FlatModel& model);

  /// Counts a step at this list, rounded to so many bits. Gives up (undecided) past the limit.
  void count_step(const WorkLimit& additions, const Vector& list, std::size_t bits);

 private:
  double work_of_the_model_ = 0;
  double work_left_ = 0;
  std::size_t steps_ = 0;
};

/// Bounds all the work of one check on KL and χ² balls.
class CurvedLimit {
 public:
  CurvedLimit() = default;
  CurvedLimit(const FlatModel& model, std::size_t steps);

  /// Counts a pass over so many numbers of so many bits. Gives up (undecided) past the limit.
  void count(std::size_t numbers, std::size_t bits);

 private:
  double spare_ = 0;
};

/// Caps the memory of all GMP numbers in the process, by the total size of the files. GMP cannot
/// recover when it is refused memory, so at the cap the process ends. Only a program may call this.
void limit_memory(std::size_t file_bytes);

}  // namespace verify
