#include "rmdp/formats/text/archive.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>

#include <clocale>
#include <new>

namespace rmdp {

constexpr std::size_t kArchiveChunk = 1 << 16;

Archive::Archive(std::string place)
    : place_(std::move(place)), reader_(archive_read_new(), archive_read_free) {
  if (!reader_) throw std::bad_alloc();
}

Archive::Archive(ByteSource source, std::string place) : Archive(std::move(place)) {
  source_ = std::move(source);
  chunk_.resize(kArchiveChunk);
  const auto supply = [](archive*, void* data, const void** bytes) -> la_ssize_t {
    Archive& self = *static_cast<Archive*>(data);
    try {
      const std::size_t count = self.source_(self.chunk_);
      self.taken_ += count;
      *bytes = self.chunk_.data();
      return static_cast<la_ssize_t>(count);
    } catch (...) {
      self.source_fault_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  };
  archive_read_support_format_tar(reader_.get());
  if (archive_read_open(reader_.get(), this, nullptr, supply, nullptr) != ARCHIVE_OK) fail();
}

Archive::Archive(const std::optional<std::filesystem::path>& file, std::string_view bytes,
                 std::string place)
    : Archive(std::move(place)) {
  // This reader goes by the directory at the archive's end, so it notices a cut between members.
  archive_read_support_format_zip_seekable(reader_.get());
  const int status = file ? archive_read_open_filename(reader_.get(), file->c_str(), kArchiveChunk)
                          : archive_read_open_memory(reader_.get(), bytes.data(), bytes.size());
  if (status != ARCHIVE_OK) fail();
}

std::optional<Archive::Member> Archive::next() {
  // libarchive spells names in the thread's locale, and fails where that lacks a character.
  static const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  const locale_t former = uselocale(utf8);
  archive_entry* entry = nullptr;
  const int status = archive_read_next_header(reader_.get(), &entry);
  const char* const name = status == ARCHIVE_OK ? archive_entry_pathname(entry) : nullptr;
  uselocale(former);
  if (status == ARCHIVE_EOF && !source_fault_) return std::nullopt;
  if (name == nullptr) fail();
  ++members_;
  return Member{
      name, archive_entry_filetype(entry) == AE_IFREG && archive_entry_hardlink(entry) == nullptr};
}

std::size_t Archive::read(std::span<char> buffer) {
  if (!source_) require_bounded_memory();
  const la_ssize_t count = archive_read_data(reader_.get(), buffer.data(), buffer.size());
  if (count < 0) fail();
  given_ += static_cast<std::size_t>(count);
  // The holes of a sparse member would escape the limit on what a file unpacks to.
  if (source_ && given_ > taken_) fail("a member is sparse; unpack it first");
  return static_cast<std::size_t>(count);
}

bool Archive::is_closed() const {
  return taken_ > static_cast<std::size_t>(archive_read_header_position(reader_.get()));
}

bool Archive::has_failed() const { return archive_error_string(reader_.get()) != nullptr; }

/// The other methods of zip take as much memory as the file asks for.
void Archive::require_bounded_memory() const {
  const std::string_view format = archive_format_name(reader_.get());
  for (const std::string_view method : {"(uncompressed)", "(deflation)", "(bzip)"}) {
    if (format.ends_with(method)) return;
  }
  fail("its method of compression is not read; save it with numpy.savez_compressed");
}

void Archive::fail(const char* cause) const {
  if (source_fault_) std::rethrow_exception(source_fault_);
  if (cause == nullptr) cause = archive_error_string(reader_.get());
  std::string_view text = cause != nullptr ? cause : "the data is damaged";
  if (text.ends_with('\n')) text.remove_suffix(1);
  throw ArchiveError(fmt::format("{}: {}", place_, text));
}

}  // namespace rmdp
