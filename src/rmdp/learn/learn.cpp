// The public functions: they check their arguments, and hand the algorithms their planners.
#include "rmdp/learn.hpp"

#include <fmt/format.h>

#include <cmath>

#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/error.hpp"
#include "rmdp/learn/agnostic.hpp"
#include "rmdp/learn/learner_run.hpp"
#include "rmdp/learn/reduction.hpp"
#include "rmdp/learn/sampler.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/solve/readings.hpp"
#include "rmdp/support/ieee.hpp"

namespace rmdp {
namespace {

void require_for_learning(bool condition, const char* complaint) {
  if (!condition) throw InputError(complaint);
}

void require_sample_size(std::uint64_t size) {
  require_for_learning(size >= 1 && size <= kMostSamples,
                       "a batch needs from 1 to 10^18 samples for each pair");
}

void require_drawable(const Model& model, std::uint64_t size) {
  require_sample_size(size);
  require_for_learning(ModelData::of(model).notes.knows_probabilities(),
                       "a model without true probabilities cannot be sampled");
}

void require_accuracy(const Rational& epsilon) {
  require_for_learning(epsilon > 0 && epsilon <= 1, "epsilon must be above 0 and at most 1");
}

void require_delta(double delta) {
  require_for_learning(delta > 0 && delta < 1, "delta must be strictly between 0 and 1");
}

void require_arithmetic(Arithmetic arithmetic) {
  require_for_learning(arithmetic != Arithmetic::mpfr, "learning is exact or in doubles");
}

void require_constants(const AgnosticConstants& c) {
  require_delta(c.delta);
  require_for_learning(c.c_grid > 0, "c_grid must be positive");
  for (const double constant : {c.c_anchor, c.c_grid, c.c_penalty, c.epsilon_opt}) {
    require_for_learning(constant >= 0 && std::isfinite(constant),
                         "the constants must be finite and not negative");
  }
}

std::unique_ptr<Planner> planner_for(const Samples& samples, Reduction reduction,
                                     Arithmetic arithmetic) {
  require_sample_size(samples.size);
  require_arithmetic(arithmetic);
  const Model& model = samples.empirical;
  require_balls(model, "the paper");
  return make_planner(reduction == Reduction::nominal ? without_nature(model) : model,
                      arithmetic == Arithmetic::exact);
}

void require_finite_bounds(const AgnosticResult& result) {
  for (const Candidate& candidate : result.candidates) {
    if (!std::isfinite(candidate.lower_bound)) {
      throw LimitError("the rewards or the constants are too large for a penalty in doubles");
    }
  }
}

Counts counts_in(const Model& model, const std::vector<TransitionCount>& given) {
  Counts counts;
  std::vector<std::uint64_t> totals(model.pairs());
  for (const auto& [state, action, next, count] : given) {
    if (state >= model.states() || next >= model.states() || action >= model.actions(state)) {
      throw InputError(fmt::format(
          "count {}: the model has no transition from state {} by action {} to state {}",
          counts.size(), state, action, next));
    }
    const Index row = ModelData::of(model).first_row[state] + action;
    require_for_learning(count <= kMostSamples - totals[row], "a pair has over 10^18 samples");
    totals[row] += count;
    counts.push_back({row, next, count});
  }
  return merged(std::move(counts));
}

}  // namespace

Samples draw_samples(const Model& model, std::uint64_t size, std::uint64_t seed,
                     std::uint64_t stream) {
  const StandardRounding rounding;
  require_drawable(model, size);
  RandomStream random(seed, stream);
  return {Sampler(model).draw(random, size), size};
}

InformedResult learn_informed(const Samples& samples, const Rational& epsilon, const Rational& h0,
                              const Rational& h_sigma, Arithmetic arithmetic) {
  const StandardRounding rounding;
  require_accuracy(epsilon);
  require_for_learning(h0 >= 1 && h_sigma >= 1, "the spans must be at least 1");
  const auto [reduction, discount] =
      informed_choice({h0, h_sigma, samples.empirical.largest_radius(), epsilon});
  const auto planner = planner_for(samples, reduction, arithmetic);
  return {Policy::deterministic(planner->solve(Leak(1 - discount)).policy), reduction, discount};
}

AgnosticResult learn_agnostic(const Samples& nominal, const Samples& robust,
                              const Rational& epsilon, const AgnosticConstants& constants,
                              Arithmetic arithmetic) {
  const StandardRounding rounding;
  require_accuracy(epsilon);
  require_constants(constants);
  const Model& model = robust.empirical;
  require_for_learning(ModelData::of(model).first_row == ModelData::of(nominal.empirical).first_row,
                       "the two batches differ in their states or actions");
  AgnosticResult result;
  run_agnostic({model.pairs(), nominal.size, robust.size, to_double(model.largest_radius()),
                to_double(epsilon), constants},
               *planner_for(nominal, Reduction::nominal, arithmetic),
               *planner_for(robust, Reduction::robust, arithmetic), result);
  require_finite_bounds(result);
  return result;
}

AgnosticResult learn_robust_only(const Samples& samples, const AgnosticConstants& constants,
                                 Arithmetic arithmetic) {
  const StandardRounding rounding;
  require_constants(constants);
  const Model& model = samples.empirical;
  AgnosticResult result;
  run_robust_only(robust_only_setting(model.pairs(), samples.size,
                                      to_double(model.largest_radius()), constants),
                  *planner_for(samples, Reduction::robust, arithmetic), result);
  require_finite_bounds(result);
  return result;
}

ConfidenceResult learn_confidence(const Model& model, const std::vector<TransitionCount>& counts,
                                  double delta, Arithmetic arithmetic) {
  const StandardRounding rounding;
  require_delta(delta);
  require_arithmetic(arithmetic);
  require_no_intervals(model);
  require_whole_rewards(model);
  Confidence found =
      run_confidence(with_one_reading(model.with_discount(std::nullopt), {}), {},
                     counts_in(model, counts), delta, arithmetic, [](const std::string&) {});
  return {std::move(found.bounds.policy), found.least().value, found.greatest().value,
          found.vacuous};
}

Learned learn(const Model& model, const LearnOptions& options,
              const std::vector<std::vector<TransitionCount>>& counts) {
  const StandardRounding rounding;
  LearnerPlan plan{options};
  plan.validate();
  if (plan.epsilon && plan.needs_epsilon()) require_accuracy(*plan.epsilon);
  require_arithmetic(plan.arithmetic);
  require_constants(plan.constants);
  const bool is_observed = ModelData::of(model).notes.observed.has_value();
  if (is_observed) {
    require_for_learning(counts.empty() && plan.samples == 0,
                         "a model that was read from observations takes no samples and no counts");
  } else {
    require_for_learning(counts.empty() != (plan.samples == 0),
                         "give either samples, to draw from the model, or counts");
  }
  require_for_learning(counts.size() <= 2,
                       "counts: give one batch, or two as the nominal and the robust one");
  if (plan.samples > 0) require_drawable(model, plan.samples);
  std::vector<std::string> notices;
  for (const std::vector<TransitionCount>& batch : counts) {
    Counts& table = plan.tables.emplace_back(counts_in(model, batch));
    std::erase_if(table, [&](const Observation& seen) {
      return seen.count == 0 || ModelData::of(model).is_terminal(seen.row);
    });
    review_counts("counts", model, table, plan.unvisited(), notices);
  }
  LearnerRun run = run_learner(model, std::move(plan),
                               [&](const std::string& notice) { notices.push_back(notice); });
  Learned learned{.policy = std::move(run.policy),
                  .samples = run.samples,
                  .regret = run.regret,
                  .notices = std::move(notices)};
  if (run.solved) {
    learned.reduction = run.solved->reduction;
    learned.discount = run.solved->discount;
  }
  if (run.search) learned.lower_bound = Rational(run.search->second.best().lower_bound);
  if (run.confidence) {
    const auto if_finite = [](const ValueBound& bound) {
      return bound.infinite == 0 ? std::optional(bound.value) : std::nullopt;
    };
    learned.lower_bound = if_finite(run.confidence->least());
    learned.upper_bound = if_finite(run.confidence->greatest());
    learned.lower_bounds = std::move(run.confidence->bounds.lower);
    learned.upper_bounds = std::move(run.confidence->bounds.upper);
  }
  return learned;
}

}  // namespace rmdp
