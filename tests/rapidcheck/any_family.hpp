// Draws the options of gen::model, within a property.
#pragma once

#include "rmdp/rapidcheck.hpp"

namespace rmdp::test {

inline bool one_in(std::size_t n, const char* name) {
  return *rc::gen::weightedElement<bool>({{n - 1, false}, {1, true}}).as(name);
}

inline ModelFamily any_family() {
  ModelFamily family;
  family.most_states = *rc::gen::element<Index>(8, 8, 5, 3, 1).as("most_states");
  family.most_actions = *rc::gen::element<Index>(3, 3, 4, 2, 1).as("most_actions");
  family.unichain = one_in(5, "unichain");
  family.well_scaled = one_in(3, "well_scaled");
  if (one_in(4, "a fixed radius")) {
    family.radius = *rc::gen::element(Rational(0), Rational(1, 3), Rational(3, 5)).as("radius");
  }
  family.one_radius = one_in(4, "one_radius");
  family.support = one_in(2, "nominal support") ? Support::nominal : Support::full;
  family.any_rewards = one_in(3, "any_rewards");
  family.transition_rewards = one_in(3, "transition_rewards");
  family.uneven_actions = one_in(2, "uneven_actions");
  family.intervals = one_in(3, "intervals");
  family.proper = one_in(8, "proper");
  if (one_in(4, "labels")) family.labels = {{"goal", {0, 4}}};
  return family;
}

}  // namespace rmdp::test
