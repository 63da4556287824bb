// What a Property holds, for the readers that make one and the reports that show one.
#pragma once

#include "rmdp/property.hpp"
#include "rmdp/property/evaluator.hpp"
#include "rmdp/property/query.hpp"

namespace rmdp {

struct PropertyData {
  std::string text;
  std::shared_ptr<const property::Scope> scope;
  std::optional<property::Query> query = std::nullopt;  ///< Empty if it is refused.
  std::string refusal = {};

  static const PropertyData& of(const Property& property) { return *property.data_; }
  static Property to_property(PropertyData data) {
    return Property(std::make_shared<const PropertyData>(std::move(data)));
  }
};

/// The sets of a question as the user wrote them; empty where that is not known.
struct SetNames {
  std::string target = {};  ///< The set to reach, arrive at, stay in or occupy.
  std::string avoid = {};
  std::string until = {};
};

SetNames set_names(const Property& property);

}  // namespace rmdp
