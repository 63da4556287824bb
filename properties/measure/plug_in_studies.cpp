#include "properties/measure/plug_in_studies.hpp"

#include <algorithm>
#include <cmath>

#include "properties/measure/series.hpp"

namespace rmdp::properties::measure {
namespace plug_in_studies {
namespace {

/// A logarithm of the size of a batch.
using Logarithm = double (*)(const PlugIn&, double);

double iota(const PlugIn& x, double n) { return x.iota(n); }

double agnostic_iota(const PlugIn& x, double n) {
  return std::log(static_cast<double>(x.pairs()) * 2 * n / kDelta);
}

/// Each of the kernel's entries may then stray, to either side, with probability e^−this.
double rare_event_log(const PlugIn& x, double n) {
  return std::log(2 * static_cast<double>(x.truth.kernel.size()) * std::pow(2 * n, 3) / kDelta);
}

struct Sampling {
  Need need = nullptr;
  Logarithm log = iota;
  /// That of the event whose edge the batches should reach, if any.
  Logarithm edge = nullptr;
};

using Body = std::function<void(PlugIn&, Tally&)>;

Measurement measure(const Scenario& scenario, Run& run, const Sampling& sampling, const Body& body,
                    Tally::Holds holds) {
  const PlugIn draft(scenario, 1);
  const double n = scenario.samples > 0
                       ? scenario.samples
                       : least_samples(scenario.surplus * sampling.need(draft),
                                       [&](double size) { return sampling.log(draft, size); });
  // The edge is then √(2 log SA + 1) standard errors out, which most batches just stay within.
  const double spread = std::log(static_cast<double>(draft.pairs())) + 0.5;
  const double copies = sampling.edge ? std::floor(sampling.edge(draft, n) / spread) : 1;
  const double draws = std::ceil(n / copies);

  PlugIn x(scenario, draws);
  const double log = sampling.log(x, draws * copies);
  const std::size_t runs = x.truth.states() > 100 ? 300 : 1200;  // a batch costs S² draws
  Measurement found = Tally::fit(with_effort(runs, run.settings), holds, [&](Tally& t) {
    x.draw(run.stream, static_cast<std::uint64_t>(draws), static_cast<std::uint64_t>(copies), log);
    body(x, t);
  });
  found.given = x.given();
  return found;
}

Study study_of(SeriesList (*series_list)(), const Sampling& sampling, Tally::Holds holds,
               const Body& body) {
  return {series_list, [=](const Scenario& scenario, Run& run) {
            return measure(scenario, run, sampling, body, holds);
          }};
}

Study solving(SeriesList (*series_list)(), const Need& need, const Conclusion& conclusion) {
  return study_of(series_list, {need}, Tally::Holds::mostly, [=](PlugIn& x, Tally& t) {
    x.solve();
    conclusion(x, t);
  });
}

/// The events of Lemmas 15 and 16, for U and the anchor.
bool rows_are_near(const PlugIn& x) {
  for (std::size_t pair = 0; pair < x.pairs(); ++pair) {
    const SampledRow row = x.row(pair);
    if (row.robust_error(x.u) > row.step_bound(kRobustStep, x.u) ||
        row.nominal_error(x.anchor_bias) > row.step_bound(kNominalStep, x.anchor_bias)) {
      return false;
    }
  }
  return true;
}

/// The events of Lemmas 21 and 22.
bool values_are_near(const PlugIn& x) {
  for (Index s = 0; s < x.truth.states(); ++s) {
    const SampledRow best = x.row(s, x.best);
    for (const Vector* v : {&x.u, &x.anchor_bias}) {
      if (best.deviation_error(*v) > best.deviation_error_bound(span(*v))) return false;
    }
    const SampledRow learned = x.row(s, x.learned);
    if (learned.robust_error(x.w_hat) > learned.step_bound(kLearnedStep,
                                                           deviation(learned.truth, x.v_hat),
                                                           local_radius(x), x.tolerance)) {
      return false;
    }
  }
  return true;
}

bool entries_are_near(const PlugIn& x) {
  const double noise = rare_event_log(x, x.samples) / x.samples;
  for (std::size_t i = 0; i < x.truth.kernel.size(); ++i) {
    const double p = x.truth.kernel[i];
    if (std::abs(x.empirical.kernel[i] - p) > std::sqrt(2 * p * (1 - p) * noise) + 2 * noise / 3) {
      return false;
    }
  }
  return true;
}

}  // namespace
}  // namespace plug_in_studies

double recursion_need(const PlugIn& x) {
  return kSampleFactor * std::max(1., x.sigma / x.leak) / x.leak;
}

Study on_most_batches(const Need& need, const Conclusion& conclusion) {
  return plug_in_studies::solving(discounted_series, need, conclusion);
}

Study on_many_states(const Need& need, const Conclusion& conclusion) {
  return plug_in_studies::solving(state_series, need, conclusion);
}

Study on_single_steps(const Conclusion& conclusion) {
  return plug_in_studies::study_of(one_step_series, {}, Tally::Holds::mostly, conclusion);
}

Study on_the_event(const Conclusion& conclusion) {
  using namespace plug_in_studies;
  return study_of(discounted_series, {recursion_need, iota, iota}, Tally::Holds::always,
                  [=](PlugIn& x, Tally& t) {
                    if (!rows_are_near(x)) return;
                    x.solve();
                    if (x.largest_span() <= local_radius(x) && values_are_near(x)) conclusion(x, t);
                  });
}

Study on_almost_all_batches(const Conclusion& conclusion) {
  using namespace plug_in_studies;
  const Need need = [](const PlugIn& x) { return recursion_need(x) / kSampleFactor; };
  return study_of(discounted_series, {need, agnostic_iota, rare_event_log}, Tally::Holds::always,
                  [=](PlugIn& x, Tally& t) {
                    if (!entries_are_near(x)) return;
                    x.solve();
                    conclusion(x, t);
                  });
}

Study on_accuracy(bool trivial_anchor,
                  const std::function<double(const PlugIn&, double, Term)>& rate, Term twin_drops) {
  const auto series_list = [=] {
    SeriesList all = accuracy_series();
    std::erase_if(all, [&](const Series& series) {
      return trivial_anchor &&
             series.scenario(series.values[0]).trivial_anchor;  // it would come twice
    });
    all.push_back(accuracy_action_series());
    return all;
  };
  return {series_list, [=](Scenario scenario, Run& run) {
            scenario.trivial_anchor = scenario.trivial_anchor || trivial_anchor;
            PlugIn x(scenario, 1);
            if (scenario.epsilon > x.r0) return Measurement{};
            Measurement found = fit_sample_size(
                {rate(x, scenario.epsilon, Term::none), rate(x, scenario.epsilon, twin_drops),
                 [&](double n) { return x.iota(n); }},
                [&](std::uint64_t n) {
                  x.draw(run.stream, n, 1, x.iota(static_cast<double>(n)));
                  x.solve();
                  return distance(x.u, x.w) > scenario.epsilon;
                },
                run.settings);
            found.given = x.given();
            found.given.numbers.erase("samples");
            found.given.numbers["epsilon"] = Rational(scenario.epsilon);
            if (scenario.copies > 1)
              found.given.numbers["copies_of_action_0"] = Rational(scenario.copies);
            return found;
          }};
}

}  // namespace rmdp::properties::measure
