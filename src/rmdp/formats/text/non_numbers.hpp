// The words that Python, R, C, Julia and spreadsheets write where there is no number.
#pragma once

#include <optional>
#include <string_view>

namespace rmdp {

/// Why an entry is no number: "NaN", or one of these.
using Flaw = std::string_view;
inline constexpr Flaw kMissing = "missing";
inline constexpr Flaw kInfinite = "infinite";
inline constexpr Flaw kNegativeInfinite = "infinite and negative";

/// The flaw that this word stands for, in any case and with any sign, if it is one.
std::optional<Flaw> flaw_spelt(std::string_view text);

/// Such as #N/A or #DIV/0!.
bool is_sheet_error(std::string_view cell);

/// Whether a program writes exactly this for a missing cell, so that it is an unlikely name.
bool marks_missing(std::string_view cell);

}  // namespace rmdp
