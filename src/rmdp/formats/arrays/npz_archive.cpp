#include "rmdp/formats/arrays/npz_archive.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rmdp/error.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {

bool is_npz(const InputFile& file) {
  const std::string_view start = file.start();
  return file.extension() == ".npz" ||
         (start.starts_with("PK\3\4") && start.substr(0, 300).find(".npy") != start.npos);
}

NpzArchive::NpzArchive(InputFile& file) : name_(file.name()), path_(file.plain_path()) {
  if (!path_) bytes_ = file.rest();
  const std::shared_ptr<Archive> zip = from_start();
  while (const std::optional<Archive::Member> member = zip->next()) {
    std::string& name = names_.emplace_back(member->name);
    if (name.ends_with(".npy")) name.resize(name.size() - 4);
  }
}

std::shared_ptr<Archive> NpzArchive::from_start() const {
  return std::make_shared<Archive>(path_, bytes_, name_ + ": cannot read as a .npz archive");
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
  // Going on from the last array, where that is possible, keeps a pass over all of them linear.
  if (last_.use_count() != 1 || last_->members() > array || last_->has_failed())
    last_ = from_start();
  const std::string place = fmt::format("{}: array {}", name_, cited(names_[array]));
  last_->set_place(place);
  while (last_->members() <= array) {
    if (!last_->next()) fail("the file changed while it was read");
  }
  try {
    return {place, [zip = last_](std::span<char> buffer) { return zip->read(buffer); }};
  } catch (const InputError&) {
    // A small array that cannot be read may be passed over, so its checksum must speak first.
    std::vector<char> rest(1 << 16);
    if (!last_->has_failed()) last_->read(rest);
    throw;
  }
}

void NpzArchive::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", name_, cause));
}

}  // namespace rmdp
