// Establishes that a problem can be asked of its model. An unknown key is malformed, since it might
// change the question. So are keys that contradict each other or the model's rows. A state or an
// action that the model lacks is rejected.
#include "read_problem.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "messages.hpp"
#include "read_model.hpp"
#include "read_policy.hpp"

namespace verify {
namespace {

mpq_class read_discount(const Json& node) {
  mpq_class discount = node.number();
  if (discount <= 0 || discount > 1) node.fail("a discount must lie between 0 and 1, and not be 0");
  return discount;
}

mpq_class read_width(const Json& node) {
  mpq_class width = node.number();
  if (width < 0 || width > 1) node.fail("a width must lie between 0 and 1");
  return width;
}

/// States by their labels, never by position. They come back in order, and each once.
std::vector<std::size_t> read_set(const Json& list, const FlatModel& model) {
  std::unordered_map<std::string, bool> found;
  list.each_item([&](const Json& item) { found.emplace(item.label(), false); });
  std::vector<std::size_t> states;
  for (std::size_t s = 0; s < model.labels.size(); ++s) {
    const auto listed = found.find(model.labels[s]);
    if (listed == found.end()) continue;
    listed->second = true;
    states.push_back(s);
  }
  list.each_item([&](const Json& item) {
    if (!found.at(item.text)) item.fail("no state " + quote(item.text), Status::rejected);
  });
  return states;
}

/// A problem owns its numbers.
Policy read_given_policy(const Json& list, const FlatModel& model, Store& store) {
  Policy policy;
  policy.reserve(model.rows.size());
  for (const std::span<const Number> choice : read_policy(list, model, store)) {
    Vector& probabilities = policy.emplace_back(choice.size());
    for (std::size_t a = 0; a < choice.size(); ++a) probabilities[a] = *choice[a];
  }
  return policy;
}

/// A row has a positive radius or intervals, never both, and only plain rows can be widened.
void require_one_kind_of_set(const Json& node, const FlatModel& model, const Problem& problem) {
  const bool gives_radius = problem.radius && *problem.radius > 0;
  if (!gives_radius && !problem.widen) return;
  const Json& key = node.at(problem.widen ? "widen" : "radius");
  for (std::size_t s = 0; s < model.rows.size(); ++s) {
    for (std::size_t a = 0; a < model.rows[s].size(); ++a) {
      const FlatRow& row = model.rows[s][a];
      if (has_intervals(row)) key.fail("there are intervals in " + row_name(model, {s, a}));
      if (problem.widen && !row.idle && (problem.radius ? *problem.radius : *row.radius) > 0) {
        key.fail("the radius is positive in " + row_name(model, {s, a}));
      }
    }
  }
}

}  // namespace

Problem read_problem(const Json& node, const FlatModel& model, Store& store) {
  node.allow_keys({"discount", "minimize", "radius", "support", "policy", "widen", "reach", "avoid",
                   "until", "nature", "relative", "average"});
  Problem problem;
  if (const Json* discount = node.given("discount")) problem.discount = read_discount(*discount);
  if (const Json* minimize = node.given("minimize")) problem.minimize = minimize->flag();
  if (const Json* radius = node.given("radius")) problem.radius = *read_radius(*radius, store);
  if (const Json* support = node.given("support")) problem.support = read_support(*support);
  if (const Json* policy = node.given("policy"))
    problem.policy = read_given_policy(*policy, model, store);
  if (const Json* widen = node.given("widen")) problem.widen = read_width(*widen);
  if (const Json* reach = node.given("reach")) {
    if (problem.discount) reach->fail("reachability takes no discount");
    problem.reach = read_set(*reach, model);
  }
  if (const Json* avoid = node.given("avoid")) {
    if (!problem.reach) avoid->fail("this needs \"reach\"");
    problem.avoid = read_set(*avoid, model);
  }
  if (const Json* until = node.given("until")) problem.until = read_set(*until, model);
  if (const Json* nature = node.given("nature")) {
    problem.nature_helps = nature->one_of({"worst", "best"}) == "best";
  }
  if (const Json* relative = node.given("relative")) problem.relative = relative->flag();
  if (const Json* average = node.given("average");
      average && average->flag() && (problem.discount || problem.reach)) {
    average->fail("the long-run average takes neither a discount nor a set to reach");
  }
  require_one_kind_of_set(node, model, problem);
  return problem;
}

}  // namespace verify
