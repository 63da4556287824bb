// Names as JSON text, for the writers.
#pragma once

#include <string>
#include <string_view>

#include "rmdp/model.hpp"

namespace rmdp {

/// In quotes, and escaped.
std::string json_string(std::string_view text);

/// An integer or a string, as the label is.
std::string json_label(const Label& label);

inline std::string name_of(Support support) {
  return support == Support::full ? "full" : "nominal";
}

inline std::string json_support(Support support) { return json_string(name_of(support)); }

}  // namespace rmdp
