#include "rmdp/formats/text/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

#include "rmdp/error.hpp"

namespace rmdp {
namespace {

/// The standard stream that is open on this file, or -1. Renaming would cut it off from the file.
int standard_stream_on(const struct stat& file) {
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    struct stat open = {};
    if (fstat(stream, &open) == 0 && open.st_dev == file.st_dev && open.st_ino == file.st_ino) {
      return stream;
    }
  }
  return -1;
}

/// Where a chain of links ends, whether or not a file is there. The caller has ruled out a loop.
std::filesystem::path end_of_links(std::filesystem::path path) {
  for (std::error_code no_link;;) {
    const std::filesystem::path next = std::filesystem::read_symlink(path, no_link);
    if (no_link) return path;
    path = path.parent_path() / next;
  }
}

std::string descriptor_path(int descriptor) { return fmt::format("/proc/self/fd/{}", descriptor); }

std::atomic<unsigned> temporary_serial = 0;

}  // namespace

/// `create` makes the file of a given name, or returns false and sets errno.
template <class Create>
void OutputFile::name_temporary(Create create) {
  while (temporary_.empty()) {
    const std::filesystem::path name =
        target_.parent_path() / fmt::format(".rmdp-{}-{}.tmp", getpid(), temporary_serial++);
    if (create(name.c_str())) {
      temporary_ = name;
    } else if (errno != EEXIST) {
      fail();
    }
  }
}

void OutputFile::open_temporary(unsigned mode) {
#ifdef O_TMPFILE
  descriptor_ = open((target_.parent_path() / ".").c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
  if (descriptor_ >= 0 && access(descriptor_path(descriptor_).c_str(), F_OK) == 0) return;
  if (descriptor_ >= 0) close(descriptor_);
#endif
  name_temporary([&](const char* name) {
    descriptor_ = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    return descriptor_ >= 0;
  });
}

OutputFile::OutputFile(const std::filesystem::path& path)
    : name_(path == "-" ? "standard output" : path.string()) {
  if (path.empty()) throw InputError("the name of an output file is empty");
  struct stat old = {};
  const bool exists = path != "-" && stat(path.c_str(), &old) == 0;
  if (path != "-" && !exists && errno != ENOENT) fail();
  const int stream = path == "-" ? STDOUT_FILENO : exists ? standard_stream_on(old) : -1;
  if (stream >= 0) {
    std::fflush(stream == STDOUT_FILENO ? stdout : stderr);
    descriptor_ = fcntl(stream, F_DUPFD_CLOEXEC, 0);
  } else if (exists && !S_ISREG(old.st_mode)) {
    descriptor_ = open(path.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    if (exists && access(path.c_str(), W_OK) != 0) fail();
    target_ = end_of_links(path);
    open_temporary(exists ? 0600 : 0666);
    if (descriptor_ >= 0 && exists) fchmod(descriptor_, old.st_mode & 0777);
  }
  if (descriptor_ < 0) fail();
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::write(std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor_, text.data(), text.size());
    if (written < 0 && errno != EINTR) fail();
    if (written > 0) text.remove_prefix(static_cast<std::size_t>(written));
  }
}

void OutputFile::commit() {
  if (!target_.empty()) {
    const std::string unnamed = descriptor_path(descriptor_);
    name_temporary([&](const char* name) {
      return linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
    });
  }
  if (close(std::exchange(descriptor_, -1)) != 0) fail();
  if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
}

void OutputFile::fail() const {
  throw InputError(
      fmt::format("{}: cannot write: {}", name_, std::generic_category().message(errno)));
}

void write_file(const std::filesystem::path& path, std::string_view text) {
  OutputFile file(path);
  file.write(text);
  file.commit();
}

void check_writable(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!std::filesystem::is_fifo(path, ignored)) const OutputFile never_committed(path);
}

std::filesystem::path name_not_taken(const std::filesystem::path& path) {
  const auto is_taken = [](const std::filesystem::path& name) {
    std::error_code absent;
    return is_regular_file(name, absent) && !is_empty(name, absent) && !is_standard_output(name);
  };
  std::filesystem::path name = path;
  for (int number = 2; is_taken(name); ++number) {
    name.replace_filename(
        fmt::format("{}-{}{}", path.stem().string(), number, path.extension().string()));
  }
  return name;
}

bool is_standard_output(const std::filesystem::path& path) {
  struct stat file = {};
  return path == "-" ||
         (stat(path.c_str(), &file) == 0 && standard_stream_on(file) == STDOUT_FILENO);
}

void make_folder(std::string_view option, const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (!error) return;
  throw InputError(
      fmt::format("{}: {}: cannot make the folder: {}", option, folder.string(), error.message()));
}

}  // namespace rmdp
