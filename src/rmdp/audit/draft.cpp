#include "rmdp/audit/draft.hpp"

#include "rmdp/structure.hpp"

namespace rmdp::auditing {

Model to_model(const Draft& draft, const ModelFamily& family) {
  ModelBuilder builder(static_cast<Index>(draft.size()));
  for (Index s = 0; s < draft.size(); ++s) {
    for (const Row& row : draft[s]) builder.add(s, row);
  }
  return builder.build().with_support(family.support);
}

Draft to_draft(const Model& model) {
  Draft draft(model.states());
  for (Index s = 0; s < model.states(); ++s) {
    for (Index a = 0; a < model.actions(s); ++a) draft[s].push_back(model.row(s, a));
  }
  return draft;
}

bool has_family_structure(const Model& model, const ModelFamily& family) {
  return !family.unichain || test_unichain(model).verdict == Unichain::Verdict::holds;
}

}  // namespace rmdp::auditing
