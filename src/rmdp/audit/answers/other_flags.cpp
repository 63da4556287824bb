// The audit's own flags rule, but a result that records others is worth a word.
#include <fmt/format.h>

#include "rmdp/audit/answers/raw_answer.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::auditing {

std::vector<std::string> other_flags(const Json& recorded, const Model& model,
                                     const Problem& problem) {
  std::vector<std::string> others;
  const auto compare = [&](std::string_view key, const std::string& ours) {
    const Json* const theirs = recorded.find(key);
    if (theirs == nullptr || theirs->kind() == JsonKind::null || theirs->kind() == JsonKind::list)
      return;
    const std::string text = theirs->kind() == JsonKind::string ? theirs->text() : theirs->dump();
    if (text != ours) others.push_back(fmt::format("{} {}", key, cited(text)));
  };
  const std::optional<Rational> discount = Objective(problem).stated_discount();
  compare("discount", discount ? to_fraction(*discount) : "");
  compare("horizon", problem.horizon ? std::to_string(*problem.horizon) : "");
  compare("minimize", problem.minimize ? "true" : "false");
  compare("set", to_string(model.set()));
  compare("radius", to_fraction(model.radius_override().value_or(model.largest_radius())));
  if (!is_curved(model.set())) compare("support", rmdp::name_of(model.support()));
  compare("widen", to_fraction(ModelData::of(model).widening.value_or(0)));
  compare("nature", problem.nature_helps ? "best" : "worst");

  std::map<std::string_view, std::vector<Index>> sets = {
      {"reach", {}}, {"avoid", {}}, {"until", {}}, {"arrive", {}}, {"stay", {}}, {"occupy", {}}};
  for_each_set(problem,
               [&](std::string_view key, const std::vector<Index>& states) { sets[key] = states; });
  const StateFinder finder(model);
  const auto same = [&](const Json& label, Index s) {
    return label.kind() != JsonKind::list && label.kind() != JsonKind::object &&
           finder.find(label.text()) == s;
  };
  for (const auto& [key, ours] : sets) {
    const Json* const theirs = recorded.find(key);
    if (theirs != nullptr && theirs->kind() == JsonKind::list &&
        !std::ranges::equal(theirs->items(), ours, same))
      others.push_back(fmt::format("another set for {}", key));
  }
  return others;
}

}  // namespace rmdp::auditing
