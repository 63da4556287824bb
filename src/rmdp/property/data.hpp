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

struct ModelFamily;

/// The question on every model of this family, which gains the property's labels. A threshold only
/// sets the aims. Throws InputError unless each set is one label, or a negated one before U.
Problem generated_problem(const Property& property, ModelFamily& family);

/// Gives the family this label, unless it has it: for every fifth state, from 0 for its first label
/// and from 1 for its second. Returns those states.
std::vector<Index> generated_label(const std::string& name, ModelFamily& family);

}  // namespace rmdp
