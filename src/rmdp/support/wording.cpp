#include "rmdp/support/wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <numeric>
#include <utility>

#include "rmdp/support/unicode.hpp"

namespace rmdp {
namespace {

/// Insertions, deletions and substitutions, whatever the case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto folded = [](char c) { return std::tolower(static_cast<unsigned char>(c)); };
  std::vector<std::size_t> cost(b.size() + 1);
  std::iota(cost.begin(), cost.end(), 0);
  for (const char c : a) {
    std::size_t diagonal = cost[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replace = diagonal + (folded(c) == folded(b[j - 1]) ? 0 : 1);
      diagonal = std::exchange(cost[j], std::min({replace, cost[j] + 1, cost[j - 1] + 1}));
    }
  }
  return cost.back();
}

}  // namespace

std::string cited(std::string_view text) {
  const std::string shown(whole_characters(text, 60));
  const std::string result =
      fmt::format("'{}{}'", without_controls(shown), shown.size() < text.size() ? "..." : "");
  return has_combining_accent(result) ? result + " (spelt with a combining accent)" : result;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c | 0x20) : c;
  return lower;
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string listed(std::size_t count, const std::function<std::string(std::size_t)>& item) {
  constexpr std::size_t kShown = 12;
  std::string text;
  for (std::size_t i = 0; i < std::min(count, kShown); ++i) text += (i == 0 ? "" : ", ") + item(i);
  return count <= kShown ? text : fmt::format("{} and {} more", text, count - kShown);
}

std::string_view nearest_word(std::string_view word, const std::vector<std::string_view>& known) {
  std::string_view nearest;
  std::size_t least = word.size();
  for (const std::string_view candidate : known) {
    const std::size_t distance = edit_distance(word.substr(0, 100), candidate);
    if (distance < least && distance <= std::max<std::size_t>(2, candidate.size() / 4)) {
      least = distance;
      nearest = candidate;
    }
  }
  return nearest;
}

std::string unknown_key(std::string_view key, const std::vector<std::string_view>& known) {
  const std::string_view nearest = nearest_word(key, known);
  return nearest.empty() ? fmt::format("unknown key {}; the keys here are {}", cited(key),
                                       fmt::join(known, ", "))
                         : fmt::format("unknown key {}; did you mean '{}'?", cited(key), nearest);
}

}  // namespace rmdp
