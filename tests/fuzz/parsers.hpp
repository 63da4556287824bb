// The parsers that are fuzzed, each with what must hold of whatever it accepts.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace rmdp::fuzz {

/// Gives the bytes to the parser that has a folder of this name in seeds/, through files in
/// `folder` where it needs them. A parser of several files finds a line "%%" between them. Throws
/// InputError for a refusal; any other exception is a fault.
void run_parser(const std::string& name, std::string_view bytes,
                const std::filesystem::path& folder);

}  // namespace rmdp::fuzz
