// A model is unichain unless two disjoint sets can be closed: rows are chosen independently, so two
// such sets can be closed at once. Two proofs take one pass over the model, and then comes the
// search.
//
// - Every row needs more than half of the states to hold all its probability but the radius. Two
//   sets of that size overlap.
// - The rows have more than 2σ of probability in common. A closed set leaves out at most σ of that
//   common part, but two disjoint sets leave out all of it between them.
#include "rmdp/structure.hpp"

#include <utility>

#include "rmdp/ambiguity/closable.hpp"
#include "rmdp/structure/disjoint.hpp"
#include "rmdp/support/ieee.hpp"

namespace rmdp {

const char* to_string(Unichain::Verdict verdict) {
  if (verdict == Unichain::Verdict::undecided) return "undecided";
  return verdict == Unichain::Verdict::holds ? "holds" : "violated";
}

Unichain test_unichain(const Model& model, std::optional<std::uint64_t> budget) {
  const StandardRounding rounding;
  const ClosureRules rules = closable_sets(model, ClosureRules::Need::some_rule);
  if (rules.needs_more_than(model.states() / 2) || rows_overlap(model)) {
    return {Unichain::Verdict::holds, {}};
  }
  DisjointSets pair = find_disjoint_sets(rules, rules, budget);
  if (pair.outcome == DisjointSets::Outcome::undecided) return {};
  if (pair.outcome == DisjointSets::Outcome::none) return {Unichain::Verdict::holds, {}};
  if (pair.sets[1].front() < pair.sets[0].front()) std::swap(pair.sets[0], pair.sets[1]);
  return {Unichain::Verdict::violated, std::move(pair.sets)};
}

}  // namespace rmdp
