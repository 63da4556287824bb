// Two problems are the same if they give the model the same kind of set and support, and each row
// the same radius, and agree in every other key. The rule sees nothing else of a problem, so the
// two then have the same answers.
//
// A radius, a kind or a support that a problem leaves out is the model's. It is never a wildcard.
#include "same_problem.hpp"

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "messages.hpp"
#include "objective.hpp"

namespace verify {
namespace {

/// How one key differs, in words.
struct Difference {
  std::string recorded;
  std::string required;
  std::string place = {};  ///< Where, if the key holds a value for each state or row.
};

/// Long numbers are shown rounded, and may then look alike.
Difference of_numbers(const mpq_class& recorded, const mpq_class& required) {
  Difference difference{shown(recorded), shown(required)};
  if (difference.recorded == difference.required) {
    difference.required +=
        " (" + shown(abs(required - recorded)) + (required > recorded ? " more)" : " less)");
  }
  return difference;
}

/// Marks the value that a problem left to the model.
template <class Override>
void mark_the_models(Difference& difference, const Override& recorded, const Override& required) {
  if (!recorded) difference.recorded.insert(0, "the model's ");
  if (!required) difference.required.insert(0, "the model's ");
}

std::optional<Difference> compare_discounts(const Problem& recorded, const Problem& required) {
  const auto in_force = [](const Problem& problem) {
    const bool sums = problem.horizon && !ignores_rewards(problem);
    return sums ? problem.discount.value_or(1) : problem.discount;
  };
  if (recorded.discount == required.discount || in_force(recorded) == in_force(required))
    return std::nullopt;
  const auto none = [](const Problem& problem) {
    if (objective_of(problem) == Objective::average) return "null (the long-run average)";
    return problem.reach ? "null (reachability)" : "null";
  };
  if (!recorded.discount) return Difference{none(recorded), shown(*required.discount)};
  if (!required.discount) return Difference{shown(*recorded.discount), none(required)};
  return of_numbers(*recorded.discount, *required.discount);
}

std::optional<Difference> compare_flags(bool recorded, bool required, const char* set = "true",
                                        const char* unset = "false") {
  if (recorded == required) return std::nullopt;
  return recorded ? Difference{set, unset} : Difference{unset, set};
}

std::optional<Difference> compare_radii(const FlatModel& model, const Problem& recorded,
                                        const Problem& required) {
  if (recorded.radius == required.radius) return std::nullopt;
  if (recorded.radius && required.radius) return of_numbers(*recorded.radius, *required.radius);

  const mpq_class& given = recorded.radius ? *recorded.radius : *required.radius;
  for (std::size_t s = 0; s < model.rows.size(); ++s) {
    for (std::size_t a = 0; a < model.rows[s].size(); ++a) {
      const FlatRow& row = model.rows[s][a];
      if (row.idle || *row.radius == given) continue;
      Difference difference =
          of_numbers(recorded.radius.value_or(*row.radius), required.radius.value_or(*row.radius));
      mark_the_models(difference, recorded.radius, required.radius);
      difference.place = " in " + row_name(model, {s, a});
      return difference;
    }
  }
  return std::nullopt;
}

std::optional<Difference> compare_kinds(const FlatModel& model, const Problem& recorded,
                                        const Problem& required) {
  const SetKind has = set_in_force(model, recorded);
  const SetKind needs = set_in_force(model, required);
  if (has == needs) return std::nullopt;
  Difference difference{set_name(has), set_name(needs)};
  mark_the_models(difference, recorded.set, required.set);
  return difference;
}

/// A curved ball has no use for a support.
std::optional<Difference> compare_supports(const FlatModel& model, const Problem& recorded,
                                           const Problem& required) {
  if (is_curved(set_in_force(model, recorded))) return std::nullopt;
  const Support support = recorded.support.value_or(model.support);
  if (support == required.support.value_or(model.support)) return std::nullopt;
  Difference difference =
      support == Support::full ? Difference{"full", "nominal"} : Difference{"nominal", "full"};
  mark_the_models(difference, recorded.support, required.support);
  return difference;
}

std::optional<Difference> compare_policies(const FlatModel& model, const Problem& recorded,
                                           const Problem& required) {
  if (!recorded.policy && !required.policy) return std::nullopt;
  const std::string none = "null (the optimum)";
  if (!recorded.policy) return Difference{none, "a given policy"};
  if (!required.policy) return Difference{"a given policy", none};

  for (std::size_t s = 0; s < model.rows.size(); ++s) {
    const Vector& has = (*recorded.policy)[s];
    const Vector& needs = (*required.policy)[s];
    for (std::size_t a = 0; a < has.size(); ++a) {
      if (has[a] == needs[a]) continue;
      Difference difference = of_numbers(has[a], needs[a]);
      difference.recorded.insert(0, "probability ");
      difference.place = " in " + row_name(model, {s, a});
      return difference;
    }
  }
  return std::nullopt;
}

/// The reader makes the lists of equal policies equal.
std::optional<Difference> compare_changes(const FlatModel& model, const Problem& recorded,
                                          const Problem& required) {
  const auto [has, needs] = std::ranges::mismatch(recorded.policy_changes, required.policy_changes);
  const bool has_more = has != recorded.policy_changes.end();
  const bool needs_more = needs != required.policy_changes.end();
  if (!has_more && !needs_more) return std::nullopt;
  const bool recorded_first = has_more && (!needs_more || std::pair(has->step, has->state) <
                                                              std::pair(needs->step, needs->state));
  const PolicyChange& first = recorded_first ? *has : *needs;
  return Difference{
      "one choice", "another",
      " in state " + quote(model.labels[first.state]) + " at step " + std::to_string(first.step)};
}

std::optional<Difference> compare_horizons(const Problem& recorded, const Problem& required) {
  if (recorded.horizon == required.horizon) return std::nullopt;
  const auto words = [](const Problem& problem) {
    return problem.horizon ? std::to_string(*problem.horizon) : "null";
  };
  return Difference{words(recorded), words(required)};
}

/// A threshold does not change what the values mean, so it counts only if it is required.
std::optional<Difference> compare_thresholds(const Problem& recorded, const Problem& required) {
  if (!required.threshold || recorded.threshold == required.threshold) return std::nullopt;
  return Difference{recorded.threshold ? threshold_words(*recorded.threshold) : "null",
                    threshold_words(*required.threshold)};
}

/// Nor does a property's text.
std::optional<Difference> compare_properties(const Problem& recorded, const Problem& required) {
  if (required.property.empty() || recorded.property == required.property) return std::nullopt;
  return Difference{recorded.property.empty() ? "null" : quote(recorded.property),
                    quote(required.property)};
}

/// To widen by 0 changes nothing.
std::optional<Difference> compare_widths(const Problem& recorded, const Problem& required) {
  const mpq_class has = recorded.widen.value_or(0);
  const mpq_class needs = required.widen.value_or(0);
  if (has == needs) return std::nullopt;
  return of_numbers(has, needs);
}

/// Both lists are in order, so the first state that only one of them has is easily found.
std::optional<Difference> compare_sets(const FlatModel& model,
                                       const std::vector<std::size_t>& recorded,
                                       const std::vector<std::size_t>& required) {
  std::vector<std::size_t> in_one;
  std::ranges::set_symmetric_difference(recorded, required, std::back_inserter(in_one));
  if (in_one.empty()) return std::nullopt;
  const std::string state = "state " + quote(model.labels[in_one.front()]);
  const std::string with = "a set with " + state;
  if (std::ranges::binary_search(recorded, in_one.front())) return Difference{with, "one without"};
  return Difference{"a set without " + state, "one with it"};
}

/// An empty target is a question, and differs from none.
std::optional<Difference> compare_targets(const FlatModel& model,
                                          const std::optional<std::vector<std::size_t>>& recorded,
                                          const std::optional<std::vector<std::size_t>>& required) {
  if (recorded && required) return compare_sets(model, *recorded, *required);
  if (recorded) return Difference{"a target of " + state_set(model, *recorded), "null"};
  if (required) return Difference{"null", "a target of " + state_set(model, *required)};
  return std::nullopt;
}

/// A state that is also a target counts as reached, so it is all the same whether `avoid` has it.
std::vector<std::size_t> avoided(const Problem& problem) {
  std::vector<std::size_t> states;
  if (problem.reach)
    std::ranges::set_difference(problem.avoid, *problem.reach, std::back_inserter(states));
  return states;
}

}  // namespace

void require_same_problem(const FlatModel& model, const Problem& recorded,
                          const Problem& required) {
  std::string causes;
  const auto report = [&](const std::string& key, const std::optional<Difference>& difference) {
    if (!difference) return;
    causes += " For " + quote(key) + difference->place + " it has " + difference->recorded +
              ", but " + difference->required + " is required.";
  };
  report("discount", compare_discounts(recorded, required));
  report("minimize", compare_flags(recorded.minimize, required.minimize));
  report("radius", compare_radii(model, recorded, required));
  report("set", compare_kinds(model, recorded, required));
  report("support", compare_supports(model, recorded, required));
  report("policy", compare_policies(model, recorded, required));
  report("widen", compare_widths(recorded, required));
  report("policy_changes", compare_changes(model, recorded, required));
  report("horizon", compare_horizons(recorded, required));
  report("reach", compare_targets(model, recorded.reach, required.reach));
  report("arrive", compare_targets(model, recorded.arrive, required.arrive));
  report("stay", compare_targets(model, recorded.stay, required.stay));
  report("occupy", compare_targets(model, recorded.occupy, required.occupy));
  report("avoid", compare_sets(model, avoided(recorded), avoided(required)));
  report("until", compare_sets(model, recorded.until, required.until));
  report("nature", compare_flags(recorded.nature_helps, required.nature_helps, "best", "worst"));
  report("relative", compare_flags(recorded.relative, required.relative));
  report("threshold", compare_thresholds(recorded, required));
  report("property", compare_properties(recorded, required));
  if (!causes.empty()) {
    throw Failure(Status::rejected, "the result answers another problem." + causes);
  }
}

}  // namespace verify
