// A hash only says where to look. A number is shared only if its whole value, or its whole text, is
// the same.
//
// A long number is never shared. Each use of it costs time, so each also takes memory, and the
// limit on memory then bounds that time.
#include "store.hpp"

#include <algorithm>
#include <functional>

namespace verify {
namespace {

constexpr std::size_t kMostWordsShared = 16;

bool is_shared(const mpq_class& value) {
  return mpz_size(value.get_num_mpz_t()) + mpz_size(value.get_den_mpz_t()) <= kMostWordsShared;
}

}  // namespace

Number Store::keep(const mpq_class& value) {
  if (!is_shared(value)) return &numbers_.emplace_back(value);
  const std::size_t hash = value.get_num().get_ui() + 1009 * value.get_den().get_ui();
  Number& recent = recent_values_[hash % recent_values_.size()];
  if (*recent != value) recent = &numbers_.emplace_back(value);
  return recent;
}

Number Store::read(const Json& node) {
  Reading& recent = recent_texts_[std::hash<std::string>()(node.text) % recent_texts_.size()];
  if (recent.number && recent.text == node.text) return recent.number;
  const int large_exponents = node.root->large_exponents;
  const Number number = keep(node.number());
  // A large exponent counts towards its limit each time, so it is read each time.
  if (is_shared(*number) && node.root->large_exponents == large_exponents) {
    recent.text = node.text;
    recent.number = number;
  }
  return number;
}

std::string_view Store::keep_text(std::string_view text) {
  const std::span<char> copy = array<char>(text.size());
  std::ranges::copy(text, copy.begin());
  return {copy.data(), copy.size()};
}

}  // namespace verify
