// Solving a model, and what is read off a result: the checker's verdict, and the spans.
#include "python/binding/module.hpp"
#include "python/binding/pickling.hpp"
#include "python/binding/unlocked.hpp"
#include "python/binding/values.hpp"
#include "rmdp/curve.hpp"
#include "rmdp/error.hpp"
#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/formats/json/result_reader.hpp"
#include "rmdp/io.hpp"
#include "rmdp/property.hpp"
#include "rmdp/structure.hpp"
#include "verify/certificate.hpp"

namespace rmdp::python {
namespace solving {
namespace {

using namespace py::literals;

SolveOptions to_options(const py::dict& fields) {
  SolveOptions options{to_arithmetic(fields)};
  read_field(fields, "digits", options.digits);
  read_field(fields, "tolerance", options.tolerance);
  read_field(fields, "time_limit", options.time_limit);
  read_field(fields, "bias_bounds", options.bias_bounds);
  return options;
}

Result solve_model(const Model& model, const py::dict& question, const py::dict& settings,
                   const Limits& limits) {
  const Problem problem = to_problem(question);
  const SolveOptions options = to_options(settings);
  return unlocked([&] { return solve(model, problem, options); }, limits);
}

/// The model with the result's overrides, the result, and those overrides as keywords of `solve`.
py::tuple read_result(const Model& model, const std::string& json) {
  const auto [posed, result, given] =
      unlocked([&] { return parse_whole_result(Json::parse(json), model); });
  const py::dict keywords(
      "radius"_a = given.radius, "radii"_a = given.radii,
      "support"_a = given.support ? py::cast(name_of(*given.support)) : py::none(),
      "widen"_a = given.widen, "set"_a = given.set ? py::cast(to_string(*given.set)) : py::none());
  return py::make_tuple(posed, result, keywords);
}

/// A property asks only whether there is a policy.
py::dict property_fields(const Model& model, bool has_policy, const std::string& property,
                         const std::string& constants) {
  return from_property(unlocked([&] {
    return Property(property, constants)
        .problem(model, has_policy ? std::optional(Policy()) : std::nullopt);
  }));
}

py::dict summary(const Result& result) {
  const py::object verdict = result.verdict ? py::cast(to_string(*result.verdict)) : py::none();
  return py::dict("verdict"_a = verdict, "horizon"_a = result.problem.horizon,
                  "minimize"_a = result.problem.minimize, "relative"_a = result.problem.relative,
                  "arith"_a = to_string(result.arithmetic), "error_bound"_a = result.error_bound,
                  "policy_loss_bound"_a = result.policy_loss_bound, "span"_a = result.span,
                  "complete"_a = result.complete, "notices"_a = texts(result.notices));
}

py::object bias_bounds(const Result& result) {
  if (!result.bias_bounds) return py::none();
  const BiasBounds& bounds = *result.bias_bounds;
  return py::make_tuple(bounds.anchor, bounds.lower, bounds.upper);
}

py::bytearray doubles(const std::vector<Rational>& all, const std::vector<int>& infinite = {}) {
  return bytes_of(unlocked([&] { return nearest_doubles(all, infinite); }));
}

bool fits(const Model& model, const Result& result) {
  if (result.value.size() != model.states()) return false;
  for (Index s = 0; s < model.states(); ++s) {
    if (result.policy.choices(s).back().action >= model.actions(s)) return false;
  }
  return std::ranges::all_of(result.policy.changes(), [&](const Policy::Change& change) {
    return (change.mix.empty() ? change.action : change.mix.back().action) <
           model.actions(change.state);
  });
}

/// A result may record a radius, a support or a width, which the checker would lay over the model.
/// The model that is read back has none to record, so the result is held to the model as it is.
bool is_accepted(const Model& model, const Result& result) {
  if (!fits(model, result)) return false;
  const std::string model_text = to_json(model);
  const verify::Verdict verdict =
      verify::check(model_text, to_json(parse_model(model_text), result));
  if (verdict.status == verify::Status::accepted) return true;
  if (verdict.status == verify::Status::rejected) return false;
  throw LimitError("the checker could not decide: " + verdict.message);
}

py::list changes_along(const std::vector<Model>& models, const std::vector<const Result*>& results,
                       std::optional<double> time_limit) {
  py::list found;
  for (const auto& [from, to, state, before, after] :
       unlocked([&] { return action_changes(models, results, {.time_limit = time_limit}); })) {
    found.append(py::make_tuple(from, to, state, before, after));
  }
  return found;
}

py::tuple unichain(const Model& model, const Limits& limits) {
  const Unichain found = unlocked([&] { return test_unichain(model); }, limits);
  return py::make_tuple(to_string(found.verdict), found.witness[0], found.witness[1]);
}

py::tuple span(const Model& model, const Result& result, const Limits& limits) {
  const OptimalSpan found = unlocked([&] { return optimal_span(model, result); }, limits);
  return py::make_tuple(found.status != OptimalSpan::Status::gain_varies, found.lower, found.upper);
}

}  // namespace
}  // namespace solving

void bind_solving(py::module_& module) {
  using namespace solving;
  immutable_class(module, "Result", result_state, result_from_state)
      .def("summary", summary)
      .def("value", [](const Result& result) { return doubles(result.value, result.infinite); })
      .def("bias", [](const Result& result) { return doubles(result.bias); })
      .def("exact_value", [](const Result& result) { return py::cast(result.value); })
      .def("exact_bias", [](const Result& result) { return py::cast(result.bias); })
      .def("infinite", [](const Result& result) { return result.infinite; })
      .def("policy", [](const Result& result,
                        Index step) { return from_policy(result.policy.at_step(step)); })
      .def("policy_changes", [](const Result& result) { return from_changes(result.policy); })
      .def("bias_bounds", bias_bounds)
      .def("to_json", [](const Result& result, const Model& model) {
        return text(unlocked([&] { return to_json(model, result); }));
      });
  module.def("solve", solve_model);
  module.def("parse_result", read_result);
  module.def("property_fields", property_fields);
  module.def("caveats", [](const Model& model, const py::dict& question) {
    const Problem problem = to_problem(question);
    return texts(unlocked([&] { return caveats(model, problem); }));
  });
  module.def("verify", [](const Model& model, const Result& result, const Limits& limits) {
    return unlocked([&] { return is_accepted(model, result); }, limits);
  });
  module.def("action_changes", changes_along);
  module.def("unichain", unichain);
  module.def("optimal_span", span);
}

}  // namespace rmdp::python
