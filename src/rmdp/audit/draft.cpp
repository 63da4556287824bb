#include "rmdp/audit/draft.hpp"

#include "rmdp/ambiguity/closable.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/structure.hpp"

namespace rmdp::auditing {
namespace {

std::vector<Index> among(std::vector<Index> states, const Model& model) {
  const bool lost = std::erase_if(states, [&](Index s) { return s >= model.states(); }) > 0;
  if (lost && states.empty()) states.push_back(model.states() - 1);
  return states;
}

/// One number is judged for this state alone, and in a set the answer would be plain.
Index last_unlabelled(const Model& model, const ModelFamily& family) {
  std::vector<bool> labelled(model.states());
  for (const auto& [name, states] : family.labels) {
    for (const Index s : among(states, model)) labelled[s] = true;
  }
  for (Index s = model.states(); s-- > 0;) {
    if (!labelled[s]) return s;
  }
  return model.states() - 1;
}

Row as_intervals(Row row) {
  for (Transition& move : row.transitions) {
    move.interval = {std::max<Rational>(move.probability - row.radius, 0),
                     std::min<Rational>(move.probability + row.radius, 1)};
  }
  row.radius = 0;
  return row;
}

bool always_comes_to_first_state(const Model& model) {
  const ClosureRules rules = closable_sets(model, ClosureRules::Need::some_rule);
  Core core(rules);
  core.remove(0);
  return core.empty();
}

}  // namespace

Model to_model(const Draft& draft, const ModelFamily& family) {
  ModelBuilder builder(static_cast<Index>(draft.size()), family.set);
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

Model presented(const Model& model, const ModelFamily& family) {
  if (!family.intervals && family.labels.empty()) return model;
  ModelBuilder builder(model.states(), family.set);
  for (Index s = 0; s < model.states(); ++s) {
    for (Index a = 0; a < model.actions(s); ++a) {
      builder.add(s, family.intervals ? as_intervals(model.row(s, a)) : model.row(s, a));
    }
  }
  for (const auto& [name, states] : family.labels) builder.label(name, among(states, model));
  if (!family.labels.empty() && !family.labels.contains("init"))
    builder.label("init", {last_unlabelled(model, family)});
  return builder.build().with_support(family.support);
}

Problem within(const Model& model, Problem problem) {
  for_each_set(problem, [&](std::string_view /*key*/, std::vector<Index>& states) {
    states = among(std::move(states), model);
  });
  return problem;
}

bool has_family_structure(const Model& model, const ModelFamily& family) {
  if (!family.unichain && !family.proper) return true;
  const Model shown = presented(model, family);
  if (family.proper) return always_comes_to_first_state(shown);  // Then it is unichain too.
  return test_unichain(shown).verdict == Unichain::Verdict::holds;
}

}  // namespace rmdp::auditing
