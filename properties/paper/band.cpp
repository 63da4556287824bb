// Against the sentence after Theorem 2, that Algorithm 1 is minimax-optimal: on these models it
// needs any multiple of the samples that its own nominal reduction does. band_transfer.cpp shows
// that the nominal reduction would have served on every other model too.
#include "instances/band.hpp"

#include "properties/frame/property.hpp"
#include "properties/measure/frequency.hpp"
#include "rmdp/learn/simulation/judge.hpp"
#include "rmdp/learn/simulation/simulation.hpp"

namespace rmdp::properties::band {
namespace {

constexpr std::size_t kRuns = 1000;

Case generate(Draw& draw) {
  const Rational h0 = draw.pick({10, 1, 2, 30, 100});
  const Rational scale = Rational(draw.pick({1, 2, 3}), draw.pick({100, 1000, 10'000}));
  const Rational ratio = draw.integer(1, 9) * 10'000 / draw.tiny(3);
  const Rational tolerance = draw.one_in(8) ? Rational(7) : Rational(draw.integer(40, 69), 10);
  return {.numbers = {{"h0", h0},
                      {"h_sigma", ratio * h0},
                      {"sigma", scale / h0},
                      {"epsilon", tolerance * scale},
                      {"seed", draw.integer(0, 1'000'000)}}};
}

SpanSetting setting_of(const Trial& t) {
  return {t.number("h0"), t.number("h_sigma"), t.number("sigma"), t.number("epsilon")};
}

Rational few_samples(const SpanSetting& x) { return 100 * sample_rates(x).minimum_span; }
Rational many_samples(const SpanSetting& x) { return sample_rates(x).robustness / 1000; }

void assume_near_the_band(Trial& t) {
  const SpanSetting x = setting_of(t);
  const bool positive = x.h0 >= 1 && x.sigma > 0 && x.epsilon > 0;
  t.assume("H0 ≥ 1 and 0 < 4σH0 ≤ ε ≤ 1/4",
           positive && 4 * x.sigma * x.h0 <= x.epsilon && 4 * x.epsilon <= 1);
  t.assume("σHσ² ≥ 10^5 H0, and at most 10^18 samples", positive && x.h_sigma > 0 &&
                                                            few_samples(x) <= many_samples(x) &&
                                                            many_samples(x) <= kMostSamples);
}

void hypotheses(Trial& t) {
  assume_near_the_band(t);
  t.assume("ε < 7σH0", t.number("epsilon") < 7 * t.number("sigma") * t.number("h0"));
}

void conclude(Trial& t) {
  const SpanSetting x = setting_of(t);
  const Model model = instances::band(x);
  Analysis analysis(model);
  t.require("Assumption 1", analysis.unichain());
  t.equal("H0", analysis.nominal_span(), x.h0);
  t.equal("Hσ", analysis.robust_span(), x.h_sigma);

  const Judge judge(model);
  Simulation simulation(model);
  RandomStream stream(static_cast<std::uint64_t>(t.whole("seed", 0, 1'000'000)), 0);
  const auto failure = [&](const InformedChoice& choice, const Rational& samples) {
    const auto n = round_to_integer(samples, Rounding::up).convert_to<std::uint64_t>();
    const double leak = to_double(1 - choice.discount);
    std::size_t failures = 0;
    for (std::size_t run = 0; run < kRuns; ++run) {
      simulation.draw(stream, n);
      if (judge(simulation.informed(choice.reduction, leak).policy).loss > x.epsilon) ++failures;
    }
    return measure::frequency(failures, kRuns);
  };
  t.at_most("1/4 ≤ P(Algorithm 1 fails)", Rational(1, 4),
            failure(informed_choice(x), many_samples(x)));
  t.at_most("P(the nominal reduction fails) ≤ 1/20", failure(nominal_branch(x), few_samples(x)),
            Rational(1, 20));
  t.nontrivial_if(many_samples(x) >= 100 * few_samples(x));
}

const bool registered = register_claim(
    {.id = "band",
     .title = "Algorithm 1 is not minimax-optimal just below ε = 7σH0",
     .statement =
         "Let 4σH0 ≤ ε < 7σH0, ε ≤ 1/4 and σHσ² ≥ 10^5 H0. The model `rmdp instance band` has "
         "these spans and meets Assumption 1. From σHσ²/(1000ε²) samples a pair, Algorithm 1's "
         "policy loses more than ε with probability at least 1/4. From 100 H0/ε², that of its "
         "nominal reduction does so with probability at most 1/20. Each probability is bounded "
         "from 1,000 runs, with confidence 1 − 10^-7.",
     .twin = "ε = 7σH0 is allowed too",
     .nontrivial = "Algorithm 1 has at least 100 times the samples of the nominal reduction",
     .evidence = Evidence::statistical},
    {.generator = generate,
     .hypotheses = hypotheses,
     .conclusion = conclude,
     .twin_hypotheses = assume_near_the_band});

}  // namespace
}  // namespace rmdp::properties::band
