#include "properties/experiments/thresholds.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "rmdp/error.hpp"
#include "rmdp/learn/simulation/simulation.hpp"
#include "rmdp/numbers/scalar.hpp"
#include "rmdp/support/parallel.hpp"

namespace rmdp::experiments {
namespace thresholds {
namespace {

constexpr std::size_t kPilotPoints = 35;  // 2^6, 2^7, …, 2^40
constexpr std::uint64_t kPilotTrials = 64;
constexpr std::size_t kDoubledPoints = 4;
/// A grid point's stage is its position, after those of the pilot.
constexpr std::uint64_t kBootstrapStage = 255;

Curve geometric_grid(double first, double last, std::size_t points) {
  Curve grid(points);
  for (std::size_t i = 0; i < points; ++i) {
    const double step = static_cast<double>(i) / static_cast<double>(points - 1);
    grid[i].samples =
        2 * static_cast<std::uint64_t>(std::round(first * std::pow(last / first, step) / 2));
  }
  return grid;
}

class Bench {
 public:
  Bench(const Setting& setting, const Design& design, const Streams& streams)
      : setting_(&setting), design_(&design), streams_(streams) {}

  /// Adds trials at every point of the curve, or at those listed.
  void add_trials(Curve& curve, std::uint64_t first_stage, std::uint64_t trials,
                  const std::vector<std::size_t>& only = {}) const {
    parallel_for(only.empty() ? curve.size() : only.size(), [&](std::size_t k) {
      const std::size_t point = only.empty() ? k : only[k];
      run(curve[point], first_stage + point, trials);
    });
  }

  [[nodiscard]] std::vector<double> crossings(const Curve& curve) const {
    std::vector<double> found;
    for (const Method method : design_->methods) {
      found.push_back(crossing(curve, method));
      if (!std::isnormal(found.back())) {
        throw LimitError("a success curve does not cross 0.95 within its grid; try another seed");
      }
    }
    return found;
  }

 private:
  void run(Tally& tally, std::uint64_t stage, std::uint64_t trials) const {
    Simulation simulation(setting_->model);
    const InformedChoice choice = informed_choice(setting_->spans);
    const double leak = to_double(1 - choice.discount);
    const double epsilon = to_double(setting_->spans.epsilon);
    const bool split = std::ranges::count(design_->methods, Method::agnostic) > 0;
    const std::uint64_t first = tally.trials();
    for (std::uint64_t trial = first; trial < first + trials; ++trial) {
      RandomStream stream = streams_(stage, trial);
      if (split) {
        simulation.draw(stream, tally.samples / 2, tally.samples / 2);
      } else {
        simulation.draw(stream, tally.samples);
      }
      unsigned outcome = 0;
      for (const Method method : design_->methods) {
        const std::vector<Index>& policy = method == Method::informed
                                               ? simulation.informed(choice.reduction, leak).policy
                                               : simulation.agnostic(epsilon).best().actions;
        if (setting_->is_solved_by(policy)) outcome += static_cast<unsigned>(method);
      }
      ++tally.outcomes.at(outcome);
    }
  }

  const Setting* setting_;
  const Design* design_;
  Streams streams_;
};

/// Each crossing in turn takes the nearest points that are still free.
std::vector<std::size_t> nearest_points(const Curve& curve, const std::vector<double>& crossings) {
  std::vector<std::size_t> order(curve.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  auto free = order.begin();
  for (const double n95 : crossings) {
    std::ranges::stable_sort(free, order.end(), {}, [&](std::size_t point) {
      return std::abs(std::log(static_cast<double>(curve[point].samples) / n95));
    });
    free += kDoubledPoints;
  }
  return {order.begin(), free};
}

}  // namespace
}  // namespace thresholds

SamplesNeeded measure_threshold(Setting setting, const Design& design, const Streams& streams) {
  using namespace thresholds;
  const Bench bench(setting, design, streams);
  Curve pilot = geometric_grid(0x1p6, 0x1p40, kPilotPoints);
  bench.add_trials(pilot, 0, kPilotTrials);
  const std::vector<double> rough = bench.crossings(pilot);

  Curve curve =
      geometric_grid(least(rough) / design.below, greatest(rough) * design.above, design.points);
  bench.add_trials(curve, kPilotPoints, design.trials);
  bench.add_trials(curve, kPilotPoints, design.trials,
                   nearest_points(curve, bench.crossings(curve)));

  std::vector<Estimate> n95;
  for (const double value : bench.crossings(curve)) n95.push_back({value});
  for (std::size_t repetition = 0; repetition < design.repetitions; ++repetition) {
    RandomStream stream = streams(kBootstrapStage, repetition);
    const Curve again = resampled(curve, stream);
    for (std::size_t i = 0; i < n95.size(); ++i) {
      n95[i].replicates.push_back(crossing(again, design.methods[i]));
    }
  }
  return {std::move(setting), std::move(curve), std::move(n95)};
}

std::uint64_t trials_of(const std::vector<SamplesNeeded>& thresholds) {
  std::uint64_t trials = 0;
  for (const SamplesNeeded& threshold : thresholds) {
    for (const Tally& tally : threshold.curve) trials += tally.trials();
  }
  return trials;
}

}  // namespace rmdp::experiments
