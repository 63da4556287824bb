#include "properties/paper/both_sides.hpp"

#include "properties/frame/dual_operator.hpp"
#include "properties/frame/referee.hpp"
#include "properties/paper/handful.hpp"

namespace rmdp::properties {

bool both_sides_matter(const Model& model, const std::vector<Rational>& h) {
  if (model.states() < 3 || !is_tiny(model)) return false;
  const std::vector<Rational> image = dual_operator(model, h);
  return image != dual_operator(model.with_radius(0), h) &&
         image != dual_operator(model, h, {.policy = uniform_policy(model)});
}

}  // namespace rmdp::properties
