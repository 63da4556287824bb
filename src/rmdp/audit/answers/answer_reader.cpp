#include "rmdp/audit/answers/answer_reader.hpp"

#include <fmt/format.h>

#include "rmdp/audit/answers/raw_answer.hpp"
#include "rmdp/audit/q_values.hpp"
#include "rmdp/formats/text/text_input.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace auditing {
namespace {

/// Beside known values, most other numbers are settings, coordinates or times. These names are not.
bool claims_a_solution(std::string_view unread) {
  const std::string name = lower_case(unread.substr(std::min(unread.find('\''), unread.size())));
  return name == "'q'" || name.starts_with("'q_") || name == "'lo'" || name == "'hi'" ||
         std::ranges::any_of(
             std::array{"value", "gain", "bias", "policy", "strategy", "scheduler", "bound",
                        "lower", "upper"},
             [&](const char* word) { return name.find(word) != std::string::npos; });
}

/// Fits an answer to the problem of an audit.
class Fitting {
 public:
  Fitting(const TextInput& place, const Reading& reading)
      : place_(place), reading_(reading), problem_(*reading.problem) {}

  Submission run(RawAnswer answer) && {
    const Place main = reading_.unnamed;
    if (main == kGain && answer.numbers.contains(kValue)) take_values_for_gains(answer);
    take_verdict(answer);
    take_numbers(answer);
    take_actions(answer);
    if (!answer.numbers.contains(main) && !answer.unread.empty()) {
      submission_.doubt = fmt::format(
          "the answer has no {0} under a name that is known, but {1} holds numbers; "
          "call it '{0}' to have it judged, or leave it out",
          name_of(main_part(problem_)), answer.unread.front());
    }
    std::ranges::remove_copy_if(answer.others, std::back_inserter(answer.unread), names_a_setting);
    if (answer.policy_loss_bound && !answer.actions && !problem_.policy)
      answer.unread.emplace_back("the key 'policy_loss_bound', without a policy,");
    if (const auto claim = std::ranges::find_if(answer.unread, claims_a_solution);
        submission_.doubt.empty() && claim != answer.unread.end()) {
      submission_.doubt = fmt::format("{} was not judged; leave it out", *claim);
    }
    if (!submission_.has_parts() && submission_.defects.empty()) {
      if (!submission_.doubt.empty())
        place_.fail(0, "there is nothing to judge; " + submission_.doubt);
      place_.fail(0,
                  fmt::format("there is nothing to judge; an answer has a {}{}{}, under that name",
                              name_of(main_part(problem_)),
                              belongs_to(Part::bias, problem_) ? " or a bias" : "",
                              problem_.policy ? "" : " or a policy"));
    }
    return std::move(submission_);
  }

 private:
  void note(std::string_view text) {
    reading_.notices.push_back(fmt::format("{}: {}", place_.name(), text));
  }

  /// The answer to a property is its value, whatever it asks for.
  void take_values_for_gains(RawAnswer& answer) {
    const bool of_property = !problem_.property.empty();
    if (answer.numbers.contains(kGain)) {
      if (answer.numbers[kGain] == answer.numbers[kValue]) answer.numbers.erase(kValue);
    } else if (answer.loose_names || of_property) {
      if (!of_property) note("no discount is given, so its values are taken for gains");
      answer.numbers[kGain] = std::move(answer.numbers.extract(kValue).mapped());
    }
  }

  void take_verdict(const RawAnswer& answer) {
    if (problem_.threshold) {
      submission_.holds = answer.holds;
    } else if (answer.holds) {
      submission_.doubt =
          "the answer's verdict was not judged, since the question has no threshold";
    }
  }

  void take_numbers(RawAnswer& answer) {
    const Model& model = reading_.model;
    submission_.bias_is_estimate = answer.bias_is_estimate;
    submission_.policy_loss_bound = answer.policy_loss_bound;
    submission_.q_error_bound = answer.q_error_bound;
    submission_.unjudged = answer.unjudged;
    if (answer.q) submit_q(submission_, model, problem_, std::move(*answer.q), answer.q_is_matrix);
    for (const auto& range : answer.ranges) submit_range(submission_, model, problem_, range);
    // The places ascend, so the values come before the bound on their error.
    for (auto& [place, entries] : answer.numbers) {
      if (place == kErrorBound) {
        submit_error_bound(submission_, entries, answer.error_bound_is_relative);
      } else if (place == kLower || place == kUpper) {
        submit_bounds(submission_, model, problem_, place == kLower ? -1 : 1, entries,
                      answer.states);
      } else {
        take_part(answer, place);
      }
    }
  }

  void take_part(RawAnswer& answer, Place place) {
    const Part part = place == kValue ? Part::value : place == kGain ? Part::gain : Part::bias;
    if (belongs_to(part, problem_) && (part != Part::bias || answer.states.empty())) {
      return submit_numbers(submission_, reading_.model, problem_, part,
                            std::move(answer.numbers[place]), answer.states);
    }
    if (!answer.numbers.contains(reading_.unnamed)) {
      place_.fail(0,
                  fmt::format("the answer has a {}, but {}", name_of(part), misplaced(problem_)));
    }
    submission_.doubt = fmt::format(
        "the {} was not judged: {}; leave it out", name_of(part),
        belongs_to(part, problem_) ? "it is for only some states" : misplaced(problem_));
  }

  void take_actions(RawAnswer& answer) {
    if (!answer.actions) return;
    if (problem_.policy)
      return note("ignored its policy, since the problem is to evaluate a given one");
    if (answer.mixed) {
      submission_.policy = std::move(answer.mixed);
    } else {
      std::vector<std::optional<std::string>> labels;
      labels.reserve(answer.actions->size());
      for (RawAnswer::Action& action : *answer.actions) labels.push_back(std::move(action.label));
      submit_actions(submission_, reading_.model, labels);
    }
    submit_changes(submission_, reading_.model, problem_, std::move(answer.changes));
  }

  const TextInput& place_;
  const Reading& reading_;
  const Problem& problem_;
  Submission submission_;
};

}  // namespace

Policy policy_in(const RawAnswer& answer, const TextInput& place, const Model& model) {
  if (answer.mixed) return answer.mixed->with_changes(answer.changes);
  if (!answer.actions) place.fail(0, "there is no policy; it has the name 'policy' or 'action'");
  if (answer.actions->size() != model.states()) {
    place.fail(
        0, fmt::format("the policy has {} and the model has {}",
                       counted(answer.actions->size(), "item"), counted(model.states(), "state")));
  }
  std::vector<Index> actions(model.states());
  for (Index s = 0; s < model.states(); ++s) {
    if (!ModelData::of(model).has_actions(s)) continue;
    const auto& [label, line] = (*answer.actions)[s];
    if (!label)
      place.fail(line, fmt::format("no line chooses an action for {}", state_name(model, s)));
    const std::optional<Index> action = find_action(model, s, *label);
    if (!action) place.fail(line, no_such_action(model, s, *label));
    actions[s] = *action;
  }
  return Policy::deterministic(std::move(actions)).with_changes(answer.changes);
}

}  // namespace auditing

auditing::Submission read_answer(InputFile file, const Model& model, const Problem& problem,
                                 std::vector<std::string>& notices) {
  using namespace auditing;
  const TextInput place(file.name(), "");
  const Reading reading{model,    main_part(problem) == Part::value ? kValue : kGain,
                        notices,  false,
                        &problem, problem.horizon};
  return Fitting(place, reading).run(read_raw_answer(std::move(file), reading));
}

Policy read_policy(InputFile file, const Model& model, bool strict,
                   std::vector<std::string>& notices, std::optional<Index> horizon) {
  using namespace auditing;
  const TextInput place(file.name(), "");
  return policy_in(
      read_raw_answer(std::move(file), {model, kAction, notices, strict, nullptr, horizon}), place,
      model);
}

}  // namespace rmdp
