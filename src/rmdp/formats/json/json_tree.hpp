// A small JSON document as a tree: answers, policies, saved counterexamples. Numbers keep their
// text, a repeated key is an error, and every complaint names the file and the line.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "rmdp/formats/json/json_reader.hpp"
#include "rmdp/model.hpp"

namespace rmdp {

/// Each accessor throws an InputError if the value is of another kind. A document serves one
/// thread.
class Json {
 public:
  static Json read(const std::filesystem::path& path);
  static Json parse(std::string_view text, std::string name = "JSON text");
  static Json read(TextInput& input);

  [[nodiscard]] JsonKind kind() const { return kind_; }
  [[nodiscard]] std::size_t line() const { return line_; }
  /// The key under which an object holds this value.
  [[nodiscard]] const std::string& key() const { return key_; }
  /// A string's content, or a number as written.
  [[nodiscard]] const std::string& text() const;
  /// A number, or a string with a decimal or a fraction.
  [[nodiscard]] Rational number() const;
  /// Counts copies of a number made from this value against the document's limit on long numbers.
  void charge(const Rational& x, std::size_t copies = 1) const;
  [[nodiscard]] Label label() const;
  /// Of a list.
  [[nodiscard]] const std::vector<Json>& items() const;
  /// Of an object, in the document's order.
  [[nodiscard]] const std::vector<Json>& members() const;
  /// Null if the object has no such key.
  [[nodiscard]] const Json* find(std::string_view key) const;
  [[nodiscard]] const Json& at(std::string_view key) const;
  /// Refuses any other key, and suggests the nearest of these.
  void allow_only(const std::vector<std::string_view>& keys) const;

  /// The value as JSON text, numbers unchanged: parse_model takes an embedded model this way.
  [[nodiscard]] std::string dump() const;
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  struct Source;

  Json(JsonReader& reader, std::shared_ptr<Source> file, std::string key);
  void require(bool fits, std::string_view wanted) const;

  JsonKind kind_;
  std::size_t line_;
  std::shared_ptr<Source> file_;
  std::string key_;
  std::string text_;
  std::vector<Json> children_;
};

}  // namespace rmdp
