#include "properties/experiments/adaptation.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "instances/experiments.hpp"
#include "rmdp/learn/simulation/simulation.hpp"

namespace rmdp::experiments {
namespace adaptation {
namespace {

constexpr std::uint64_t kStreams = 17;
constexpr std::array kTaus = {16, 20, 25, 32, 40, 50, 64, 80, 100};
/// In hundredths. The paper's total of 26,100 trials puts seven of its 15 from 0.7 to 1.3.
constexpr std::array kRatios = {20, 30, 45, 60, 70, 80, 90, 100, 110, 120, 130, 140, 160, 180, 200};

std::vector<Reading> readings() {
  const double epsilon = to_double(instances::adaptation_epsilon());
  const AgnosticConstants slight{.epsilon_opt = epsilon / 100};
  const AgnosticConstants coarse{.epsilon_opt = epsilon / 10};
  return {{"as stated"},
          {"ε_opt = ε/100", slight},
          {"ε_opt = ε/10", coarse},
          {"δ = 0.999", {.delta = 0.999}},
          {"δ = 0.000001", {.delta = 1e-6}},
          {.name = "ties to robust", .ties_to_robust = true},
          {"budget × 12", {}, 120},
          {"budget × 4; ε_opt = ε/100", slight, 40},
          {"budget × 12; ε_opt = ε/100", slight, 120},
          {"budget × 30; ε_opt = ε/100", slight, 300},
          {"budget × 12; ε_opt = ε/10", coarse, 120},
          {"C_pen = 0.5; ε_opt = ε/10", {.c_penalty = 0.5, .epsilon_opt = epsilon / 10}}};
}

const Candidate& selected(const AgnosticResult& result, const Reading& reading) {
  if (!reading.ties_to_robust) return result.best();
  return *std::ranges::max_element(result.candidates.rbegin(), result.candidates.rend(), {},
                                   &Candidate::lower_bound);
}

Selections run_trials(const Setting& setting, const Reading& reading, std::uint64_t trials,
                      const Streams& streams) {
  const SampleRates rates = sample_rates(setting.spans);
  const auto half = static_cast<std::uint64_t>(
      std::ceil(to_double(reading.budget * (rates.minimum_span + rates.robustness) / 2)));
  const double epsilon = to_double(setting.spans.epsilon);
  const double weight = 1 / (epsilon * static_cast<double>(trials));
  Simulation simulation(setting.model);
  Selections seen{2 * half, trials};
  std::vector<unsigned> levels(trials);
  for (std::uint64_t trial = 0; trial < trials; ++trial) {
    RandomStream stream = streams(0, trial);
    simulation.draw(stream, half, half);
    const Candidate& best = selected(simulation.agnostic(epsilon, reading.constants), reading);
    const Judgement& truth = (*setting.judge)(best.actions);
    levels[trial] = best.level;
    if (best.reduction == Reduction::robust) ++seen.robust;
    if (truth.loss <= setting.spans.epsilon) ++seen.optimal;
    if (Rational(best.lower_bound) <= truth.gain) ++seen.valid;
    const double loss = to_double(truth.loss);
    seen.mean_loss += weight * loss;
    seen.worst_loss = std::max(seen.worst_loss, loss / epsilon);
    seen.mean_slack += weight * (to_double(truth.gain) - best.lower_bound);
  }
  std::ranges::sort(levels);
  seen.median_horizon = std::ldexp(1., static_cast<int>(levels[trials / 2]));
  return seen;
}

AdaptationCell run_cell(int tau, int hundredths, const std::vector<Reading>& all,
                        const Streams& streams, bool quick) {
  const Rational epsilon = instances::adaptation_epsilon();
  const Rational h0 = Setting(tau, instances::adaptation(tau, 0), epsilon).spans.h0;
  const Rational ratio(hundredths, 100);
  Setting setting(tau, instances::adaptation(tau, ratio * epsilon / h0), epsilon);
  const double nominal_loss = to_double((*setting.judge)(setting.nominal_policy).loss / epsilon);
  AdaptationCell cell{std::move(setting), to_double(ratio), nominal_loss, {}};
  const std::uint64_t trials = hundredths >= 70 && hundredths <= 130 ? 300 : 100;
  for (const Reading& reading : all) {
    cell.selections.push_back(
        run_trials(cell.setting, reading, quick ? trials / 10 : trials, streams));
  }
  return cell;
}

}  // namespace
}  // namespace adaptation

double AdaptationCell::relative_horizon(std::size_t reading) const {
  const SpanSetting& x = setting.spans;
  return selections[reading].median_horizon / to_double((ratio < 1 ? x.h0 : x.h_sigma) / x.epsilon);
}

std::vector<double> Adaptation::robust_shares(std::size_t reading,
                                              std::optional<std::size_t> tau) const {
  std::vector<double> shares(cells.front().size());
  for (std::size_t k = 0; k < shares.size(); ++k) {
    std::uint64_t robust = 0;
    std::uint64_t trials = 0;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (tau && *tau != i) continue;
      robust += cells[i][k].selections[reading].robust;
      trials += cells[i][k].selections[reading].trials;
    }
    shares[k] = static_cast<double>(robust) / static_cast<double>(trials);
  }
  return shares;
}

std::optional<double> Adaptation::switch_ratio(std::size_t reading,
                                               std::optional<std::size_t> tau) const {
  const std::vector<double> shares = robust_shares(reading, tau);
  if (shares.front() >= 0.5 || shares.back() < 0.5) return std::nullopt;
  std::size_t k = 1;
  while (shares[k] < 0.5) ++k;
  return std::lerp(cells[0][k - 1].ratio, cells[0][k].ratio,
                   (0.5 - shares[k - 1]) / (shares[k] - shares[k - 1]));
}

Adaptation run_adaptation(const Options& options) {
  using namespace adaptation;
  Adaptation result{readings(), std::vector<std::vector<AdaptationCell>>(kTaus.size())};
  std::vector<std::optional<AdaptationCell>> cells(kTaus.size() * kRatios.size());
  run_pieces(cells.size(), options, [&](std::size_t i) {
    cells[i] = run_cell(kTaus.at(i / kRatios.size()), kRatios.at(i % kRatios.size()),
                        result.readings, {options.seed, kStreams, i}, options.quick);
  });
  for (std::size_t i = 0; i < cells.size(); ++i) {
    result.cells[i / kRatios.size()].push_back(std::move(cells[i].value()));
  }
  return result;
}

}  // namespace rmdp::experiments
