// Pieces of the messages that readers and reports give. Text from a file is shown short and
// printable.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace rmdp {

/// In single quotes, cut if long, and with '?' for control characters.
std::string cited(std::string_view text);

/// With A to Z as a to z.
std::string lower_case(std::string_view text);

/// "1 row", "2 rows".
std::string counted(std::size_t count, std::string_view noun);

/// The first dozen of `count` items with commas between, and how many more there are.
std::string listed(std::size_t count, const std::function<std::string(std::size_t)>& item);

/// The known word that a slip of the hand would turn into `word`; empty if there is none.
std::string_view nearest_word(std::string_view word, const std::vector<std::string_view>& known);

/// The complaint about a key that is none of those known.
std::string unknown_key(std::string_view key, const std::vector<std::string_view>& known);

}  // namespace rmdp
