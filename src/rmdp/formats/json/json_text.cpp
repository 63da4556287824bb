#include "rmdp/formats/json/json_text.hpp"

#include <fmt/format.h>

namespace rmdp {

std::string json_string(std::string_view text) {
  std::string result = "\"";
  for (const char c : text) {
    if ((c & 0xE0) == 0) {
      result += fmt::format("\\u{:04x}", static_cast<int>(c));
      continue;
    }
    if (c == '"' || c == '\\') result += '\\';
    result += c;
  }
  result += '"';
  return result;
}

std::string json_label(const Label& label) {
  const auto* const name = std::get_if<std::string>(&label);
  return name != nullptr ? json_string(*name) : to_string(label);
}

}  // namespace rmdp
