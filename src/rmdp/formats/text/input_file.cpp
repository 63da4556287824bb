#include "rmdp/formats/text/input_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cstdio>
#include <optional>
#include <system_error>

#include "rmdp/error.hpp"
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

std::optional<std::size_t> member_size(std::string_view header) {
  std::string_view digits = header.substr(124, 12);
  digits.remove_prefix(std::min(digits.find_first_not_of(' '), digits.size()));
  std::size_t size = 0;
  const auto [stop, error] = std::from_chars(digits.data(), digits.data() + digits.size(), size, 8);
  return error == std::errc() ? std::optional(size) : std::nullopt;
}

/// A name too long for its header stands in a member before it: alone, or among pax's records.
std::string long_name_in(const std::string& member, char kind) {
  if (kind == 'L') return member.substr(0, member.find('\0'));
  constexpr std::string_view kRecord = " path=";
  const std::size_t at = kind == 'x' ? member.find(kRecord) : std::string::npos;
  if (at == std::string::npos) return "";
  const std::string name = member.substr(at + kRecord.size());
  return name.substr(0, name.find('\n'));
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
  if (input_file::is_tar_header(start_)) open_only_member();
}

void InputFile::start_from(ByteSource source) {
  start_.resize(input_file::kStart);
  start_.resize(source(start_));
  source_ = input_file::resumed(start_, std::move(source));
}

std::string InputFile::take(std::size_t bytes) {
  std::string taken;
  for (bool more = true; more && taken.size() < bytes;) {
    const std::size_t before = taken.size();
    const std::size_t wanted = std::min(input_file::kChunk, bytes - before);
    taken.resize(before + wanted);
    const std::size_t given = read(std::span(taken).subspan(before));
    taken.resize(before + given);
    more = given == wanted;
  }
  return taken;
}

/// The member is held whole, since only the archive's end shows that there is no other.
void InputFile::open_only_member() {
  using namespace input_file;
  std::optional<std::string> content;
  std::string long_name;
  for (std::string header = take(kTarBlock); is_tar_header(header); header = take(kTarBlock)) {
    const std::optional<std::size_t> size = member_size(header);
    std::string member = take(size.value_or(0));
    if (member.size() != size) fail("the tar archive is damaged or cut short");
    take(-*size % kTarBlock);
    const std::filesystem::path path =
        !long_name.empty() ? long_name
                           : header.substr(0, std::min<std::size_t>(header.find('\0'), 100));
    long_name = long_name_in(member, header[156]);
    const bool is_file = header[156] == '0' || header[156] == '\0';
    if (!is_file || path.filename().string().starts_with("._")) continue;  // macOS adds those
    if (content) fail("the file is a tar archive of several files; unpack it, and name one");
    content = std::move(member);
    if (path.has_extension()) extension_ = lower_extension(path);
  }
  while (!take(kChunk).empty()) continue;  // The checksum comes last.
  if (!content) fail("the file is a tar archive with no file in it");
  start_from(resumed(std::move(*content), source_of({})));
}

std::size_t InputFile::read(std::span<char> buffer) {
  Interruptible::check();
  return source_(buffer);
}

std::string InputFile::rest() { return take(SIZE_MAX); }

double InputFile::progress() const {
  return *taken_ < size_ ? static_cast<double>(*taken_) / static_cast<double>(size_) : 1;
}

void InputFile::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", name_, cause));
}

}  // namespace rmdp
