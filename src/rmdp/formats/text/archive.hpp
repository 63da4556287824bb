// The members of a tar or zip archive, one after another, through libarchive. A zip member's
// checksum is tested as its end is read. tar has checksums only for its headers.
#pragma once

#include <exception>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rmdp/error.hpp"
#include "rmdp/formats/text/compression.hpp"

struct archive;

namespace rmdp {

/// The archive itself is at fault, and not what a member holds.
struct ArchiveError : InputError {
  using InputError::InputError;
};

/// The message of each ArchiveError opens with `place`.
class Archive {
 public:
  struct Member {
    std::string name;
    bool is_file = false;
  };

  /// A tar archive.
  Archive(ByteSource source, std::string place);
  /// A zip archive: the file if one is named, and else the bytes, which must outlive this.
  Archive(const std::optional<std::filesystem::path>& file, std::string_view bytes,
          std::string place);
  Archive(const Archive&) = delete;
  Archive& operator=(const Archive&) = delete;

  /// Moves on to the next member; empty after the last.
  std::optional<Member> next();
  /// How many members next() has given.
  [[nodiscard]] std::size_t members() const { return members_; }
  /// The content of the last of them, as a ByteSource gives it.
  std::size_t read(std::span<char> buffer);

  /// After the last member: whether a tar archive had its closing block, and so lacks no member.
  [[nodiscard]] bool is_closed() const;
  /// It then reads no further.
  [[nodiscard]] bool has_failed() const;
  void set_place(std::string place) { place_ = std::move(place); }

 private:
  explicit Archive(std::string place);
  void require_bounded_memory() const;
  [[noreturn]] void fail(const char* cause = nullptr) const;

  std::string place_;
  ByteSource source_;
  std::vector<char> chunk_;
  std::exception_ptr source_fault_;  ///< It must not unwind through libarchive.
  std::size_t taken_ = 0;
  std::size_t given_ = 0;
  std::size_t members_ = 0;
  std::unique_ptr<archive, int (*)(archive*)> reader_;
};

}  // namespace rmdp
