// How much a readable report shows.
#pragma once

#include <algorithm>
#include <cstddef>

namespace rmdp::report {

/// A report is `whole` under --long. A `brief` one that leaves something out names that flag.
/// A `page` has room for more than a screen.
enum class Length { brief, page, whole };

/// How many of a table's rows are shown. A table that fits a screen is never shortened.
inline std::size_t rows_shown(std::size_t rows, Length length) {
  constexpr std::size_t kScreen = 30;
  constexpr std::size_t kSample = 10;
  constexpr std::size_t kPage = 1000;
  if (length == Length::page) return std::min(rows, kPage);
  return length == Length::whole || rows <= kScreen ? rows : kSample;
}

}  // namespace rmdp::report
