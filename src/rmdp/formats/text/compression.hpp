// gzip and xz, unpacked as they are read. Each stream's checksum is tested as its end is reached,
// so a damaged or cut file is refused. libarchive's own filters would not do: they test neither
// gzip's checksum nor its length, and put no limit on the memory that xz asks for.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace rmdp {

/// Fills the buffer, or as much of it as there are bytes left, and returns how many it gave.
using ByteSource = std::function<std::size_t(std::span<char>)>;

/// Whether a file that starts so is packed with gzip or xz.
bool is_packed(std::string_view start);

/// The content of such a file, which `packed` gives from its start. Faults are InputErrors that
/// open with `name`.
ByteSource unpacked(std::string_view start, ByteSource packed, std::string name);

}  // namespace rmdp
