// A JSON tree that keeps the text of its numbers, and in which each node can name its place.
#pragma once

#include <gmpxx.h>

#include <list>
#include <set>
#include <stdexcept>
#include <string>

namespace verify {

/// The exit statuses of rmdp-verify.
enum class Status { accepted = 0, rejected = 1, malformed = 2, undecided = 3 };

struct Failure : std::runtime_error {
  Failure(Status why, const std::string& message) : std::runtime_error(message), status(why) {}
  Status status;
};

struct Json {
  enum class Kind { null, boolean, number, string, list, object };

  /// Parses a document. `file` names it in messages.
  Json(const std::string& document, std::string file);
  explicit Json(const Json* owner) : parent(owner) {}
  Json(const Json&) = delete;

  [[noreturn]] void fail(const std::string& cause, Status status = Status::malformed) const;
  /// The items of a list or an object; fails if this is not of that kind.
  const std::list<Json>& items(Kind expected) const;
  const Json* find(const std::string& name) const;   ///< Null if the key is absent.
  const Json* given(const std::string& name) const;  ///< Also null if its value is null.
  const Json& at(const std::string& name) const;
  void allow_keys(const std::set<std::string>& names) const;
  const std::string& one_of(const std::set<std::string>& words) const;
  const std::string& label() const;  ///< The text of a string or an integer.
  mpq_class number() const;          ///< A decimal or a fraction, exactly.

  Kind kind = Kind::null;
  std::string text;
  std::string key;  ///< Its key or position in the parent; at the root, the file's name.
  std::list<Json> children;
  const Json* parent = nullptr;
  const Json* root = parent ? parent->root : this;
  mutable int huge = 0;  ///< At the root, how many numbers with a large exponent were read.
};

bool is_integer(const std::string& text);
/// Quotes text for a message, cut short and without control characters.
std::string quote(const std::string& text);
/// Gives up (undecided) on a sum of `terms` whose denominator has outgrown any honest input.
void limit_size(const mpq_class& sum, std::size_t terms = 1);

}  // namespace verify
