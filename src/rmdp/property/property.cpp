// What a property means on a model. The aims follow PRISM's OpRelOpBound: one word is the aim of
// both players, and a threshold without one is asked of the play that is worst for it.
#include <fmt/format.h>

#include <algorithm>

#include "rmdp/error.hpp"
#include "rmdp/formats/text/input_file.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/property/data.hpp"
#include "rmdp/support/state_set.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace property::meaning {
namespace {

using Aim = Query::Aim;
using Asks = Query::Asks;

void set_aims(const Query& query, const Model& model, Problem& problem) {
  const bool agent_chooses = !problem.policy && model.pairs() > model.states();
  const bool nature_chooses = model.has_intervals() || model.largest_radius() > 0;
  std::vector<Aim> aims = query.aims;
  if (aims.empty() && query.bound) {
    using enum Threshold::Relation;
    aims = {query.relation == at_least || query.relation == above ? Aim::min : Aim::max};
  }
  if (aims.empty() && (agent_chooses || nature_chooses)) {
    query.head.place.fail(
        fmt::format("{0}=? has no single value, since {1} has a choice; write {0}min=? or {0}max=?",
                    query.head.text, agent_chooses ? "the agent" : "nature"));
  }
  if (aims.empty()) return;
  problem.minimize = aims.front() == Aim::min;
  problem.nature_helps = nature_chooses && aims.back() == aims.front();
}

void require_rewards(const Query& query, const Model& model, Evaluator& evaluator) {
  if (!query.reward_name && !query.reward_number) return;
  ModelData::of(model).require_rewards();
  const ReaderNotes& notes = ModelData::of(model).notes;
  const Place& place = query.reward_name ? query.reward_name->place : query.reward_number->place;
  std::string wanted;
  if (query.reward_name) {
    if (notes.reward_number > 0 && notes.reward_name == query.reward_name->name()) return;
    wanted = cited(query.reward_name->name());
  } else {
    const Index number = evaluator.whole(*query.reward_number, "the reward structure");
    if (number == std::max<Index>(notes.reward_number, 1)) return;
    wanted = std::to_string(number);
  }
  if (notes.reward_number == 0) {
    place.fail(fmt::format(
        "the model has no reward structure {}; a plain R takes the rewards that it has", wanted));
  }
  place.fail(fmt::format(
      "this asks for the reward structure {}, and the model was read with {}; --reward picks one",
      wanted,
      notes.reward_name.empty() ? fmt::format("number {}", notes.reward_number)
                                : cited(notes.reward_name)));
}

Threshold threshold_of(const Query& query, const Model& model, Evaluator& evaluator) {
  const Rational bound = evaluator.number(*query.bound);
  if (!query.counts_rewards() && (bound < 0 || bound > 1))
    query.bound->place.fail(fmt::format("the bound {} is not between 0 and 1", to_short(bound)));
  if (initial_states(model).empty()) {
    query.bound->place.fail(
        "a threshold is about the initial states, and no state has the label \"init\"");
  }
  return {query.relation, bound};
}

std::vector<Index> others(const Model& model, const std::vector<Index>& states) {
  std::vector<Index> rest;
  for (Index s = 0; s < model.states(); ++s) {
    if (!std::ranges::binary_search(states, s)) rest.push_back(s);
  }
  return rest;
}

void set_objective(const Query& query, const Model& model, Evaluator& evaluator, Problem& problem) {
  if (query.before) problem.avoid = others(model, evaluator.states(*query.before));
  if (query.steps) problem.horizon = evaluator.whole(*query.steps, "the bound");
  switch (query.asks) {
    case Asks::reach:
      problem.reach = evaluator.states(*query.target);
      break;
    case Asks::stay:
      problem.stay = evaluator.states(*query.target);
      break;
    case Asks::next:
      problem.horizon = 1;
      [[fallthrough]];
    case Asks::share:
      problem.occupy = evaluator.states(*query.target);
      break;
    case Asks::arrive:
      problem.arrive = evaluator.states(*query.target);
      break;
    case Asks::sum:
      if (!query.steps) problem.discount = 1;
      break;
    case Asks::average:
      break;
  }
}

/// A plain R takes the first reward structure. Storm lists them in no fixed order, and itself
/// refuses a plain R among several; so does our reader, if none is asked for.
bool has_a_first_structure(const std::filesystem::path& model, const std::string& extension) {
  if (extension != ".drn")
    return extension == ".tra" || extension == ".pexp" || extension == ".umb";
  std::error_code unknown;
  return is_regular_file(model, unknown) &&
         lower_case(InputFile(model).start()).starts_with("// exported by prism");
}

std::string negated_text(const Expression& expression) {
  if (expression.terms.size() == 1) return fmt::format("!{}", expression.text);
  if (expression.terms.back().token.is("!") && expression.text.starts_with('!'))
    return expression.text.substr(expression.text.find_first_not_of(' ', 1));
  return fmt::format("!({})", expression.text);
}

}  // namespace
}  // namespace property::meaning

const std::string& Property::text() const { return data_->text; }

Problem Property::problem(const Model& model, std::optional<Policy> policy) const {
  using namespace property::meaning;
  if (!data_->query) throw InputError(data_->refusal);
  const property::Query& query = *data_->query;
  property::Evaluator evaluator(*data_->scope, &model);
  Problem problem{.policy = std::move(policy), .property = data_->text};
  require_rewards(query, model, evaluator);
  set_aims(query, model, problem);
  if (query.bound) problem.threshold = threshold_of(query, model, evaluator);
  set_objective(query, model, evaluator, problem);
  return problem;
}

ReadOptions Property::read_options(const std::filesystem::path& model, ReadOptions options) const {
  const std::optional<property::Query>& query = data_->query;
  options.rewards_unused = !query || !query->counts_rewards();
  if (options.rewards_unused || !options.reward.empty()) return options;
  const std::string extension = lower_extension(unpacked_name(model));
  if (extension == ".json" || extension == ".csv" || extension == ".npz") return options;
  if (query->reward_name) {
    options.reward = query->reward_name->name();
  } else if (query->reward_number) {
    property::Evaluator constants(*data_->scope, nullptr);
    options.reward =
        fmt::format("#{}", constants.whole(*query->reward_number, "the reward structure"));
  } else if (property::meaning::has_a_first_structure(model, extension)) {
    options.reward += "#1";
  }
  return options;
}

SetNames set_names(const Property& property) {
  const std::optional<property::Query>& query = PropertyData::of(property).query;
  if (!query || !query->target) return {};
  return {query->target->text,
          query->before ? property::meaning::negated_text(*query->before) : ""};
}

}  // namespace rmdp
