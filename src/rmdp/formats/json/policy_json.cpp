#include "rmdp/formats/json/policy_json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/formats/row_sum.hpp"
#include "rmdp/formats/state_finder.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace {

[[noreturn]] void refuse_choice(const Json& place, const Model& model, Index state,
                                std::string_view cause) {
  place.fail(fmt::format("state {}: {}", json_label(model.state_label(state)), cause));
}

Index chosen_action(const Json& place, const Model& model, Index state, std::string_view text) {
  if (const std::optional<Index> action = find_action(model, state, text)) return *action;
  place.fail(no_such_action(model, state, text));
}

std::vector<Policy::Choice> chosen_mix(const Json& entry, const Model& model, Index state,
                                       MixSums& sums) {
  std::vector<Policy::Choice> mix;
  mix.reserve(entry.members().size());
  Rational total = 0;
  for (const Json& member : entry.members()) {
    mix.push_back({chosen_action(member, model, state, member.key()), member.number()});
    member.charge(total += mix.back().probability);
  }
  if (total != 1) entry.charge(total, mix.size());
  if (const std::string fault = sums.normalise(mix); !fault.empty())
    refuse_choice(entry, model, state, fault);
  return mix;
}

Index chosen_single(const Json* given, const Model& model, Index state) {
  const ModelData& data = ModelData::of(model);
  if (given == nullptr) return 0;
  const Json& entry = *given;
  if (entry.kind() == JsonKind::null && !data.has_actions(state)) return 0;
  if (entry.kind() == JsonKind::list) {
    refuse_choice(entry, model, state, "found a list; write an action, or {action: probability}");
  }
  return chosen_action(entry, model, state, to_string(entry.label()));
}

JsonText choice_json(const Model& model, Index state, Index first,
                     const std::vector<Policy::Choice>& mix) {
  if (mix.size() <= 1) return model.action_label(state, first);
  JsonObject shares;
  for (const auto& [action, probability] : mix)
    shares.add(to_string(model.action_label(state, action)), probability);
  return shares;
}

}  // namespace

std::string MixSums::normalise(std::vector<Policy::Choice>& mix) {
  std::ranges::sort(mix, {}, &Policy::Choice::action);
  if (std::ranges::adjacent_find(mix, {}, &Policy::Choice::action) != mix.end())
    return "the action is named twice";
  Rational total = 0;
  for (const Policy::Choice& choice : mix) {
    if (choice.probability < 0) return "the probability is negative";
    total += choice.probability;
  }
  if (total == 1) return "";
  if (notices_ == nullptr || classify_sum(total) == RowSum::far)
    return fmt::format("the probabilities sum to {}, not 1", shown_sum(total));
  if (to_double(abs(total - 1)) > kMissOfDoubles) ++rescaled_;
  for (Policy::Choice& choice : mix) choice.probability /= total;
  return "";
}

void MixSums::finish() const {
  if (rescaled_ == 0) return;
  notices_->push_back(fmt::format(
      "the policy's probabilities do not sum to exactly 1 in {}, and were divided by their sum",
      counted(rescaled_, "state")));
}

Policy parse_policy(const Json& list, const Model& model, std::vector<std::string>* notices) {
  const std::vector<Json>& entries = list.items();
  if (entries.size() != model.states()) {
    list.fail(fmt::format("the policy has {} and the model has {}", counted(entries.size(), "item"),
                          counted(model.states(), "state")));
  }
  std::vector<const Json*> by_state(entries.size());
  for (Index i = 0; i < model.states(); ++i) by_state[i] = &entries[i];
  return parse_choices(by_state, model, notices);
}

Policy parse_choices(const std::vector<const Json*>& entries, const Model& model,
                     std::vector<std::string>* notices) {
  if (std::ranges::none_of(entries, is_mix)) {
    std::vector<Index> actions(entries.size());
    for (Index s = 0; s < model.states(); ++s) actions[s] = chosen_single(entries[s], model, s);
    return Policy::deterministic(std::move(actions));
  }
  std::vector<std::vector<Policy::Choice>> choices(entries.size());
  MixSums sums(notices);
  for (Index s = 0; s < model.states(); ++s) {
    choices[s] = is_mix(entries[s])
                     ? chosen_mix(*entries[s], model, s, sums)
                     : std::vector<Policy::Choice>{{chosen_single(entries[s], model, s), 1}};
  }
  sums.finish();
  return Policy::randomised(std::move(choices));
}

std::vector<Policy::Change> parse_changes(const Json& list, const Model& model,
                                          std::vector<std::string>* notices) {
  const StateFinder finder(model);
  MixSums sums(notices);
  std::vector<Policy::Change> changes;
  std::set<std::pair<Index, Index>> places;
  for (const Json& item : list.items()) {
    if (item.items().size() != 3) item.fail("expected a step, a state and its choice");
    const std::string name = to_string(item.items()[1].label());
    const std::optional<Index> state = finder.find(name);
    if (!state) item.fail(finder.unknown(name));
    Policy::Change change{parse_index(item.items()[0], "a step"), *state};
    if (change.step == 0 || !places.emplace(change.step, *state).second)
      item.fail("a state changes at most once in each step, and not at step 0");
    if (const Json& choice = item.items()[2]; is_mix(&choice)) {
      change.mix = chosen_mix(choice, model, *state, sums);
    } else {
      change.action = chosen_single(&choice, model, *state);
    }
    changes.push_back(std::move(change));
  }
  sums.finish();
  return changes;
}

Index parse_index(const Json& item, std::string_view what) {
  const Rational x = item.number();
  if (denominator(x) != 1 || x < 0 || x > std::numeric_limits<Index>::max())
    item.fail(fmt::format("{} is a whole number from 0 to 4294967295", what));
  return numerator(x).convert_to<Index>();
}

JsonText policy_json(const Model& model, const Policy& policy) {
  return JsonText::list(policy.states(), [&](Index s) {
    return choice_json(
        model, s, policy.actions()[s],
        policy.is_deterministic() ? std::vector<Policy::Choice>() : policy.choices(s));
  });
}

JsonText changes_json(const Model& model, const Policy& policy) {
  return JsonText::list_of(policy.changes(), [&](const Policy::Change& change) {
    return JsonText(
        std::vector<JsonText>{change.step, model.state_label(change.state),
                              choice_json(model, change.state, change.action, change.mix)});
  });
}

}  // namespace rmdp
