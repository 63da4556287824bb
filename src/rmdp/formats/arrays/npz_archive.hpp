// The arrays of a NumPy .npz archive, unpacked a piece at a time. No size that the archive declares
// is trusted, and each array's checksum is tested as its end is read.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "rmdp/formats/arrays/npy.hpp"
#include "rmdp/formats/text/archive.hpp"
#include "rmdp/formats/text/input_file.hpp"

namespace rmdp {

/// Whether the file is called .npz, or opens as a zip archive of .npy files.
bool is_npz(const InputFile& file);

class NpzArchive {
 public:
  explicit NpzArchive(InputFile& file);

  /// Without ".npy".
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  /// The array with the first of these names that any has.
  [[nodiscard]] std::optional<std::size_t> find(const std::vector<std::string_view>& names) const;
  /// The reader must not outlive the archive.
  NpyReader open(std::size_t array);

  [[noreturn]] void fail(std::string_view cause) const;

 private:
  [[nodiscard]] std::shared_ptr<Archive> from_start() const;

  std::string name_;
  std::optional<std::filesystem::path> path_;
  std::string bytes_;              ///< The archive, where it cannot be read in place.
  std::shared_ptr<Archive> last_;  ///< The reader of the array that was opened last.
  std::vector<std::string> names_;
};

}  // namespace rmdp
