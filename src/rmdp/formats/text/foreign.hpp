// Formats that are not read, each known by name and with a way to one that is.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace rmdp {

/// "the file is …; save it as …", if this start of a file has a binary format's signature.
/// The extension, in lower case, only tells apart the formats that share one.
std::optional<std::string> foreign_binary(std::string_view start, std::string_view extension);

/// "the file may be …", for any format, by its start or its extension. The signs are
/// loose, so this is only a hint to put after a reader's own error.
std::optional<std::string> foreign_model(std::string_view start, std::string_view extension);

}  // namespace rmdp
