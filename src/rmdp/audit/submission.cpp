#include "rmdp/audit/submission.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "rmdp/audit/q_values.hpp"
#include "rmdp/error.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/posed_model.hpp"
#include "rmdp/support/ieee.hpp"
#include "rmdp/support/state_set.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::auditing {
namespace {

/// Records the first of several faults of one part. False if there is none.
bool record_faults(Submission& submission, const Model& model, const std::vector<Index>& states,
                   std::string_view what, std::string_view first) {
  if (states.empty()) return false;
  std::string cause = fmt::format("the {} of {} is {}", what, state_name(model, states[0]), first);
  if (states.size() > 1) cause += fmt::format("; {} states have no usable {}", states.size(), what);
  submission.defects.push_back({std::move(cause), states[0]});
  return true;
}

Entry entry_of(double x) {
  if (std::isfinite(x)) return Rational(x);
  if (std::isnan(x)) return Flaw("NaN");
  return x > 0 ? kInfinite : kNegativeInfinite;
}

std::vector<Entry> entries_of(const Answer::Numbers& numbers) {
  if (const auto* exact = std::get_if<std::vector<Rational>>(&numbers)) {
    return {exact->begin(), exact->end()};
  }
  const auto& doubles = std::get<std::vector<double>>(numbers);
  std::vector<Entry> entries(doubles.size());
  std::transform(doubles.begin(), doubles.end(), entries.begin(), entry_of);
  return entries;
}

/// Other solvers do not know the states that were added for the ends of episodes.
template <class T>
std::vector<T> with_ended_states(std::vector<T> entries, const Model& model, const T& filling) {
  if (entries.size() == ModelData::of(model).own_states()) entries.resize(model.states(), filling);
  return entries;
}

Policy with_ended_states(const Policy& policy, const Model& model) {
  if (policy.is_deterministic())
    return Policy::deterministic(with_ended_states<Index>(policy.actions(), model, 0));
  std::vector<std::vector<Policy::Choice>> choices(policy.states());
  for (Index s = 0; s < policy.states(); ++s) choices[s] = policy.choices(s);
  return Policy::randomised(with_ended_states(std::move(choices), model, {{0, 1}}));
}

/// The state that one number is for. Without one, the number must serve for all states.
std::optional<Index> state_of_one_number(const Model& model, const Problem& problem) {
  const std::vector<Index> initial = initial_states(model);
  if (initial.size() == 1) return initial.front();
  if (Objective(problem).shows_solution()) return std::nullopt;
  throw InputError(fmt::format(
      "the answer is one number, which is taken for the initial state; but the label 'init' has {}",
      counted(initial.size(), "state")));
}

/// The most that any number has. 0 if one is no decimal, or has all that a double holds.
long significant_digits(const std::vector<Rational>& numbers) {
  long most = 0;
  for (const Rational& x : numbers) {
    if (x == 0) continue;
    const std::optional<unsigned> places = decimal_places(x);
    if (places) most = std::max(most, *places + decimal_exponent(x) + 1);
    if (!places || most >= std::numeric_limits<double>::max_digits10) return 0;
  }
  return most;
}

void submit_policy(Submission& submission, const Model& model, const Policy& policy) {
  if (!fits_states(submission, model, "policy", policy.states())) return;
  std::vector<Index> faulty;
  for (Index s = 0; s < model.states(); ++s) {
    const Index last = policy.choices(s).back().action;
    if (last >= model.actions(s)) faulty.push_back(s);
  }
  if (!record_faults(submission, model, faulty, "action", "one that it does not have")) {
    submission.policy = policy;
  }
  if (!policy.is_deterministic()) return;
  // A position past the end continues the count of the labels, as one counted from 1 would.
  for (Index s = 0; s < model.states(); ++s) {
    const Index action = std::min(policy.actions()[s], model.actions(s) - 1);
    const std::string label = to_string(model.action_label(s, action));
    const std::optional<std::int64_t> number = plain_integer(label);
    submission.actions.push_back(
        number ? Integer(Integer(*number) + (policy.actions()[s] - action)).str() : label);
  }
}

}  // namespace

bool fits_states(Submission& submission, const Model& model, std::string_view what,
                 std::size_t size) {
  if (size == model.states()) return true;
  submission.defects.push_back({fmt::format(
      "the {} has {} and the model has {}, so some are {}", what, counted(size, "item"),
      counted(model.states(), "state"), size < model.states() ? "missing" : "for no state")});
  return false;
}

std::string_view name_of(Part part) {
  if (part == Part::bias) return "bias";
  return part == Part::value ? "value" : "gain";
}

Part main_part(const Problem& problem) {
  return Objective(problem).quantity() == name_of(Part::gain) ? Part::gain : Part::value;
}

bool belongs_to(Part part, const Problem& problem) {
  return part == Part::bias ? Objective(problem).has_bias() : part == main_part(problem);
}

std::string misplaced(const Problem& problem) {
  const Objective asked(problem);
  return fmt::format("it belongs to {}, and {}",
                     asked.has_bias() ? "a discounted problem" : "the average reward",
                     asked.how_it_was_asked());
}

int infinity_in(const Entry& entry) {
  return entry == Entry(kInfinite) ? 1 : entry == Entry(kNegativeInfinite) ? -1 : 0;
}

Rational printed_rounding(const std::vector<Rational>& numbers) {
  unsigned places = 0;
  Integer unit = 1;
  for (const Rational& x : numbers) {
    if (mpz_divisible_p(unit.backend().data(), mpq_denref(x.backend().data())) != 0) continue;
    const std::optional<unsigned> own = decimal_places(x);
    if (!own) return 0;
    unit = power_of_ten(places = std::max(places, *own));
  }
  return {Integer(1), 2 * unit};
}

void submit_numbers(Submission& submission, const Model& model, const Problem& problem, Part part,
                    std::vector<Entry> entries, std::vector<Index> states) {
  if (states.empty() && part != Part::bias && entries.size() == 1 && model.states() > 1) {
    if (const std::optional<Index> only = state_of_one_number(model, problem)) {
      states = {*only};
    } else if (part == Part::gain) {
      entries.assign(model.states(), Entry(entries[0]));
    }
  }
  if (states.empty() && !fits_states(submission, model, name_of(part), entries.size())) return;
  const bool can_be_infinite = Objective(problem).can_be_infinite();
  std::vector<Rational> numbers(entries.size());
  std::vector<Index> faulty;
  Flaw first;
  for (Index i = 0; i < entries.size(); ++i) {
    const Flaw* const flaw = std::get_if<Flaw>(&entries[i]);
    if (flaw == nullptr) {
      numbers[i] = std::get<Rational>(std::move(entries[i]));
    } else if (can_be_infinite && infinity_in(*flaw) != 0) {
      submission.infinite.resize(entries.size());
      submission.infinite[i] = infinity_in(*flaw);
    } else {
      if (faulty.empty()) first = *flaw == kNegativeInfinite ? kInfinite : *flaw;
      faulty.push_back(states.empty() ? i : states[i]);
    }
  }
  if (record_faults(submission, model, faulty, name_of(part), first)) return;
  if (!states.empty()) submission.states = std::move(states);
  (part == Part::bias ? submission.bias : submission.value) = std::move(numbers);
}

void submit_bounds(Submission& submission, const Model& model, const Problem& problem, int side,
                   const std::vector<Entry>& entries, const std::vector<Index>& states) {
  Submission::Bounds bounds{side < 0 ? "lower bound" : "upper bound", side};
  const bool alone = states.empty() && entries.size() == 1 && model.states() > 1;
  std::vector<Index> placed = alone ? initial_states(model) : states;
  if (alone && placed.size() != 1) {
    placed.clear();
    if (main_part(problem) != Part::gain) {
      submission.doubt = fmt::format(
          "the answer's {} is one number, and no one state is labelled "
          "'init'; give one for each state",
          bounds.name);
      return;
    }
  }
  if (placed.empty() && !alone && !fits_states(submission, model, bounds.name, entries.size()))
    return;
  std::vector<Rational> numbers;
  std::vector<Index> faulty;
  for (Index i = 0; i < (placed.empty() ? model.states() : placed.size()); ++i) {
    const Entry& entry = entries[alone ? 0 : i];
    const Index state = placed.empty() ? i : placed[i];
    if (const auto* const number = std::get_if<Rational>(&entry)) {
      bounds.ends.emplace_back(state, numbers.emplace_back(*number));
    } else if (infinity_in(entry) == -side) {
      bounds.ends.emplace_back(state, std::nullopt);
    } else if (infinity_in(entry) == 0) {
      faulty.push_back(state);
    }
  }
  if (record_faults(submission, model, faulty, bounds.name, "no number")) return;
  bounds.rounding = printed_rounding(numbers);
  bounds.digits = significant_digits(numbers);
  submission.bounds.push_back(std::move(bounds));
}

void submit_error_bound(Submission& submission, const std::vector<Entry>& entries, bool relative) {
  if (!submission.value) return;
  const std::vector<Rational>& values = *submission.value;
  const auto is_bound = [](const Entry& entry) {
    const auto* const number = std::get_if<Rational>(&entry);
    return number != nullptr ? *number >= 0 : infinity_in(entry) > 0;
  };
  if ((entries.size() != 1 && entries.size() != values.size()) ||
      !std::ranges::all_of(entries, is_bound)) {
    submission.defects.push_back(
        {"the error bound must be one number that is not negative, or one for each value"});
    return;
  }
  const Rational rounding = printed_rounding(values);
  const long digits = significant_digits(values);
  for (const int side : {-1, 1}) {
    Submission::Bounds bounds{"error bound", side, {}, rounding, digits};
    for (std::size_t i = 0; i < values.size(); ++i) {
      const auto* const error = std::get_if<Rational>(&entries[entries.size() == 1 ? 0 : i]);
      if (error == nullptr || submission.infinity_of(i) != 0) continue;
      const Rational reach = relative ? *error * abs(values[i]) : *error;
      bounds.ends.emplace_back(submission.state_of(i),
                               side < 0 ? values[i] - reach : values[i] + reach);
    }
    submission.bounds.push_back(std::move(bounds));
  }
}

void submit_range(Submission& submission, const Model& model, const Problem& problem,
                  std::array<Entry, 2> range) {
  if (initial_states(model).empty()) {
    throw InputError(
        "the answer has a range over the initial states, but no state has the label 'init'");
  }
  for (const Entry& end : range) {
    if (std::holds_alternative<Rational>(end) ||
        (infinity_in(end) != 0 && Objective(problem).can_be_infinite())) {
      continue;
    }
    submission.defects.push_back(
        {fmt::format("the result for the initial states is {}", std::get<Flaw>(end))});
    return;
  }
  submission.ranges.push_back(std::move(range));
}

void submit_actions(Submission& submission, const Model& model,
                    const std::vector<std::optional<std::string>>& actions) {
  if (!fits_states(submission, model, "policy", actions.size())) return;
  const ModelData& data = ModelData::of(model);
  std::vector<Index> positions(actions.size());
  std::vector<Index> faulty;
  std::string first;
  for (Index s = 0; s < model.states(); ++s) {
    const std::optional<std::string>& action = actions[s];
    submission.actions.push_back(action.value_or(""));
    if (!data.has_actions(s)) continue;
    const std::optional<Index> position = action ? find_action(model, s, *action) : std::nullopt;
    positions[s] = position.value_or(0);
    if (position) continue;
    if (faulty.empty()) first = action ? cited(*action) + ", which it does not have" : "missing";
    faulty.push_back(s);
  }
  if (record_faults(submission, model, faulty, "action", first)) return;
  submission.policy = Policy::deterministic(std::move(positions));
}

void submit_changes(Submission& submission, const Model& model, const Problem& problem,
                    std::vector<Policy::Change> changes) {
  if (changes.empty()) return;
  submission.actions.clear();
  if (!submission.policy) return;
  try {
    submission.policy = submission.policy->with_changes(std::move(changes));
    validate(model, with_policy(problem, *submission.policy));
  } catch (const InputError& error) {
    submission.defects.push_back({error.what()});
    submission.policy.reset();
  }
}

Submission submission_of(const Model& model, const Problem& problem, const Answer& answer) {
  const StandardRounding rounding;
  if (answer.bias && !belongs_to(Part::bias, problem))
    throw InputError("only the average reward has a bias");
  const auto entries_for_states = [&](const Answer::Numbers& numbers) {
    return with_ended_states<Entry>(entries_of(numbers), model, Rational(0));
  };
  Submission submission;
  if (answer.value) {
    std::vector<Entry> entries = entries_for_states(*answer.value);
    for (std::size_t s = 0; s < std::min(entries.size(), answer.infinite.size()); ++s) {
      if (answer.infinite[s] != 0)
        entries[s] = answer.infinite[s] > 0 ? kInfinite : kNegativeInfinite;
    }
    submit_numbers(submission, model, problem, main_part(problem), std::move(entries));
  }
  if (answer.bias)
    submit_numbers(submission, model, problem, Part::bias, entries_for_states(*answer.bias));
  if (answer.lower)
    submit_bounds(submission, model, problem, -1, entries_for_states(*answer.lower));
  if (answer.upper) submit_bounds(submission, model, problem, 1, entries_for_states(*answer.upper));
  if (answer.q) {
    if (Objective(problem).has_bias()) throw InputError("the average reward has no Q-values");
    QLists lists;
    std::ranges::transform(*answer.q, std::back_inserter(lists), entries_of);
    submit_q(submission, model, problem, std::move(lists), false);
  }
  if (answer.policy && !problem.policy) {
    submit_policy(submission, model, with_ended_states(*answer.policy, model));
    submit_changes(submission, model, problem, answer.policy->changes());
  }
  return submission;
}

}  // namespace rmdp::auditing
