#include "properties/experiments/band.hpp"

#include <optional>

#include "instances/band.hpp"

namespace rmdp::experiments {

Band run_band(const Options& options) {
  constexpr std::uint64_t kStreams = 32;
  constexpr std::size_t kLearners = 3;
  const std::vector<Rational> spans = {1000, 3000, 10'000, 30'000, 100'000, 300'000, 1'000'000};
  const Rational epsilon(68, 1000);

  std::vector<std::optional<SamplesNeeded>> found(kLearners * spans.size());
  run_pieces(found.size(), options, [&](std::size_t i) {
    const Rational& h_sigma = spans[i / kLearners];
    Setting setting(h_sigma, instances::band({10, h_sigma, Rational(1, 1000), epsilon}), epsilon);
    // Told that there is no radius, Algorithm 1 takes the nominal reduction.
    if (i % kLearners == 1) setting.spans.sigma = 0;
    const Method method = i % kLearners == 2 ? Method::agnostic : Method::informed;
    const Design design{{method}, 17, 8, 8, options.quick ? 100U : 1000U, 500};
    found[i] = measure_threshold(std::move(setting), design, {options.seed, kStreams, i});
  });
  Band band;
  for (auto next = found.begin(); next != found.end();) {
    for (auto* learner : {&band.informed, &band.nominal, &band.agnostic}) {
      learner->push_back(std::move(next++->value()));
    }
  }
  return band;
}

}  // namespace rmdp::experiments
