// A JSON tree that loses nothing and can say where a fault is. Numbers keep their text, a repeated
// key is refused, and each node knows its place in its file. Every fault is thrown as a Failure.
#pragma once

#include <gmpxx.h>

#include <list>
#include <set>
#include <string>

#include "failure.hpp"

namespace verify {

struct Json {
  enum class Kind { null, boolean, number, string, list, object };

  /// Where a document came from. The advice in a message depends on it.
  enum class Origin { file, argument };

  /// Parses a document. `name` names it in messages.
  Json(const std::string& document, std::string name, Origin from = Origin::file);
  /// An empty node under `owner`.
  explicit Json(const Json* owner) : parent(owner) {}
  /// Children point to their parent, so a node stays where it is.
  Json(const Json&) = delete;

  /// Throws a Failure that names the file, this node's place and the cause.
  [[noreturn]] void fail(const std::string& cause, Status status = Status::malformed) const;

  /// The items of a list or an object. Fails if this node is not of the expected kind.
  const std::list<Json>& items(Kind expected) const;

  /// The value of a key, or null if the key is absent.
  const Json* find(const std::string& name) const;
  /// The value of a key, or null if the key is absent or its value is JSON's null.
  const Json* given(const std::string& name) const;
  /// The value of a key that must be there.
  const Json& at(const std::string& name) const;
  /// Fails if this object has any other key.
  void allow_keys(const std::set<std::string>& names) const;

  /// The text, which must be one of these words.
  const std::string& one_of(const std::set<std::string>& words) const;
  /// True or false.
  bool flag() const;
  /// The text of a string or an integer.
  const std::string& label() const;
  /// A decimal or a fraction, exactly. It may be written bare or in a string.
  mpq_class number() const;

  Kind kind = Kind::null;
  std::string text;  ///< Of a boolean, a number or a string.
  std::string key;   ///< Its key or position in the parent. At the root, the file's name.
  std::list<Json> children;
  Origin origin = Origin::file;  ///< At the root, that of the document.
  const Json* parent = nullptr;
  const Json* root = parent ? parent->root : this;
  mutable int large_exponents = 0;  ///< At the root, how many number() has met in this file.
};

/// Whether the text is digits, with at most a minus sign before them.
bool is_integer(const std::string& text);

}  // namespace verify
