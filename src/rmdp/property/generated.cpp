// A property on generated models. Each model cuts the family's labels and the problem's sets to its
// own states in the same way. So the two agree on every model, provided that each set is a label.
#include "rmdp/audit.hpp"
#include "rmdp/error.hpp"
#include "rmdp/property/data.hpp"

namespace rmdp {
namespace property::generated {
namespace {

void add_label(const Expression& set, bool negated, ModelFamily& family) {
  const std::vector<Term>& terms = set.terms;
  if (negated && set.text == "true") return;
  if (terms[0].token.kind != Token::Kind::label || terms.size() != (negated ? 2 : 1) ||
      (negated && !terms[1].token.is("!"))) {
    set.place.fail("on generated models each set is one label, as in F \"a\" or !\"b\" U \"a\"");
  }
  generated_label(terms[0].token.name(), family);
}

/// A model with all the states, labels and kinds of choice that the family's can have.
Model largest_of(const ModelFamily& family) {
  ModelBuilder builder(family.most_states);
  for (Index s = 0; s < family.most_states; ++s) {
    for (Index a = 0; a < family.most_actions; ++a)
      builder.add(s, {0, {{s, 1}}, family.radius.value_or(1)});
  }
  for (const auto& [name, states] : family.labels) builder.label(name, states);
  if (!family.labels.contains("init")) builder.label("init", {0});
  return builder.build();
}

}  // namespace
}  // namespace property::generated

std::vector<Index> generated_label(const std::string& name, ModelFamily& family) {
  constexpr Index kEvery = 5;
  const auto first = static_cast<Index>(family.labels.size());
  const auto [label, is_new] = family.labels.try_emplace(name);
  for (Index s = first; is_new && s < family.most_states; s += kEvery) label->second.push_back(s);
  return label->second;
}

Problem generated_problem(const Property& property, ModelFamily& family) {
  using namespace property::generated;
  if (const std::optional<property::Query>& query = PropertyData::of(property).query) {
    if (query->target) add_label(*query->target, false, family);
    if (query->before) add_label(*query->before, true, family);
  }
  Problem problem = property.problem(largest_of(family));
  problem.threshold.reset();
  return problem;
}

}  // namespace rmdp
