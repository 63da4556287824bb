#include "instances/blueprint.hpp"

#include <fmt/format.h>

#include "rmdp/error.hpp"

namespace rmdp::instances {

Model to_model(const Blueprint& blueprint) {
  ModelBuilder builder(static_cast<Index>(blueprint.size()));
  for (Index state = 0; state < blueprint.size(); ++state) {
    for (const PlainRow& plain : blueprint[state]) {
      Row row{plain.reward, {}, plain.radius};
      row.transitions.reserve(plain.next.size());
      for (const auto& [next, mass] : plain.next) row.transitions.push_back({next, mass});
      builder.add(state, std::move(row));
    }
  }
  return builder.build();
}

void require(const std::string& family, const std::vector<Condition>& conditions) {
  for (const auto& [text, holds] : conditions) {
    if (!holds) throw InputError(fmt::format("{}: the construction needs {}", family, text));
  }
}

}  // namespace rmdp::instances
