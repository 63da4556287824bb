// Learning a policy from samples.
#include <cmath>

#include "python/binding/module.hpp"
#include "python/binding/unlocked.hpp"
#include "python/binding/values.hpp"
#include "rmdp/learn.hpp"

namespace rmdp::python {
namespace learning {
namespace {

using namespace py::literals;

LearnOptions to_options(const py::dict& fields) {
  LearnOptions options;
  std::string algorithm;
  read_field(fields, "algorithm", algorithm);
  if (algorithm == "informed") options.algorithm = Algorithm::informed;
  if (algorithm == "agnostic") options.algorithm = Algorithm::agnostic;
  options.arithmetic = to_arithmetic(fields).value_or(options.arithmetic);
  read_field(fields, "robust_only", options.robust_only);
  read_field(fields, "epsilon", options.epsilon);
  read_field(fields, "samples", options.samples);
  read_field(fields, "seed", options.seed);
  read_field(fields, "h0", options.h0);
  read_field(fields, "h_sigma", options.h_sigma);
  read_field(fields, "delta", options.constants.delta);
  read_field(fields, "c_anchor", options.constants.c_anchor);
  read_field(fields, "c_grid", options.constants.c_grid);
  read_field(fields, "c_penalty", options.constants.c_penalty);
  read_field(fields, "epsilon_opt", options.constants.epsilon_opt);
  return options;
}

/// From an array with a row of four integers for each count.
std::vector<TransitionCount> to_counts(py::handle batch) {
  ArrayViews views;
  const auto cells = std::get<std::span<const std::int64_t>>(views.view(batch).value().entries);
  std::vector<TransitionCount> counts;
  for (std::size_t at = 0; at + 3 < cells.size(); at += 4) {
    counts.push_back({static_cast<Index>(cells[at]), static_cast<Index>(cells[at + 1]),
                      static_cast<Index>(cells[at + 2]),
                      static_cast<std::uint64_t>(cells[at + 3])});
  }
  return counts;
}

/// Fractions, and a float for each infinity.
py::list from_bounds(const std::vector<ValueBound>& bounds) {
  py::list items;
  for (const auto& [infinite, value] : bounds)
    items.append(infinite != 0 ? py::cast(infinite * HUGE_VAL) : py::cast(value));
  return items;
}

py::dict learn_policy(const Model& model, const py::dict& question, const py::dict& settings,
                      const py::list& batches, const Limits& limits) {
  LearnOptions options = to_options(settings);
  options.problem = to_problem(question);
  std::vector<std::vector<TransitionCount>> counts;
  for (const py::handle batch : batches) counts.push_back(to_counts(batch));
  const Learned found = unlocked([&] { return learn(model, options, counts); }, limits);
  const auto of_regret = [&](Rational Regret::*part) {
    return found.regret ? py::cast((*found.regret).*part) : py::none();
  };
  py::object reduction = py::none();
  if (found.reduction)
    reduction = text(found.reduction == Reduction::robust ? "robust" : "nominal");
  return py::dict(
      "policy"_a = from_policy(found.policy.at_step(0)), "changes"_a = from_changes(found.policy),
      "samples"_a = found.samples, "lower_bound"_a = found.lower_bound,
      "upper_bound"_a = found.upper_bound, "lower_bounds"_a = from_bounds(found.lower_bounds),
      "upper_bounds"_a = from_bounds(found.upper_bounds), "reduction"_a = reduction,
      "discount"_a = found.discount, "gain"_a = of_regret(&Regret::gain),
      "loss"_a = of_regret(&Regret::loss), "error_bound"_a = of_regret(&Regret::error_bound),
      "notices"_a = texts(found.notices));
}

}  // namespace
}  // namespace learning

void bind_learning(py::module_& module) { module.def("learn", learning::learn_policy); }

}  // namespace rmdp::python
