#include "rmdp/formats/text/input_file.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <cstdio>
#include <optional>
#include <system_error>

#include "rmdp/error.hpp"
#include "rmdp/formats/text/archive.hpp"
#include "rmdp/interrupt.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace input_file {
namespace {

constexpr std::size_t kStart = 4096;
constexpr std::size_t kChunk = 1 << 16;
constexpr std::size_t kTarBlock = 512;

[[noreturn]] void cannot_read(const std::string& name) {
  throw InputError(
      fmt::format("{}: cannot read: {}", name, std::generic_category().message(errno)));
}

/// Text has no zero byte, and a tar header has many.
bool is_tar_header(std::string_view block) {
  return block.size() >= kTarBlock && block.substr(257, 5) == "ustar" &&
         block.find('\0') < kTarBlock;
}

std::string all_of(const ByteSource& source) {
  std::string bytes;
  for (std::size_t given = kChunk; given == kChunk;) {
    const std::size_t before = bytes.size();
    bytes.resize(before + kChunk);
    given = source(std::span(bytes).subspan(before));
    bytes.resize(before + given);
  }
  return bytes;
}

/// Gives `start`, and then what `rest` has.
ByteSource resumed(std::string start, ByteSource rest) {
  return [start = std::make_shared<std::string>(std::move(start)), rest = std::move(rest),
          at = std::size_t{0}](std::span<char> buffer) mutable {
    const std::size_t given = start->copy(buffer.data(), buffer.size(), at);
    at += given;
    return given == buffer.size() ? given : given + rest(buffer.subspan(given));
  };
}

}  // namespace
}  // namespace input_file

std::string lower_extension(const std::filesystem::path& path) {
  return lower_case(path.extension().string());
}

std::filesystem::path unpacked_name(std::filesystem::path path) {
  for (const std::string_view ending : {".gz", ".xz", ".tgz", ".txz", ".tar"}) {
    if (lower_extension(path) == ending) path.replace_extension();
  }
  return path;
}

ByteSource source_of(std::string_view bytes) {
  return [bytes](std::span<char> buffer) mutable {
    const std::size_t given = bytes.copy(buffer.data(), buffer.size());
    bytes.remove_prefix(given);
    return given;
  };
}

InputFile::InputFile(const std::filesystem::path& path)
    : name_(path == "-" ? "standard input" : path.string()),
      extension_(lower_extension(unpacked_name(path))) {
  std::shared_ptr<std::FILE> file(stdin, [](std::FILE*) {});
  if (path != "-") {
    std::FILE* const opened = std::fopen(path.c_str(), "rbe");
    if (opened == nullptr) input_file::cannot_read(name_);
    file.reset(opened, [](std::FILE* done) { std::fclose(done); });
    std::error_code unknown;
    const std::uintmax_t size = std::filesystem::file_size(path, unknown);
    if (!unknown) {
      size_ = size;
      plain_path_ = path;
    }
  }
  open([file, name = name_](std::span<char> buffer) -> std::size_t {
    if (std::feof(file.get()) != 0) return 0;
    const std::size_t given = std::fread(buffer.data(), 1, buffer.size(), file.get());
    if (std::ferror(file.get()) != 0) input_file::cannot_read(name);
    return given;
  });
}

InputFile::InputFile(std::string name, std::string_view bytes)
    : name_(std::move(name)), size_(bytes.size()) {
  open(source_of(bytes));
}

void InputFile::open(ByteSource stored) {
  start_from([stored = std::move(stored), taken = taken_](std::span<char> buffer) {
    const std::size_t given = stored(buffer);
    *taken += given;
    return given;
  });
  if (is_packed(start_) || input_file::is_tar_header(start_)) plain_path_.reset();
  if (is_packed(start_)) start_from(unpacked(start_, std::move(source_), name_));
  if (input_file::is_tar_header(start_)) open_tar();
}

void InputFile::start_from(ByteSource source) {
  start_.resize(input_file::kStart);
  start_.resize(source(start_));
  source_ = input_file::resumed(start_, std::move(source));
}

/// Members are held whole, since only the archive's end shows which there are.
void InputFile::open_tar() {
  Archive tar([this](std::span<char> buffer) { return read(buffer); },
              name_ + ": the tar archive is damaged or cut short");
  ArchiveMembers members;
  std::size_t files = 0;
  while (const std::optional<Archive::Member> member = tar.next()) {
    const auto path = std::filesystem::path(member->name).lexically_normal().relative_path();
    if (!member->is_file || path.filename().string().starts_with("._")) continue;  // macOS's own
    if (++files > 1 && path != "index.json" && path.extension() != ".bin") continue;
    const auto [place, is_new] = members.try_emplace(path.string());
    if (!is_new) fail(fmt::format("the tar archive holds {} twice", cited(place->first)));
    place->second = input_file::all_of([&](std::span<char> buffer) { return tar.read(buffer); });
  }
  while (read(start_) > 0) continue;  // The checksum of gzip or xz comes last.
  if (files == 0) fail("the file is a tar archive with no file in it");
  if (members.contains("index.json") && (files > 1 || extension_ == ".umb")) {
    // UMB gives a missing file a meaning.
    if (!tar.is_closed()) fail("the tar archive is cut short");
    members_ = std::move(members);
    start_.clear();
    source_ = [name = name_](std::span<char>) -> std::size_t {
      throw InputError(name + ": the file is a UMB model, which does not belong here");
    };
    return;
  }
  if (files > 1) {
    fail(extension_ == ".umb"
             ? "the archive has no index.json at its top, as a UMB model must"
             : "the file is a tar archive of several files; unpack it, and name one");
  }
  auto& [name, content] = *members.begin();
  if (std::filesystem::path(name).has_extension()) extension_ = lower_extension(name);
  start_from(input_file::resumed(std::move(content), source_of({})));
}

std::size_t InputFile::read(std::span<char> buffer) {
  Interruptible::check();
  return source_(buffer);
}

std::string InputFile::rest() {
  return input_file::all_of([this](std::span<char> buffer) { return read(buffer); });
}

double InputFile::progress() const {
  return *taken_ < size_ ? static_cast<double>(*taken_) / static_cast<double>(size_) : 1;
}

void InputFile::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", name_, cause));
}

}  // namespace rmdp
