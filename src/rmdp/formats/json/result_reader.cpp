// The keys are those of docs/reference/certificate.md. A key that is null counts as absent.
#include "rmdp/formats/json/result_reader.hpp"

#include <fmt/format.h>
#include <unordered_map>

#include "rmdp/error.hpp"
#include "rmdp/formats/json/policy_json.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/posed_model.hpp"
#include "rmdp/support/state_set.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace {

const Json* unless_null(const Json& object, std::string_view key) {
  const Json* const member = object.find(key);
  return member != nullptr && member->kind() != JsonKind::null ? member : nullptr;
}

const std::vector<Json>& one_per_state(const Json& list, const Model& model) {
  if (list.items().size() != model.states()) {
    list.fail(fmt::format("the list has {} and the model has {}",
                          counted(list.items().size(), "item"), counted(model.states(), "state")));
  }
  return list.items();
}

std::vector<Rational> parse_state_vector(const Json& list, const Model& model) {
  std::vector<Rational> vector;
  vector.reserve(model.states());
  for (const Json& item : one_per_state(list, model)) vector.push_back(item.number());
  return vector;
}

void require_same_states(const Json& list, const Model& model) {
  Index s = 0;
  for (const Json& item : one_per_state(list, model)) {
    const std::string label = to_string(model.state_label(s++));
    if (to_string(item.label()) != label) item.fail("the model has the state " + cited(label));
  }
}

/// The one of these that to_string() gives this name.
template <class Enum>
Enum parse_name(const Json& name, std::initializer_list<Enum> all) {
  std::vector<std::string> names;
  for (const Enum one : all) {
    if (name.text() == names.emplace_back(to_string(one))) return one;
  }
  name.fail(fmt::format("expected {} or {}", fmt::join(names.begin(), names.end() - 1, ", "),
                        names.back()));
}

std::vector<Rational> parse_radii(const Json& list, const Model& model) {
  std::vector<Rational> radii;
  Index s = 0;
  for (const Json& own : one_per_state(list, model)) {
    if (own.items().size() != model.actions(s++)) own.fail("expected a radius for each action");
    for (const Json& radius : own.items()) radii.push_back(radius.number());
  }
  return radii;
}

Overrides parse_overrides(const Json& document, const Model& model) {
  const Json& problem = document.at("problem");
  Overrides found;
  found.set = recorded_set(problem);
  if (const Json* radius = unless_null(problem, "radius")) found.radius = radius->number();
  if (const Json* radii = unless_null(document, "radii")) {
    if (found.radius) radii->fail("the problem has a radius too");
    found.radii = parse_radii(*radii, model);
  }
  if (const Json* support = unless_null(problem, "support")) {
    const std::string& name = support->text();
    if (name != "full" && name != "nominal") support->fail("expected full or nominal");
    found.support = name == "full" ? Support::full : Support::nominal;
  }
  if (const Json* widen = unless_null(problem, "widen")) found.widen = widen->number();
  return found;
}

/// The model that `change` makes. Its refusal is blamed on this part of the document.
template <class Change>
Model changed_by(const Json& part, Change change) try {
  return change();
} catch (const InputError& error) {
  part.fail(error.what());
}

Model with_overrides(const Json& document, const Overrides& given, Model model) {
  const Json& problem = document.at("problem");
  // The radii that go need not suit the set that comes.
  if (given.radius || !given.radii.empty()) model = model.with_radius(0);
  if (given.set) model = changed_by(problem.at("set"), [&] { return model.with_set(*given.set); });
  if (given.radius)
    model = changed_by(problem.at("radius"), [&] { return model.with_radius(*given.radius); });
  if (!given.radii.empty())
    model = changed_by(document.at("radii"), [&] { return model.with_radii(given.radii); });
  if (given.support) model = model.with_support(*given.support);
  if (given.widen && given.widen != ModelData::of(model).widening)
    model = changed_by(problem.at("widen"), [&] { return model.widened(*given.widen); });
  return model;
}

bool parse_flag(const Json& object, std::string_view key) {
  const Json* const flag = unless_null(object, key);
  if (flag != nullptr && flag->kind() != JsonKind::boolean) flag->fail("expected true or false");
  return flag != nullptr && flag->dump() == "true";
}

/// By their labels, never by position.
std::vector<Index> parse_set(const Json& list, const Model& model) {
  std::unordered_map<std::string, Index> positions;
  for (Index s = 0; s < model.states(); ++s) positions.emplace(to_string(model.state_label(s)), s);
  std::vector<Index> states;
  for (const Json& item : list.items()) {
    const std::string label = to_string(item.label());
    if (!positions.contains(label)) item.fail("the model has no state " + cited(label));
    states.push_back(positions[label]);
  }
  return as_set(std::move(states));
}

Policy parse_steps(const Json& object, const Model& model) {
  const Policy first = parse_policy(object.at("policy"), model);
  const Json* const changes = unless_null(object, "policy_changes");
  return changes != nullptr ? first.with_changes(parse_changes(*changes, model)) : first;
}

Problem parse_recorded_problem(const Json& json, const Model& model) {
  using Relation = Threshold::Relation;
  json.allow_only({"discount", "minimize", "radius", "support", "policy", "policy_changes", "widen",
                   "reach", "avoid", "until", "arrive", "stay", "occupy", "horizon", "nature",
                   "relative", "threshold", "property", "set"});
  const auto set = [&](std::string_view key) {
    const Json* const list = unless_null(json, key);
    return list != nullptr ? std::optional(parse_set(*list, model)) : std::nullopt;
  };
  Problem problem{.minimize = parse_flag(json, "minimize"),
                  .reach = set("reach"),
                  .avoid = set("avoid").value_or(std::vector<Index>()),
                  .until = set("until").value_or(std::vector<Index>()),
                  .relative = parse_flag(json, "relative"),
                  .arrive = set("arrive"),
                  .stay = set("stay"),
                  .occupy = set("occupy")};
  if (const Json* discount = unless_null(json, "discount")) problem.discount = discount->number();
  if (const Json* steps = unless_null(json, "horizon"))
    problem.horizon = parse_index(*steps, "a horizon");
  if (const Json* nature = unless_null(json, "nature")) {
    if (nature->text() != "worst" && nature->text() != "best")
      nature->fail("expected worst or best");
    problem.nature_helps = nature->text() == "best";
  }
  if (unless_null(json, "policy") != nullptr || unless_null(json, "policy_changes") != nullptr)
    problem.policy = parse_steps(json, model);
  if (const Json* threshold = unless_null(json, "threshold")) {
    threshold->allow_only({"relation", "bound"});
    problem.threshold = {
        parse_name(threshold->at("relation"),
                   {Relation::below, Relation::at_most, Relation::at_least, Relation::above}),
        threshold->at("bound").number()};
  }
  if (const Json* property = unless_null(json, "property")) problem.property = property->text();
  try {
    validate(model, problem);
  } catch (const InputError& error) {
    json.fail(error.what());
  }
  return problem;
}

/// Empty if the key is absent.
std::vector<Rational> optional_vector(const Json& object, std::string_view key,
                                      const Model& model) {
  const Json* const list = unless_null(object, key);
  return list != nullptr ? parse_state_vector(*list, model) : std::vector<Rational>();
}

Witness::Triple parse_triple(const Json& json, const Model& model) {
  Witness::Triple triple{optional_vector(json, "gain", model), optional_vector(json, "bias", model),
                         optional_vector(json, "slope", model)};
  triple.bias.resize(model.states());  // A triple of zeros is still a witness.
  if (const Json* ranks = unless_null(json, "rank")) {
    for (const Json& rank : one_per_state(*ranks, model))
      triple.rank.push_back(parse_index(rank, "a rank"));
  }
  return triple;
}

Witness parse_witness(const Json& json, const Model& model) {
  if (const Json* vector = unless_null(json, "vector")) {
    const std::vector<Rational> bias = parse_state_vector(*vector, model);
    return {{optional_vector(json, "lower_gain", model), bias},
            Witness::Triple{optional_vector(json, "upper_gain", model), bias}};
  }
  if (const Json* both = unless_null(json, "both")) return {parse_triple(*both, model)};
  return {parse_triple(json.at("lower"), model), parse_triple(json.at("upper"), model)};
}

BiasBounds parse_bias_bounds(const Json& json, const Model& model) {
  json.allow_only({"anchor", "lower", "upper"});
  const std::string label = to_string(json.at("anchor").label());
  Index anchor = 0;
  while (anchor < model.states() && to_string(model.state_label(anchor)) != label) ++anchor;
  if (anchor == model.states()) json.at("anchor").fail("the model has no state " + cited(label));
  return {anchor, parse_state_vector(json.at("lower"), model),
          parse_state_vector(json.at("upper"), model)};
}

void parse_values(const Json& list, const Model& model, Result& result) {
  const bool can_be_infinite = Objective(result.problem).can_be_infinite();
  for (const Json& item : one_per_state(list, model)) {
    const bool infinite = can_be_infinite && item.kind() == JsonKind::string &&
                          (item.text() == "inf" || item.text() == "-inf");
    result.value.push_back(infinite ? Rational(0) : item.number());
    if (!infinite) continue;
    result.infinite.resize(model.states());
    result.infinite[result.value.size() - 1] = item.text() == "inf" ? 1 : -1;
  }
}

/// The places that this number of an inexact result needs, or with which it is written.
unsigned places_of(const Json& item) {
  const std::string& text = item.text();
  if (text == "inf" || text == "-inf") return 0;
  const std::optional<unsigned> needed = decimal_places(item.number());
  if (!needed) item.fail("an inexact result has decimals here");
  const std::size_t point = text.find('.');
  const std::size_t written = point == std::string::npos ? 0 : text.size() - point - 1;
  return std::max(*needed, static_cast<unsigned>(written));
}

unsigned places_of(const Json& document, const Result& result) {
  // A relative result drops its last zeros, and its places then serve only for its details.
  constexpr unsigned kDigitsOfADouble = 17;
  unsigned places = result.problem.relative ? kDigitsOfADouble : 0;
  const auto take = [&](std::string_view key) {
    for (const Json& item : document.at(key).items()) places = std::max(places, places_of(item));
  };
  take(Objective(result.problem).quantity());
  if (!result.bias.empty()) take("bias");
  return std::max(places, places_of(document.at("span")));
}

}  // namespace

std::optional<SetKind> recorded_set(const Json& problem) {
  const Json* const set = unless_null(problem, "set");
  if (set == nullptr) return std::nullopt;
  return parse_name(*set, {SetKind::tv, SetKind::kl, SetKind::chi2, SetKind::contamination});
}

ClaimedResult parse_result(const Json& document, const Model& model) {
  const Json& format = document.at("format");
  if (format.text() != "rmdp-result/1") format.fail("expected rmdp-result/1");
  require_same_states(document.at("states"), model);

  Result result;
  const Json* const problem = unless_null(document, "problem");
  if (problem != nullptr) result.problem = parse_recorded_problem(*problem, model);
  result.arithmetic = parse_name(document.at("arithmetic"),
                                 {Arithmetic::exact, Arithmetic::mpfr, Arithmetic::binary64});
  const Objective objective(result.problem);
  parse_values(document.at(objective.quantity()), model, result);
  if (objective.has_bias()) {
    result.bias = parse_state_vector(document.at("bias"), model);
    const Json* const value = unless_null(document, "value");
    if (value != nullptr && parse_state_vector(*value, model) != result.value)
      value->fail("these are not the gains");
  }
  result.policy = parse_steps(document, model);
  result.error_bound = document.at("error_bound").number();
  if (!result.problem.policy) result.policy_loss_bound = 0;
  if (const Json* loss = unless_null(document, "policy_loss_bound")) {
    result.policy_loss_bound = loss->number();
  }
  if (const Json* witness = unless_null(document, "witness")) {
    if (!objective.horizon()) {
      result.witness = parse_witness(*witness, model);
    } else if (const Json* bits = unless_null(*witness, "bits")) {
      result.witness.bits = parse_index(*bits, "a number of bits");
    }
  }
  if (const Json* verdict = unless_null(document, "verdict")) {
    using Verdict = Threshold::Verdict;
    if (!result.problem.threshold) verdict->fail("the problem has no threshold");
    result.verdict = parse_name(*verdict, {Verdict::holds, Verdict::refuted, Verdict::undecided});
  }
  if (const Json* bounds = unless_null(document, "bias_bounds")) {
    if (!objective.has_bias()) bounds->fail("only an average reward has a bias");
    result.bias_bounds = parse_bias_bounds(*bounds, model);
  }
  if (problem == nullptr) return {model, std::move(result), {}};
  const Overrides overrides = parse_overrides(document, model);
  return {with_overrides(document, overrides, model), std::move(result), overrides};
}

ClaimedResult parse_whole_result(const Json& document, const Model& model) {
  ClaimedResult claimed = parse_result(document, model);
  Result& result = claimed.result;
  result.span = document.at("span").number();
  if (result.arithmetic != Arithmetic::exact) result.places = places_of(document, result);
  if (unless_null(document, "complete") != nullptr)
    result.complete = parse_flag(document, "complete");
  if (const Json* notices = unless_null(document, "notices")) {
    for (const Json& notice : notices->items()) result.notices.push_back(notice.text());
  }
  return claimed;
}

}  // namespace rmdp
