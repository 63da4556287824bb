// The checker from end to end: read both files, apply the rule, and word the verdict. A result is
// accepted only if no step throws.
#include "certificate.hpp"

#include <utility>

#include "json.hpp"
#include "limits.hpp"
#include "messages.hpp"
#include "read_model.hpp"
#include "read_result.hpp"
#include "rule.hpp"

namespace verify {

Verdict check(const std::string& model_text, const std::string& result_text,
              const std::string& model_name, const std::string& result_name) {
  try {
    const Json model_json(model_text, model_name);
    const Json result_json(result_text, result_name);

    // A few bytes can declare millions of states. Before room is made for them, the result must be
    // seen to list as many.
    const std::size_t states = declared_states(model_json);
    require_result_format(result_json);
    if (states > kMostStatesOnTrust) require_state_count(result_json, states);

    Model model = read_model(model_json);
    const Result result = read_result(result_json, model);

    check_form(result);
    const PosedModel posed = pose(std::move(model), result.problem);
    check_bounds(posed, result);

    return {Status::accepted, established(posed, result)};
  } catch (const Failure& failure) {
    return {failure.status, failure.what()};
  }
}

}  // namespace verify
