// How often the bounds of `rmdp learn --algorithm confidence` fail, on counts that are drawn for
// each pair or along one trajectory. δ is large, so that a few runs decide, and the bounds are
// at their tightest.
#include "properties/frame/property.hpp"
#include "properties/generators/models.hpp"
#include "properties/measure/frequency.hpp"
#include "properties/solver/problems.hpp"
#include "properties/solver/true_values.hpp"
#include "rmdp/learn/sampler.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/numbers/scalar.hpp"

namespace rmdp::properties::confidence_coverage {
namespace {

constexpr std::size_t kRuns = 32;
constexpr int kLongestWalk = 3;

/// One uncertain row decides the gain, so that its interval alone must cover it.
Model coin(Draw& draw) {
  const Rational up = draw.proper_fraction();
  const Rational radius = up * draw.fraction() / 2;
  return ModelBuilder(2).add(0, {0, {{0, 1 - up}, {1, up}}, radius}).add(1, {1, {{0, 1}}}).build();
}

Case generate(Draw& draw) {
  const ModelKind kind{.least_states = 2,
                       .most_states = 3,
                       .most_actions = 2,
                       .any_rewards = true,
                       .nominal_support = true,
                       .transition_rewards = true};
  const bool walks = draw.one_in(3);
  const Model model = draw.one_in(4) ? coin(draw) : draw_model(draw, kind);
  Case given = draw_problem_with_balls(draw, model, false);
  given.numbers["log10_samples"] = draw.integer(2, walks ? kLongestWalk : 9);
  given.numbers["trajectory"] = walks ? 1 : 0;
  given.numbers["seed"] = draw.integer(0, 1'000'000);
  return given;
}

/// From state 0, taking the actions of each state in turn.
Counts walk(const Model& model, const Sampler& sampler, std::uint64_t steps, RandomStream& stream) {
  Counts counts;
  std::vector<Index> visits(model.states());
  for (Index state = 0; counts.size() < steps; state = counts.back().next) {
    const Index row =
        ModelData::of(model).first_row[state] + visits[state]++ % model.actions(state);
    counts.push_back(sampler.step(stream, row));
  }
  return merged(std::move(counts));
}

void conclude(Trial& t, std::uint64_t repeats) {
  const Model& model = t.model();
  const bool walks = t.whole("trajectory", 0, 1) == 1;
  const auto exponent = static_cast<unsigned>(t.whole("log10_samples", 0, walks ? 6 : 15));
  const auto samples = power_of_ten(exponent).convert_to<std::uint64_t>();
  RandomStream stream(static_cast<std::uint64_t>(t.whole("seed", 0, 1'000'000)), 0);
  const Sampler sampler(model);
  const Problem problem = problem_of(t);
  const Rational delta(1, 2);

  std::size_t failures = 0;
  std::size_t runs = 0;
  // A rare failure needs more runs before the interval clears δ.
  for (std::size_t wanted = kRuns; wanted <= 8 * kRuns; wanted *= 2) {
    for (; runs < wanted; ++runs) {
      Counts counts =
          walks ? walk(model, sampler, samples, stream) : sampler.observe(stream, samples);
      for (Observation& seen : counts) seen.count *= repeats;
      const StateBounds found = bounds_over(
          model, problem, plausible_rows(model, counts, to_double(delta)), Arithmetic::binary64);
      if (misses_the_truth(t.analysis(), problem, found)) ++failures;
      t.nontrivial_if(are_close(found));
    }
    const Interval failure = measure::frequency(failures, runs);
    if (compare(failure, Relation::at_most, delta) != Truth::unknown) break;
  }
  t.at_most("P(a bound fails) ≤ δ", measure::frequency(failures, runs), delta);
}

const bool registered = register_claim(
    {.id = "solver-confidence",
     .title = "Confidence bounds cover the true values",
     .statement =
         "With probability at least 1 − δ, the learned policy's value and the optimal one lie "
         "between `lower_bounds` and `upper_bounds` in every state, for every question. The "
         "samples may come from one trajectory. Here δ = 1/2, and the probability is "
         "bounded from 32 to 256 runs, with confidence 1 − 4·10^-7.",
     .twin = "each sample is counted 100 times",
     .nontrivial = kCloseBounds,
     .evidence = Evidence::statistical},
    {.generator = generate,
     .conclusion = [](Trial& t) { conclude(t, 1); },
     .twin_conclusion = [](Trial& t) { conclude(t, 100); },
     .cases = 240});

}  // namespace
}  // namespace rmdp::properties::confidence_coverage
