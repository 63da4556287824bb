#include "rmdp/formats/arrays/npz_archive.hpp"

#include <fmt/format.h>
#include <zip.h>

#include <algorithm>

#include "rmdp/error.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {

bool is_npz(const InputFile& file) {
  const std::string_view start = file.start();
  return file.extension() == ".npz" ||
         (start.starts_with("PK\3\4") && start.substr(0, 300).find(".npy") != start.npos);
}

NpzArchive::NpzArchive(InputFile& file) : name_(file.name()) {
  zip_error_t error;
  zip_error_init(&error);
  const std::unique_ptr<zip_error_t, void (*)(zip_error_t*)> frees_error(&error, zip_error_fini);
  if (!file.plain_path()) bytes_ = file.rest();
  zip_source_t* const source =
      file.plain_path() ? zip_source_file_create(file.plain_path()->c_str(), 0, -1, &error)
                        : zip_source_buffer_create(bytes_.data(), bytes_.size(), 0, &error);
  zip_t* const opened =
      source != nullptr ? zip_open_from_source(source, ZIP_RDONLY, &error) : nullptr;
  if (opened == nullptr) {
    zip_source_free(source);
    fail(fmt::format("cannot read as a .npz archive: {}", zip_error_strerror(&error)));
  }
  zip_.reset(opened, zip_discard);
  for (zip_int64_t i = 0; i < zip_get_num_entries(opened, 0); ++i) {
    const char* const stored = zip_get_name(opened, static_cast<zip_uint64_t>(i), 0);
    std::string& name = names_.emplace_back(stored != nullptr ? stored : "");
    if (name.ends_with(".npy")) name.resize(name.size() - 4);
  }
}

std::optional<std::size_t> NpzArchive::find(const std::vector<std::string_view>& names) const {
  for (const std::string_view name : names) {
    const auto found = std::find(names_.begin(), names_.end(), name);
    if (found == names_.end()) continue;
    if (std::count(found, names_.end(), name) > 1) fail("two arrays are called " + cited(name));
    return static_cast<std::size_t>(found - names_.begin());
  }
  return std::nullopt;
}

NpyReader NpzArchive::open(std::size_t array) {
  const std::string place = "array " + cited(names_[array]);
  zip_file_t* const opened = zip_fopen_index(zip_.get(), array, 0);
  if (opened == nullptr) fail(fmt::format("{}: {}", place, zip_strerror(zip_.get())));
  const std::shared_ptr<zip_file_t> file(opened, zip_fclose);
  return {fmt::format("{}: {}", name_, place), [this, file, place](std::span<char> buffer) {
            std::size_t given = 0;
            while (given < buffer.size()) {
              const zip_int64_t read = zip_fread(file.get(), &buffer[given], buffer.size() - given);
              if (read < 0) fail(fmt::format("{}: {}", place, zip_file_strerror(file.get())));
              if (read == 0) break;
              given += static_cast<std::size_t>(read);
            }
            return given;
          }};
}

void NpzArchive::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", name_, cause));
}

}  // namespace rmdp
