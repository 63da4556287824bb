// Questions as PRISM and Storm write them, with PRISM's meaning; docs/reference/properties.md has
// the language. Whatever lies outside it is refused by name, with its column.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rmdp/io.hpp"
#include "rmdp/model.hpp"
#include "rmdp/solve.hpp"

namespace rmdp {

struct PropertyData;

/// Such as `Pmax=? [F<=10 "goal"]`. Immutable, and cheap to copy.
class Property {
 public:
  /// `constants` gives values to names, as in "k=10,p=0.5". Throws InputError.
  explicit Property(std::string_view text, std::string_view constants = {});

  [[nodiscard]] const std::string& text() const;

  /// The question on this model, for this policy or for the best one. Throws InputError.
  [[nodiscard]] Problem problem(const Model& model,
                                std::optional<Policy> policy = std::nullopt) const;

  /// How to read this model's file so that it has the rewards that the property counts. A reward
  /// structure that `options` names is kept.
  [[nodiscard]] ReadOptions read_options(const std::filesystem::path& model,
                                         ReadOptions options = {}) const;

 private:
  friend struct PropertyData;
  explicit Property(std::shared_ptr<const PropertyData> data) : data_(std::move(data)) {}

  std::shared_ptr<const PropertyData> data_;
};

/// Those of a .props file, in order; "-" is standard input. One that is refused is listed too, and
/// its problem() throws the cause. Throws InputError if the file cannot be read, or holds none.
std::vector<Property> read_properties(const std::filesystem::path& path,
                                      std::string_view constants = {});

}  // namespace rmdp
