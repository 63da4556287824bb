// The kinds of set, as files and flags spell them and as reports say them.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "rmdp/model.hpp"

namespace rmdp {

inline constexpr std::array kSetKinds = {SetKind::tv, SetKind::kl, SetKind::chi2,
                                         SetKind::contamination};
inline constexpr std::string_view kSetChoices = "'tv', 'kl', 'chi2' or 'contamination'";

/// The inverse of to_string.
inline std::optional<SetKind> set_named(std::string_view name) {
  for (const SetKind kind : kSetKinds) {
    if (name == to_string(kind)) return kind;
  }
  return std::nullopt;
}

/// It reads well before "sets" or "radius".
inline std::string in_words(SetKind kind) {
  constexpr std::array kWords = {"total-variation", "KL", "χ²", "contamination"};
  return kWords.at(static_cast<std::size_t>(kind));
}

}  // namespace rmdp
