// Adding two long fractions costs a gcd of their denominators. Scaling the witness by its common
// denominator leaves only the model's own short denominators, and so saves that cost in every
// transition. Where the denominators are unrelated, their common multiple would fill the memory,
// and the scale is 1.
#include "scale.hpp"

#include "limits.hpp"

namespace verify {
namespace {

// Over all states, the scale may take this multiple of the denominators' words, and some to spare.
constexpr std::size_t kGrowthAllowed = 4;
constexpr std::size_t kSpareWords = std::size_t{1} << 19;

std::size_t most_words_in_scale(std::initializer_list<List> lists, std::size_t states) {
  std::size_t words = 0;
  for (const List entries : lists) {
    if (entries.empty()) words += states;  // Each 0 has the denominator 1.
    for (const Number entry : entries) words += denominator_words(*entry);
  }
  return (kGrowthAllowed * words + kSpareWords) / states;
}

}  // namespace

mpz_class common_scale(std::initializer_list<List> lists, std::size_t states) {
  const std::size_t most_words = most_words_in_scale(lists, states);
  mpz_class scale = 1;
  for (const List entries : lists) {
    for (const Number entry : entries) {
      if (mpz_divisible_p(scale.get_mpz_t(), entry->get_den_mpz_t())) continue;
      scale = lcm(scale, entry->get_den());
      if (mpz_size(scale.get_mpz_t()) > most_words) return 1;
    }
  }
  return scale;
}

}  // namespace verify
