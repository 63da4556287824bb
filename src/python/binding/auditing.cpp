// Audits of an answer, and of a solver that is a Python function.
#include <cmath>
#include <span>

#include "python/binding/module.hpp"
#include "python/binding/unlocked.hpp"
#include "python/binding/values.hpp"
#include "rmdp/audit.hpp"
#include "rmdp/model/set_names.hpp"
#include "rmdp/property/data.hpp"
#include "rmdp/support/ieee.hpp"

namespace rmdp::python {
namespace audits {
namespace {

using namespace py::literals;

/// Only doubles hold what is not finite.
Answer::Numbers part_of(const ExactEntries& numbers, std::size_t first, std::size_t count) {
  const auto own = std::span(numbers.exact).subspan(first, count);
  const auto rest = std::span(numbers.others).subspan(first, count);
  if (std::ranges::all_of(rest, [](double x) { return x == 0; }))
    return std::vector(own.begin(), own.end());
  std::vector<double> doubles(count);
  for (std::size_t i = 0; i < count; ++i) doubles[i] = rest[i] + nearest_double(own[i]);
  return doubles;
}

/// A NaN spoils its whole part, so the other entries no longer matter.
Answer to_answer(const py::dict& parts) {
  const StandardRounding rounding;
  ArrayViews views;
  Answer answer{.policy = to_policy(parts["policy"])};
  if (const std::optional<Array> array = views.view(parts["value"])) {
    ExactEntries value(*array);
    if (std::ranges::any_of(value.others, [](double x) { return std::isnan(x); })) {
      answer.value = std::move(value.others);
    } else {
      answer.value = std::move(value.exact);
      for (const double x : value.others) answer.infinite.push_back(x > 0 ? 1 : x < 0 ? -1 : 0);
    }
  }
  const auto take = [&](const char* key, std::optional<Answer::Numbers>& part) {
    const std::optional<Array> array = views.view(parts[key]);
    if (!array) return;
    const ExactEntries numbers(*array);
    part = part_of(numbers, 0, numbers.exact.size());
  };
  take("bias", answer.bias);
  take("lower", answer.lower);
  take("upper", answer.upper);
  if (const std::optional<Array> array = views.view(parts["q"])) {
    const ExactEntries numbers(*array);
    answer.q.emplace();
    std::size_t first = 0;
    for (const std::size_t count : parts["q_counts"].cast<std::vector<std::size_t>>())
      answer.q->push_back(part_of(numbers, std::exchange(first, first + count), count));
  }
  return answer;
}

py::object from_error(const std::optional<Audit::Error>& error) {
  if (!error) return py::none();
  return py::make_tuple(error->lower, error->upper, error->state);
}

py::dict from_audit(const Audit& found) {
  return py::dict(
      "verdict"_a = to_string(found.verdict), "arith"_a = to_string(found.arithmetic),
      "error"_a = from_error(found.error), "policy_loss"_a = from_error(found.policy_loss),
      "bias_error"_a = from_error(found.bias_error), "q_error"_a = from_error(found.q_error),
      "bias_is_residual"_a = found.bias_test == Audit::BiasTest::residual,
      "worst_state"_a = found.worst_state, "only_state"_a = found.only_state,
      "wrong_actions"_a = found.wrong_actions, "causes"_a = texts(found.causes),
      "diagnosis"_a = texts(found.diagnosis));
}

py::dict audit_answer(const Model& model, const py::dict& question, const py::dict& parts,
                      const py::dict& settings, const Limits& limits) {
  const Problem problem = to_problem(question);
  const Answer answer = to_answer(parts);
  AuditOptions options{.arithmetic = to_arithmetic(settings)};
  read_field(settings, "tolerance", options.tolerance);
  read_field(settings, "diagnose", options.diagnose);
  return from_audit(unlocked([&] { return audit(model, problem, answer, options); }, limits));
}

ModelFamily to_family(const py::dict& fields) {
  ModelFamily family;
  read_field(fields, "max_states", family.most_states);
  read_field(fields, "max_actions", family.most_actions);
  read_field(fields, "unichain", family.unichain);
  read_field(fields, "well_scaled", family.well_scaled);
  read_field(fields, "radius", family.radius);
  read_field(fields, "one_radius", family.one_radius);
  read_field(fields, "any_rewards", family.any_rewards);
  read_field(fields, "with_transition_rewards", family.transition_rewards);
  read_field(fields, "uneven_actions", family.uneven_actions);
  read_field(fields, "intervals", family.intervals);
  read_field(fields, "proper", family.proper);
  read_field(fields, "labels", family.labels);
  if (fields["nominal"].cast<bool>()) family.support = Support::nominal;
  family.set = set_named(fields["set"].cast<std::string>()).value();
  return family;
}

/// A property's fields, and the labels that it gives the family.
py::tuple generated_fields(const py::dict& settings, const std::string& property,
                           const std::string& constants) {
  ModelFamily family = to_family(settings);
  const Problem problem = generated_problem(Property(property, constants), family);
  return py::make_tuple(from_property(problem), family.labels);
}

/// `tested` returns an answer's parts, or the words of the exception that its solver raised.
py::dict audit_function(const py::function& tested, const py::dict& question,
                        const py::dict& settings, const Limits& limits) {
  const Problem problem = to_problem(question);
  SolverAuditOptions options{to_family(settings)};
  read_field(settings, "cases", options.cases);
  read_field(settings, "seed", options.seed);
  read_field(settings, "tolerance", options.tolerance);
  read_field(settings, "diagnose", options.diagnose);
  read_field(settings, "shrink_runs", options.shrink_calls);
  const Solver solver = [&](const Model& model, const Problem& /*within_the_model*/) {
    Answer answer;
    with_lock([&] {
      const py::object reply = call_back(tested, py::cast(Model(model)));
      if (py::isinstance<py::str>(reply)) throw std::runtime_error(reply.cast<std::string>());
      answer = to_answer(reply);
    });
    return answer;
  };
  const SolverAudit found =
      unlocked([&] { return audit_solver(solver, problem, options); }, limits);
  py::dict outcome("cases"_a = found.cases, "failure"_a = py::none());
  if (const auto& failure = found.failure) {
    outcome["failure"] =
        py::dict("fault"_a = to_string(failure->fault), "kind"_a = failure->kind,
                 "model"_a = Model(failure->model), "original"_a = Model(failure->original),
                 "audit"_a = from_audit(failure->audit));
  }
  return outcome;
}

}  // namespace
}  // namespace audits

void bind_auditing(py::module_& module) {
  module.def("audit", audits::audit_answer);
  module.def("generated_fields", audits::generated_fields);
  module.def("audit_solver", audits::audit_function);
}

}  // namespace rmdp::python
