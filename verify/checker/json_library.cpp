// The checker's only use of nlohmann-json. Its tree is never kept, since that would round numbers
// and keep only one value of a repeated key.
#include "json_library.hpp"

#include <map>
#include <nlohmann/json.hpp>
#include <vector>

namespace verify {
namespace {

// The library refuses a bare number that overflows its float type, so it gets the widest.
using Library = nlohmann::basic_json<std::map, std::vector, std::string, bool, long, unsigned long,
                                     long double>;

}  // namespace

std::optional<std::string> decoded_string(std::string_view token) {
  const Library value = Library::parse(token, nullptr, /*allow_exceptions=*/false);
  if (!value.is_string()) return std::nullopt;
  return value.get<std::string>();
}

bool overflows(std::string_view token) { return !Library::accept(token); }

std::string syntax_error(std::string_view document) {
  try {
    const auto keep_nothing = [](int, Library::parse_event_t, Library&) { return false; };
    const Library nothing = Library::parse(document, keep_nothing);
  } catch (const Library::exception& error) {
    // Without the error code before the message, or the copy of the input after it.
    const std::string message = error.what();
    const std::size_t start = message.find("] ") + 2;
    return message.substr(start, message.find("; last read") - start);
  }
  return "not JSON";
}

}  // namespace verify
