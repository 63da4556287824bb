// A .npy file's header: a magic string, a version, a length, and a Python dictionary with exactly
// the keys 'descr', 'fortran_order' and 'shape'.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <set>

#include "rmdp/formats/arrays/npy.hpp"
#include "rmdp/interrupt.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace {

/// Takes the next token of a Python literal: a string with its quotes, a word, or one character.
std::string_view python_token(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  const bool quoted = text.starts_with('\'') || text.starts_with('"');
  const std::size_t end =
      quoted ? text.find(text.front(), 1) + 1 : text.find_first_of(" \t\r\n{}()[]:,");
  const std::string_view token = text.substr(0, std::max<std::size_t>(end, 1));
  text.remove_prefix(token.size());
  return token;
}

std::string_view python_string(std::string_view token) {
  const bool quoted = token.size() >= 2 && (token.front() == '\'' || token.front() == '"');
  return quoted ? token.substr(1, token.size() - 2) : std::string_view();
}

/// Takes a tuple of lengths, if that is what comes. Python 2 ends each with an L.
bool take_shape(std::string_view& text, Shape& shape) {
  if (python_token(text) != "(") return false;
  for (std::string_view token = python_token(text); token != ")"; token = python_token(text)) {
    if (token.ends_with('L')) token.remove_suffix(1);
    const char* const end = token.data() + token.size();
    const auto [stop, error] = std::from_chars(token.data(), end, shape.emplace_back());
    if (error != std::errc() || stop != end || shape.size() > limits::kNesting) return false;
    if (token = python_token(text); token != ",") return token == ")";
  }
  return true;
}

}  // namespace

NpyReader::NpyReader(std::string name, ByteSource source)
    : ArrayReader(std::move(name)), source_(std::move(source)) {
  std::string start(8, '\0');
  if (source_(start) != start.size() || !has_npy_magic(start)) fail("this is not a .npy array");
  const int version = static_cast<unsigned char>(start[6]);
  if (version < 1 || version > 3) fail(fmt::format("version {} of .npy is not known", version));
  const std::string digits = take(version == 1 ? 2 : 4, "the header");
  std::size_t length = 0;
  for (std::size_t i = digits.size(); i-- > 0;) {
    length = length << 8 | static_cast<unsigned char>(digits[i]);
  }
  if (length > limits::kToken) {
    fail(fmt::format("the header is past the limit of {} bytes", limits::kToken));
  }
  read_header(take(length, "the header"));
  for (const std::size_t axis : shape_) {
    if (axis != 0 && size_ > limits::kArrayBytes / width_ / axis) {
      fail(fmt::format("an array of shape {} is past the limit of {} bytes", shown_shape(shape_),
                       limits::kArrayBytes));
    }
    size_ *= axis;
  }
}

void NpyReader::read_header(std::string_view header) {
  const auto require = [&](bool sound) {
    if (!sound) fail("the header is no dictionary of 'descr', 'fortran_order' and 'shape'");
  };
  require(python_token(header) == "{");
  std::set<std::string_view> seen;
  for (std::string_view token = python_token(header); token != "}";) {
    const std::string_view key = python_string(token);
    require(seen.insert(key).second && python_token(header) == ":");
    if (key == "shape") {
      require(take_shape(header, shape_));
    } else if (token = python_token(header); key == "descr") {
      if (token == "[") fail("a structured array is not read; save each field as its own array");
      set_type(python_string(token));
    } else {
      require(key == "fortran_order" && (token == "True" || token == "False"));
      fortran_order_ = token == "True";
    }
    token = python_token(header);
    require(token == "," || token == "}");
    if (token == ",") token = python_token(header);
  }
  require(seen.size() == 3 && python_token(header).empty());
}

void NpyReader::set_type(std::string_view descr) {
  std::string_view type = descr;
  big_endian_ =
      type.starts_with('>') || (!type.starts_with('<') && std::endian::native == std::endian::big);
  if (type.find_first_of("<>|=") == 0) type.remove_prefix(1);
  constexpr std::string_view kRead[] = {"b1", "i1", "i2", "i4", "i8", "u1",
                                        "u2", "u4", "u8", "f2", "f4", "f8"};
  if (std::find(std::begin(kRead), std::end(kRead), type) != std::end(kRead)) {
    kind_ = type[0];
    width_ = static_cast<std::size_t>(type[1] - '0');
  } else if (type.starts_with('O')) {
    fail(
        "an object array holds pickled Python objects, such as sparse matrices, and is not read; "
        "save a dense array of numbers");
  } else {
    const std::string_view what = type.starts_with('c')           ? "complex numbers"
                                  : type.starts_with('f')         ? "long doubles"
                                  : type.find_first_of("SU") == 0 ? "strings"
                                                                  : "these entries";
    fail(fmt::format("{} (dtype {}) are not read; save float64, float32, float16 or integers", what,
                     cited(descr)));
  }
}

std::string NpyReader::take(std::size_t bytes, std::string_view part) {
  Interruptible::check();
  std::string taken(bytes, '\0');
  if (source_(taken) != bytes) fail(fmt::format("the file ends within {}", part));
  return taken;
}

}  // namespace rmdp
