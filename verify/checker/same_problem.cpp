// Two problems are the same if they have one discount, one direction and one given policy, and give
// the model the same support and each row the same radius. The rule sees nothing else of a problem,
// so the two then have the same answers.
//
// A radius or a support that a problem leaves out is the model's. It is never a wildcard.
#include "same_problem.hpp"

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "messages.hpp"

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
  if (recorded.discount == required.discount) return std::nullopt;
  const std::string none = "null (the long-run average)";
  if (!recorded.discount) return Difference{none, shown(*required.discount)};
  if (!required.discount) return Difference{shown(*recorded.discount), none};
  return of_numbers(*recorded.discount, *required.discount);
}

std::optional<Difference> compare_directions(const Problem& recorded, const Problem& required) {
  if (recorded.minimize == required.minimize) return std::nullopt;
  return recorded.minimize ? Difference{"true", "false"} : Difference{"false", "true"};
}

std::optional<Difference> compare_radii(const Model& model, const Problem& recorded,
                                        const Problem& required) {
  if (recorded.radius == required.radius) return std::nullopt;
  if (recorded.radius && required.radius) return of_numbers(*recorded.radius, *required.radius);

  const mpq_class& given = recorded.radius ? *recorded.radius : *required.radius;
  for (std::size_t s = 0; s < model.rows.size(); ++s) {
    for (std::size_t a = 0; a < model.rows[s].size(); ++a) {
      const Row& row = model.rows[s][a];
      if (row.idle || row.radius == given) continue;
      Difference difference =
          of_numbers(recorded.radius.value_or(row.radius), required.radius.value_or(row.radius));
      mark_the_models(difference, recorded.radius, required.radius);
      difference.place = " in " + row_name(model, {s, a});
      return difference;
    }
  }
  return std::nullopt;
}

std::optional<Difference> compare_supports(const Model& model, const Problem& recorded,
                                           const Problem& required) {
  const Support support = recorded.support.value_or(model.support);
  if (support == required.support.value_or(model.support)) return std::nullopt;
  Difference difference =
      support == Support::full ? Difference{"full", "nominal"} : Difference{"nominal", "full"};
  mark_the_models(difference, recorded.support, required.support);
  return difference;
}

std::optional<Difference> compare_policies(const Model& model, const Problem& recorded,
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

}  // namespace

void require_same_problem(const Model& model, const Problem& recorded, const Problem& required) {
  std::string causes;
  const auto report = [&](const std::string& key, const std::optional<Difference>& difference) {
    if (!difference) return;
    causes += " For " + quote(key) + difference->place + " it has " + difference->recorded +
              ", but " + difference->required + " is required.";
  };
  report("discount", compare_discounts(recorded, required));
  report("minimize", compare_directions(recorded, required));
  report("radius", compare_radii(model, recorded, required));
  report("support", compare_supports(model, recorded, required));
  report("policy", compare_policies(model, recorded, required));
  if (!causes.empty()) {
    throw Failure(Status::rejected, "the result answers another problem." + causes);
  }
}

}  // namespace verify
