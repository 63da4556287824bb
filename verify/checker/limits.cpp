// The limits on work and memory. Sums of fractions with unrelated denominators grow with every
// term, so these watch the denominators.
#include "limits.hpp"

#include <algorithm>
#include <cstdlib>
#include <iostream>

#include "failure.hpp"
#include "heartbeat.hpp"

namespace verify {
namespace {

// The bits in the denominator of a sum: a budget shared among its terms, within a floor and a cap.
constexpr std::size_t kBitsForAllTerms = std::size_t{1} << 31;
constexpr std::size_t kBitsAlwaysAllowed = std::size_t{1} << 12;
constexpr std::size_t kBitsNeverExceeded = std::size_t{1} << 23;

// The words of denominator in one Bellman step. Short additions are not counted.
constexpr std::size_t kWordsOfAShortAddition = 64;
constexpr std::size_t kMostWordsInAStep = std::size_t{1} << 26;

// The work of a horizon, in units of a few nanoseconds.
constexpr double kWorkOfAnAddition = 16;
constexpr double kWorkOfAStep = 256;
constexpr double kWorkOfAWord = 0.25;
constexpr double kWorkOfAState = 64;
constexpr double kWorkAlwaysAllowed = 0x1p31;
constexpr double kWorkForEachTransition = 0x1p17;

// The work on curved balls, in the same units.
constexpr double kWordsOfOverhead = 16;
constexpr double kCurvedWorkAlwaysAllowed = 0x1p32;
constexpr double kCurvedWorkOfATransition = 0x1p13;
constexpr std::size_t kFewestCurvedSteps = 128;
constexpr std::size_t kMostCurvedSteps = 2048;

// The memory of all numbers.
constexpr long kBytesAlwaysAllowed = 256L << 20;
constexpr long kBytesForEachByteOfFile = 64;

/// What GMP may still allocate. It is global because GMP passes no context to its allocator.
long spare_bytes = 0;

void release_block(void* block, std::size_t size) {
  spare_bytes += static_cast<long>(size);
  std::free(block);
}

void* resize_block(void* block, std::size_t old_size, std::size_t new_size) {
  if (new_size == 0) {
    release_block(block, old_size);
    return nullptr;
  }
  spare_bytes += static_cast<long>(old_size) - static_cast<long>(new_size);
  void* resized = spare_bytes < 0 ? nullptr : std::realloc(block, new_size);
  if (resized == nullptr) {
    std::cerr << "Undecided: the numbers need too much memory\n";
    std::_Exit(static_cast<int>(Status::undecided));
  }
  return resized;
}

void* allocate_block(std::size_t size) { return resize_block(nullptr, 0, size); }

std::size_t transitions_in(const FlatModel& model) {
  std::size_t transitions = 0;
  for (const std::span<FlatRow> rows : model.rows) {
    for (const FlatRow& row : rows) transitions += row.next.size();
  }
  return transitions;
}

double squared(std::size_t words) {
  return static_cast<double>(words) * static_cast<double>(words);
}

std::size_t words_in(const mpq_class& number) {
  return std::max(mpz_size(number.get_num_mpz_t()), denominator_words(number));
}

}  // namespace

void limit_denominator(const mpq_class& sum, std::size_t terms) {
  if (denominator_words(sum) * GMP_NUMB_BITS <= kBitsAlwaysAllowed) return;
  const std::size_t allowed =
      std::clamp(kBitsForAllTerms / terms, kBitsAlwaysAllowed, kBitsNeverExceeded);
  if (mpz_sizeinbase(sum.get_den_mpz_t(), 2) > allowed) {
    throw Failure(Status::undecided, "the denominator of a sum is past the limit");
  }
}

void WorkLimit::count(const mpq_class& weight, std::initializer_list<const mpq_class*> sums) {
  std::size_t words = 0;
  all_work_ += kWorkOfAnAddition;
  for (const mpq_class* sum : sums) {
    limit_denominator(*sum);
    if (sgn(*sum) != 0) words += denominator_words(*sum);
    all_work_ += kWorkOfAWord * static_cast<double>(mpz_size(sum->get_num_mpz_t()));
  }
  all_work_ += squared(words + denominator_words(weight));
  if (words <= kWordsOfAShortAddition) return;
  words_ += words;
  if (words_ > kMostWordsInAStep) {
    throw Failure(Status::undecided, "too many large denominators without a common multiple");
  }
}

HorizonLimit::HorizonLimit(const FlatModel& model)
    : work_left_(kWorkAlwaysAllowed +
                 kWorkForEachTransition * static_cast<double>(transitions_in(model))) {
  for (const std::span<FlatRow> rows : model.rows) {
    for (const FlatRow& row : rows) {
      for (const FlatTransition& transition : row.next) {
        work_of_the_model_ +=
            static_cast<double>(words_in(*transition.probability) + words_in(*transition.reward));
      }
    }
  }
}

void HorizonLimit::count_step(const WorkLimit& additions, const Vector& list, std::size_t bits) {
  ++steps_;
  work_left_ -= kWorkOfAStep + work_of_the_model_ + additions.all_work();
  // The scale makes every entry as long as the longest.
  const std::size_t rounded = 1 + bits / GMP_NUMB_BITS;
  std::size_t longest = rounded;
  std::size_t longest_odd = 0;
  for (const mpq_class& entry : list) {
    const std::size_t twos = mpz_scan1(entry.get_den_mpz_t(), 0) / GMP_NUMB_BITS;
    longest = std::max(longest, words_in(entry));
    longest_odd = std::max(longest_odd, denominator_words(entry) - twos);
  }
  work_left_ -= static_cast<double>(list.size()) *
                (kWorkOfAState + kWorkOfAWord * static_cast<double>(longest * rounded) +
                 squared(longest_odd));
  if (work_left_ < 0) {
    throw Failure(Status::undecided,
                  "the horizon is too long: the limit on work was reached after " +
                      std::to_string(steps_) + " steps");
  }
}

CurvedLimit::CurvedLimit(const FlatModel& model, std::size_t steps)
    : spare_(kCurvedWorkAlwaysAllowed +
             kCurvedWorkOfATransition *
                 static_cast<double>(transitions_in(model) *
                                     std::clamp(steps, kFewestCurvedSteps, kMostCurvedSteps))) {}

void CurvedLimit::count(std::size_t numbers, std::size_t bits) {
  Heartbeat::beat();
  const double words = kWordsOfOverhead + static_cast<double>(bits) / GMP_NUMB_BITS;
  spare_ -= 2 * static_cast<double>(numbers) * words * words;
  if (spare_ < 0) throw Failure(Status::undecided, "the kl or chi2 sets need too much work");
}

void limit_memory(std::size_t file_bytes) {
  spare_bytes = kBytesAlwaysAllowed + kBytesForEachByteOfFile * static_cast<long>(file_bytes);
  mp_set_memory_functions(allocate_block, resize_block, release_block);
}

}  // namespace verify
