// An array of UMB's probabilities or rewards, read exactly. A double is the shortest decimal that
// rounds to it. A rational is a signed numerator and then a denominator, of any one width.
#pragma once

#include <array>
#include <string>

#include "rmdp/formats/checkers/checker_lines.hpp"
#include "rmdp/formats/umb/umb_archive.hpp"

namespace rmdp::umb {

class Numbers {
 public:
  /// One for each of `count` things, called `noun` in messages. Refuses a type of anything else.
  Numbers(const Files& files, std::string file, const Json& type, std::string_view noun,
          std::size_t count, NumberPool& pool);

  [[nodiscard]] bool is_absent() const { return items_.is_absent(); }
  /// Refuses what is not finite, and a denominator of 0.
  CheckerValue at(std::size_t i);
  /// The whole message about that item.
  [[nodiscard]] std::string message(std::size_t i, std::string_view cause) const;

 private:
  /// Most models have few distinct numbers.
  struct Known {
    std::uint64_t first = 0;
    std::uint64_t second = 0;
    Packed value;
  };

  Packed number(std::string_view bytes);
  Packed decode(std::string_view bytes);

  const Files& files_;
  NumberPool& pool_;
  std::string_view noun_;
  bool is_interval_ = false;
  Items items_;
  std::array<Known, 256> known_ = {};
};

}  // namespace rmdp::umb
