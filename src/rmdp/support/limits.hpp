// Limits on input, set well above real use. Input past them is refused before any work is done.
#pragma once

#include <cstddef>

namespace rmdp::limits {

inline constexpr std::size_t kNumberLength = 1'000'000;  ///< Characters in one number.
inline constexpr long kExponent = 10'000;                ///< |e| in 1e….
inline constexpr unsigned kDigits = 100'000;             ///< Decimal places asked for.
inline constexpr std::size_t kNesting = 64;              ///< Depth of a JSON document.
inline constexpr std::size_t kStates = 50'000'000;
inline constexpr std::size_t kToken = 4'000'000;  ///< Bytes in a JSON string or a table's line.
inline constexpr std::size_t kCellLines = 100;    ///< Lines in a quoted cell.
inline constexpr std::size_t kTitleLines = 100;   ///< Lines in which a header is looked for.
/// By how many a file's states without rows may outnumber its transitions.
inline constexpr std::size_t kTerminalStates = 100'000;
inline constexpr std::size_t kTransitions = 2'000'000'000;
inline constexpr std::size_t kArrayBytes = 4'000'000'000;  ///< In one NumPy array, unpacked.
/// A gzip or xz file may unpack to this many bytes, and kUnpackedRatio more for each of its own.
inline constexpr std::size_t kUnpackedBytes = 100'000'000;
inline constexpr std::size_t kUnpackedRatio = 2'000;
inline constexpr std::size_t kUnpackerBytes = 300'000'000;  ///< The memory that xz may ask for.
/// Compressed arrays may hold this many entries other than 0, and one more for each of their bytes.
inline constexpr std::size_t kUnpackedEntries = 10'000'000;
/// A row of those arrays, or a number too long to pack, counts as this many entries.
inline constexpr std::size_t kHeavyEntry = 10;
/// A file's long numbers, with their copies and partial sums, may fill this much memory, and
/// kNumberGrowth bytes more for each character of a number. Up to kShortNumber bytes are free.
inline constexpr std::size_t kNumberBytes = 64'000'000;
inline constexpr std::size_t kNumberGrowth = 32;
inline constexpr std::size_t kShortNumber = 512;
inline constexpr std::size_t kPlaceholderLength = 1'000;  ///< Characters in a DRN placeholder.
inline constexpr std::size_t kUmbValueBits = 262'144;     ///< In one value of a UMB model.
/// Its labels may have kUnpackedEntries entries, and this many more for each of its bytes. So may
/// its variables.
inline constexpr std::size_t kUmbBitsPerByte = 200;
/// In the copies of a model that bound the value of a policy which changes with the step.
inline constexpr std::size_t kUnrolledTransitions = 20'000'000;

// An exact solve. Most of these show only as it runs: see linear/exact/budget.hpp.
inline constexpr double kExactBytes = 1e9;  ///< In the fractions that solve one linear system.
inline constexpr double kExactWork = 1e12;  ///< Products of two words, over the whole solve.
inline constexpr double kExactTrial = 2e9;  ///< The same, for a block that may be past either.
/// With more states than this, MPFR is so much quicker that the lower limits below apply.
inline constexpr std::size_t kSmallExactStates = 3'000;
inline constexpr double kLargeExactBytes = 2.5e8;
inline constexpr double kLargeExactWork = 6e10;
inline constexpr std::size_t kLargeExactTransitions = 10'000'000;

}  // namespace rmdp::limits
