// What the JSON parser leaves to nlohmann-json, because it is rare or intricate.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace verify {

/// The characters of a string, given with its quotes. Nothing if an escape or its UTF-8 is faulty.
std::optional<std::string> decoded_string(std::string_view token);

/// Whether a number, in JSON's syntax, overflows a long double.
bool overflows(std::string_view token);

/// The place and cause of a document's first fault in syntax.
std::string syntax_error(std::string_view document);

}  // namespace verify
