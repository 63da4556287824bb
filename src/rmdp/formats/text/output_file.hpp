// Files that appear whole or not at all: text goes to a temporary file beside the target, which
// replaces it only once everything is written. Where the system allows, that file has no name until
// then, so that not even a killed run leaves it behind. A symbolic link is followed and an existing
// file keeps its permissions. What cannot be replaced (a pipe, a device, /dev/stdout, "-" for
// standard output) is written in place. Every failure is an InputError that names the file.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace rmdp {

class OutputFile {
 public:
  explicit OutputFile(const std::filesystem::path& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  /// Without a commit, removes the temporary file.
  ~OutputFile();

  /// Not buffered: pass large pieces.
  void write(std::string_view text);
  void commit();

 private:
  void open_temporary(unsigned mode);
  template <class Create>
  void name_temporary(Create create);
  [[noreturn]] void fail() const;

  std::string name_;
  std::filesystem::path target_;     ///< Empty when writing in place.
  std::filesystem::path temporary_;  ///< Empty while it has no name.
  int descriptor_ = -1;
};

void write_file(const std::filesystem::path& path, std::string_view text);

/// Refuses, before a long run, a file that could not be written after it. A pipe is left alone,
/// since closing it would end its reader.
void check_writable(const std::filesystem::path& path);

/// The path or, if a file with any content has that, the first of NAME-2, NAME-3, … that none has.
std::filesystem::path name_not_taken(const std::filesystem::path& path);

/// Whether writing to this path is writing to standard output.
bool is_standard_output(const std::filesystem::path& path);

/// Makes the folder and those above it. An error names `option`, which asked for it.
void make_folder(std::string_view option, const std::filesystem::path& folder);

}  // namespace rmdp
