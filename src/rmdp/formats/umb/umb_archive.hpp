// The files of a UMB model: an index in JSON, and flat little-endian arrays. An array is handed out
// only if its file has the size that the index implies, so no position below its count can be out
// of bounds, and no count is larger than the data behind it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rmdp/formats/json/json_tree.hpp"
#include "rmdp/formats/text/input_file.hpp"

namespace rmdp::umb {

/// Of at most eight bytes.
inline std::uint64_t little_endian(std::string_view bytes) {
  std::uint64_t value = 0;
#pragma GCC unroll 8
  for (std::size_t i = 0; i < bytes.size(); ++i)
    value |= std::uint64_t{static_cast<unsigned char>(bytes[i])} << (8 * i);
  return value;
}

/// Items of one size. The format lets a file be left out, and all its items are then 0.
struct Items {
  std::string file;
  std::string_view bytes;
  std::size_t width = 0;

  [[nodiscard]] bool is_absent() const { return bytes.empty(); }
  [[nodiscard]] std::string_view at(std::size_t i) const {
    return {bytes.data() + i * width, width};
  }
  [[nodiscard]] std::uint64_t word(std::size_t i) const {
    return is_absent() ? 0 : little_endian(at(i));
  }
};

/// Item i owns the positions from start(i) up to start(i + 1). Those never descend.
struct Ranges {
  Items starts;

  [[nodiscard]] std::size_t start(std::size_t i) const {
    return starts.is_absent() ? i : starts.word(i);
  }
};

/// A type of the index, such as "rational-interval".
struct Type {
  explicit Type(const Json& type);

  std::string name;
  std::size_t bits = 0;
};

/// Null if the object lacks the key, or has a JSON null under it.
const Json* member(const Json& object, std::string_view key);

/// Refuses any number of the index that is not whole, or lies outside 0 to `most`.
std::size_t whole_number(const Json& number, std::size_t most);

/// Every fault is an InputError that names the archive and the file in it.
class Files {
 public:
  explicit Files(InputFile& archive);

  [[nodiscard]] const Json& index() const { return index_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool has(std::string_view file) const { return members_.contains(file); }
  /// Empty if there is no such file.
  [[nodiscard]] std::string_view bytes(std::string_view file) const;
  /// The same, but the file is gone afterwards.
  std::string take(std::string_view file);

  [[nodiscard]] Items items(std::string file, std::size_t count, std::size_t width) const;
  /// Shares `total` positions among `count` items.
  [[nodiscard]] Ranges ranges(std::string file, std::size_t count, std::size_t total) const;
  /// The positions of the ones among `count` bits.
  [[nodiscard]] std::vector<Index> ones(const std::string& file, std::size_t count) const;
  /// The `count` texts of a folder, each valid UTF-8; none if it has none.
  [[nodiscard]] std::vector<std::string_view> strings(const std::string& folder,
                                                      std::size_t count) const;

  /// How many entries the labels may have, and how many values the variables.
  [[nodiscard]] std::size_t most_unpacked_bits() const;
  /// How long the names of all choices may be together: as long as in a packed text of this size.
  [[nodiscard]] std::size_t most_unpacked_text() const;

  [[nodiscard]] std::string message(std::string_view file, std::string_view cause) const;
  [[noreturn]] void fail(std::string_view file, std::string_view cause) const;

 private:
  std::string name_;
  std::size_t stored_bytes_;
  ArchiveMembers members_;
  Json index_;
};

}  // namespace rmdp::umb
