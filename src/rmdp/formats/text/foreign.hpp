// Formats that are not read, each known by name and with a way to one that is.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace rmdp {

/// "the file is …; save it as …", if this start of a file shows a binary format.
std::optional<std::string> foreign_binary(std::string_view start);

/// The same for any format, by its start or its extension in lower case. The signs are loose, so
/// ask only about a model that has been refused.
std::optional<std::string> foreign_model(std::string_view start, std::string_view extension);

}  // namespace rmdp
