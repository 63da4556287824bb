#include "rmdp/formats/umb/umb_archive.hpp"

#include <fmt/format.h>

#include <bit>
#include <map>

#include "rmdp/error.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/unicode.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::umb {
namespace umb_archive {
namespace {

bool is_text(std::string_view bytes) {
  while (!bytes.empty()) {
    const std::optional<Character> first = first_character_of(bytes);
    if (!first || first->code == 0) return false;
    bytes.remove_prefix(first->bytes);
  }
  return true;
}

}  // namespace
}  // namespace umb_archive

Type::Type(const Json& type) : name(type.at("type").text()) {
  static const std::map<std::string_view, std::size_t> usual_bits = {{"bool", 1},
                                                                     {"int", 64},
                                                                     {"uint", 64},
                                                                     {"double", 64},
                                                                     {"int-interval", 128},
                                                                     {"uint-interval", 128},
                                                                     {"string", 64},
                                                                     {"rational", 128},
                                                                     {"double-interval", 128},
                                                                     {"rational-interval", 256}};
  const auto usual = usual_bits.find(name);
  if (usual == usual_bits.end()) type.fail(fmt::format("the type {} is not known", cited(name)));
  const Json* const size = member(type, "size");
  bits = size != nullptr ? whole_number(*size, limits::kUmbValueBits) : usual->second;
}

const Json* member(const Json& object, std::string_view key) {
  const Json* const found = object.find(key);
  return found != nullptr && found->kind() != JsonKind::null ? found : nullptr;
}

std::size_t whole_number(const Json& number, std::size_t most) {
  const std::optional<std::int64_t> value = spelt_integer(number.text());
  if (!value || *value < 0 || static_cast<std::size_t>(*value) > most) {
    number.fail(fmt::format("expected a whole number up to the limit of {}, not {}", most,
                            cited(number.text())));
  }
  return static_cast<std::size_t>(*value);
}

Files::Files(InputFile& archive)
    : name_(archive.name()),
      stored_bytes_(archive.stored_bytes()),
      members_(archive.take_members()),
      index_([&] {
        const std::string_view text = bytes("index.json");
        if (text.size() > limits::kToken)
          fail("index.json", fmt::format("it is past the limit of {} bytes", limits::kToken));
        return Json::parse(text, name_ + ": index.json");
      }()) {}

std::string_view Files::bytes(std::string_view file) const {
  const auto found = members_.find(file);
  return found == members_.end() ? std::string_view() : found->second;
}

std::string Files::take(std::string_view file) {
  const auto found = members_.find(file);
  return found == members_.end() ? std::string() : std::move(members_.extract(found).mapped());
}

Items Files::items(std::string file, std::size_t count, std::size_t width) const {
  const std::string_view content = bytes(file);
  if (has(file) && content.size() != count * width) {
    fail(file, fmt::format("it has {}, but the index calls for {} of {} each",
                           counted(content.size(), "byte"), counted(count, "item"),
                           counted(width, "byte")));
  }
  return {std::move(file), content, width};
}

Ranges Files::ranges(std::string file, std::size_t count, std::size_t total) const {
  Items starts = items(std::move(file), count + 1, 8);
  if (starts.is_absent()) {
    if (count == total) return {std::move(starts)};
    fail(starts.file, fmt::format("it is missing, but the index has {} to share among {}",
                                  counted(total, "item"), count));
  }
  for (std::size_t i = 0; i < count; ++i) {
    if (starts.word(i + 1) < starts.word(i))
      fail(starts.file, fmt::format("offset {} is less than the one before it", i + 1));
  }
  if (starts.word(0) != 0 || starts.word(count) != total) {
    fail(starts.file, fmt::format("the offsets must run from 0 to {}, not from {} to {}", total,
                                  starts.word(0), starts.word(count)));
  }
  return {std::move(starts)};
}

std::vector<Index> Files::ones(const std::string& file, std::size_t count) const {
  const Items words = items(file, (count + 63) / 64, 8);
  std::vector<Index> found;
  for (std::size_t i = 0; i < words.bytes.size() / 8; ++i) {
    for (std::uint64_t word = words.word(i); word != 0; word &= word - 1) {
      const std::size_t position = 64 * i + static_cast<std::size_t>(std::countr_zero(word));
      if (position < count) found.push_back(static_cast<Index>(position));
    }
  }
  return found;
}

std::vector<std::string_view> Files::strings(const std::string& folder, std::size_t count) const {
  const std::string mapping = folder + "/string-mapping.bin";
  const std::string file = folder + "/strings.bin";
  if (has(mapping) != has(file)) fail(has(file) ? mapping : file, "it is missing");
  if (!has(file)) return {};
  const std::string_view all = bytes(file);
  const Ranges places = ranges(mapping, count, all.size());
  std::vector<std::string_view> texts(count);
  for (std::size_t i = 0; i < count; ++i) {
    texts[i] = all.substr(places.start(i), places.start(i + 1) - places.start(i));
    if (!umb_archive::is_text(texts[i]))
      fail(file, fmt::format("string {} is not text in UTF-8", i));
  }
  return texts;
}

std::size_t Files::most_unpacked_bits() const {
  return limits::kUnpackedEntries + limits::kUmbBitsPerByte * stored_bytes_;
}

std::size_t Files::most_unpacked_text() const {
  return limits::kUnpackedBytes + limits::kUnpackedRatio * stored_bytes_;
}

std::string Files::message(std::string_view file, std::string_view cause) const {
  return fmt::format("{}: {}: {}", name_, without_controls(std::string(file)), cause);
}

void Files::fail(std::string_view file, std::string_view cause) const {
  throw InputError(message(file, cause));
}

}  // namespace rmdp::umb
