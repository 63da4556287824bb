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
constexpr double kWorkOfATransition = 16;
constexpr double kWorkOfAState = 64;
constexpr double kWorkAlwaysAllowed = 0x1p31;
constexpr double kWorkForEachTransition = 0x1p16;

// The work on curved balls, in the same units.
constexpr double kWordsOfOverhead = 16;
constexpr double kCurvedWorkAlwaysAllowed = 0x1p33;
constexpr double kCurvedWorkForEachTransition = 0x1p20;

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

}  // namespace

void limit_denominator(const mpq_class& sum, std::size_t terms) {
  if (denominator_words(sum) * GMP_NUMB_BITS <= kBitsAlwaysAllowed) return;
  const std::size_t allowed =
      std::clamp(kBitsForAllTerms / terms, kBitsAlwaysAllowed, kBitsNeverExceeded);
  if (mpz_sizeinbase(sum.get_den_mpz_t(), 2) > allowed) {
    throw Failure(Status::undecided, "the denominator of a sum is past the limit");
  }
}

void WorkLimit::count(std::initializer_list<const mpq_class*> sums) {
  std::size_t words = 0;
  for (const mpq_class* sum : sums) {
    limit_denominator(*sum);
    if (sgn(*sum) != 0) words += denominator_words(*sum);
  }
  if (words <= kWordsOfAShortAddition) return;
  words_ += words;
  if (words_ > kMostWordsInAStep) {
    throw Failure(Status::undecided, "too many large denominators without a common multiple");
  }
}

HorizonLimit::HorizonLimit(const FlatModel& model) : transitions_(transitions_in(model)) {}

void HorizonLimit::count_step(const Vector& list, std::size_t bits) {
  std::size_t longest = bits / GMP_NUMB_BITS;
  for (const mpq_class& entry : list) {
    longest = std::max({longest, mpz_size(entry.get_num_mpz_t()), denominator_words(entry)});
  }
  const auto words = static_cast<double>(longest);
  const auto transitions = static_cast<double>(transitions_);
  work_ += transitions * (kWorkOfATransition + words) +
           static_cast<double>(list.size()) * (kWorkOfAState + words * words);
  if (work_ > kWorkAlwaysAllowed + kWorkForEachTransition * transitions) {
    throw Failure(Status::undecided,
                  "the horizon is too long: the limit on work was reached after " +
                      std::to_string(steps_) + " steps");
  }
  ++steps_;
}

CurvedLimit::CurvedLimit(const FlatModel& model)
    : spare_(kCurvedWorkAlwaysAllowed +
             kCurvedWorkForEachTransition * static_cast<double>(transitions_in(model))) {}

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
