// A JSON tree that loses nothing and can say where a fault is. Numbers keep their text, a repeated
// key is refused, and each node knows its place in its file. Every fault is thrown as a Failure.
//
// A tree takes many times the memory of its text, so lists can be streamed instead. Their items
// then stay in the text, and `each_item` builds them one at a time.
#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <initializer_list>
#include <list>
#include <set>
#include <string>
#include <string_view>

#include "failure.hpp"

namespace verify {

struct Json {
  enum class Kind { null, boolean, number, string, list, object };

  /// Where a document came from. The advice in a message depends on it.
  enum class Origin { file, argument };

  /// With `streamed`, each list that is not inside another has no children. The document must then
  /// outlive the tree.
  enum class Lists { kept, streamed };

  /// Parses a document, and checks all its syntax. `name` names it in messages.
  Json(const std::string& document, std::string name, Origin from = Origin::file,
       Lists lists = Lists::kept);
  /// An empty node under `owner`.
  explicit Json(const Json* owner) : parent(owner) {}
  /// Children point to their parent, so a node stays where it is.
  Json(const Json&) = delete;

  /// Throws a Failure that names the file, this node's place and the cause.
  [[noreturn]] void fail(const std::string& cause, Status status = Status::malformed) const;

  /// The items of an object, or of a list that is not streamed. Fails if this node is not of the
  /// expected kind.
  const std::list<Json>& items(Kind expected) const;
  /// The number of items in a list, streamed or not. Fails if this node is no list.
  std::size_t length() const;
  /// Visits them in order. An item lasts only until its visit ends.
  void each_item(const std::function<void(const Json&)>& visit) const;

  /// The value of a key, or null if the key is absent.
  const Json* find(std::string_view name) const;
  /// The value of a key, or null if the key is absent or its value is JSON's null.
  const Json* given(std::string_view name) const;
  /// The value of a key that must be there.
  const Json& at(std::string_view name) const;
  /// Fails if this object has any other key.
  void allow_keys(std::initializer_list<std::string_view> names) const;

  /// The text, which must be one of these words.
  const std::string& one_of(const std::set<std::string>& words) const;
  /// True or false.
  bool flag() const;
  /// The text of a string or an integer.
  const std::string& label() const;
  /// A decimal or a fraction, exactly. It may be written bare or in a string.
  mpq_class number() const;
  /// A number, which must be whole and from 0 to `most`.
  std::size_t whole_number(std::size_t most) const;

  Kind kind = Kind::null;
  std::string text;  ///< Of a boolean, a number or a string.
  std::string key;   ///< Its key or position in the parent. At the root, the file's name.
  std::list<Json> children;
  std::string_view streamed_text;   ///< Of a streamed list, with its brackets. Otherwise empty.
  std::size_t streamed_length = 0;  ///< How many items that text has.
  Origin origin = Origin::file;     ///< At the root, that of the document.
  const Json* parent = nullptr;
  const Json* root = parent ? parent->root : this;
  mutable int large_exponents = 0;  ///< At the root, how many number() has met in this file.
};

/// The same as a == b, but quicker for texts as short as keys.
inline bool same_text(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, [](char x, char y) { return x == y; });
}

/// Whether the text is digits, with at most a minus sign before them.
bool is_integer(std::string_view text);

}  // namespace verify
