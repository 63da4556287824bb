// The checker from end to end: read both files, apply the rule, and word the verdict. A result is
// accepted only if no step throws.
#include "../certificate.hpp"

#include <optional>
#include <utility>

#include "assumptions.hpp"
#include "bounds_lines.hpp"
#include "enclosure.hpp"
#include "json.hpp"
#include "limits.hpp"
#include "messages.hpp"
#include "precision.hpp"
#include "problem_line.hpp"
#include "read_model.hpp"
#include "read_problem.hpp"
#include "read_result.hpp"
#include "rule.hpp"
#include "same_problem.hpp"
#include "threshold.hpp"

namespace verify {
namespace {

Json streamed(const std::string& text, const std::string& name) {
  return {text, name, Json::Origin::file, Json::Lists::streamed};
}

/// The message for an accepted result, or else throws Failure. `required_json` may be null.
std::string judge(const Json& model_json, const Json& result_json, const Json* required_json,
                  const std::optional<mpq_class>& within) {
  // A few bytes can declare millions of states. Before room is made for them, the result must be
  // seen to list as many.
  const std::size_t states = declared_states(model_json);
  require_result_format(result_json);
  if (states > kMostStatesOnTrust) require_state_count(result_json, states);

  Store store;
  ModelRemarks remarks;
  FlatModel model = read_model(model_json, store, remarks, result_json.given("problem"));
  std::optional<Problem> required;
  if (required_json)
    required = read_problem(*required_json, model, store, SetsBy::states_or_labels);
  const Result result = read_result(result_json, model, store);

  if (required) require_same_problem(model, result.problem, *required);
  if (within && result.error_bound > *within) throw rejection::not_within(result, *within);
  check_form(result);
  const std::string question = problem_line(model, result.problem);
  PosedModel posed = pose(std::move(model), result.problem, store);
  const std::string assumptions = what_was_assumed(posed, remarks, result);
  std::string answer;
  const auto prove = [&] {
    const Bounds bounds = check_bounds(posed, result, store);
    check_bias_bounds(posed, result);
    answer = bounds_lines(posed, result.problem, bounds);
    if (result.problem.threshold)
      answer += threshold_line(posed, result.problem, check_verdict(posed, result, bounds));
  };
  try {
    prove_at_some_precision(posed, result, prove);
  } catch (const Failure& failure) {
    if (failure.status != Status::rejected) throw;
    // The result may be true of the files as its solver understood them.
    throw Failure(failure.status, failure.what() + assumptions);
  }
  return question + answer + established(posed, result) +
         (required ? "\nThe problem is the one required." : "") +
         (within ? "\nThe error bound is at most " + shown(*within) + ", as required." : "") +
         assumptions + what_was_not_checked(result);
}

}  // namespace

Verdict check_against(const std::string& model_text, const std::string& result_text,
                      const Requirements& required, const std::string& model_name,
                      const std::string& result_name, const std::string& problem_name) {
  try {
    std::optional<Json> problem;
    if (required.problem) problem.emplace(*required.problem, problem_name, Json::Origin::argument);
    const Json model = streamed(model_text, model_name);
    const Json result = streamed(result_text, result_name);
    return {Status::accepted, judge(model, result, problem ? &*problem : nullptr, required.within)};
  } catch (const Failure& failure) {
    return {failure.status, failure.what()};
  }
}

Verdict check(const std::string& model_text, const std::string& result_text,
              const std::string& model_name, const std::string& result_name) {
  return check_against(model_text, result_text, {}, model_name, result_name);
}

Verdict check_for_problem(const std::string& model_text, const std::string& result_text,
                          const std::string& problem_text, const std::string& model_name,
                          const std::string& result_name, const std::string& problem_name) {
  return check_against(model_text, result_text, {.problem = problem_text}, model_name, result_name,
                       problem_name);
}

}  // namespace verify
