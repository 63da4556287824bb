// The one place that opens input. Readers get a file's content, whether it is plain, packed with
// gzip or xz, or the one file in a tar archive, as Storm packs its models. A UMB model is a tar
// archive of many files, and its reader gets them all.
#pragma once

#include <algorithm>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "rmdp/formats/text/compression.hpp"

namespace rmdp {

/// The content of an archive's files, by their paths.
using ArchiveMembers = std::map<std::string, std::string, std::less<>>;

/// Every fault is an InputError that names the file.
class InputFile {
 public:
  /// "-" is standard input.
  explicit InputFile(const std::filesystem::path& path);
  /// Reads `bytes`, which must outlive this, and calls them `name` in messages.
  InputFile(std::string name, std::string_view bytes);

  /// As a ByteSource does.
  std::size_t read(std::span<char> buffer);
  /// All that has not been read.
  std::string rest();
  /// Whether the file is an archive laid out as UMB. It then has members, and reading it fails.
  [[nodiscard]] bool is_umb() const { return !members_.empty(); }
  ArchiveMembers take_members() { return std::move(members_); }

  /// The first few thousand bytes of the content, by which its format can be told.
  [[nodiscard]] std::string_view start() const { return start_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  /// In lower case, that of the content: ".drn" for m.DRN.gz.
  [[nodiscard]] const std::string& extension() const { return extension_; }
  /// The path, if it is a regular file that holds the content as it is.
  [[nodiscard]] const std::optional<std::filesystem::path>& plain_path() const {
    return plain_path_;
  }
  /// The bytes that the file takes, as far as that is known yet.
  [[nodiscard]] std::size_t stored_bytes() const { return std::max(size_, *taken_); }
  /// The share of them that has been read; 1 where the size is unknown.
  [[nodiscard]] double progress() const;

  [[noreturn]] void fail(std::string_view cause) const;

 private:
  void open(ByteSource stored);
  void start_from(ByteSource source);
  void open_tar();

  std::string name_;
  std::string extension_;
  std::optional<std::filesystem::path> plain_path_;
  std::size_t size_ = 0;
  std::shared_ptr<std::size_t> taken_ = std::make_shared<std::size_t>(0);
  std::string start_;
  ByteSource source_;
  ArchiveMembers members_;
};

/// The path without the endings of compression and of tar: m.drn for m.drn.tar.gz.
std::filesystem::path unpacked_name(std::filesystem::path path);

/// With its dot, and in lower case.
std::string lower_extension(const std::filesystem::path& path);

/// Gives these bytes, which must outlive it.
ByteSource source_of(std::string_view bytes);

}  // namespace rmdp
