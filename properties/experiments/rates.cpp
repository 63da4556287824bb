#include "properties/experiments/rates.hpp"

#include <optional>

#include "instances/experiments.hpp"

namespace rmdp::experiments {
namespace rates {
namespace {

using Spans = std::pair<Rational, Rational>;

/// The streams of a rate experiment are named by its position, and the paired ones by this.
constexpr std::uint64_t kPairedStreams = 16;

std::vector<Rational> over(std::initializer_list<int> numerators, int denominator = 1) {
  std::vector<Rational> values;
  for (const int numerator : numerators) values.emplace_back(numerator, denominator);
  return values;
}

std::vector<ScanResult> run_scans(const std::vector<Scan>& scans, const Design& design,
                                  std::uint64_t experiment, const Options& options) {
  std::vector<std::pair<const Scan*, Rational>> pieces;
  for (const Scan& scan : scans) {
    for (const Rational& value : scan.values) pieces.emplace_back(&scan, value);
  }
  std::vector<std::optional<SamplesNeeded>> found(pieces.size());
  run_pieces(pieces.size(), options, [&](std::size_t i) {
    const auto& [scan, value] = pieces[i];
    found[i] = measure_threshold(Setting(value, scan->model(value), scan->epsilon), design,
                                 {options.seed, experiment, i});
  });
  std::vector<ScanResult> results;
  auto next = found.begin();
  for (const Scan& scan : scans) {
    results.push_back({scan, {}});
    for (std::size_t i = 0; i < scan.values.size(); ++i) {
      results.back().thresholds.push_back(std::move(next++->value()));
    }
  }
  return results;
}

}  // namespace
}  // namespace rates

const std::vector<Scan>& rate_scans() {
  using namespace instances;
  using rates::over;
  using rates::Spans;
  static const std::vector<Scan> scans = {
      {"high-tolerance", "H0", over({8, 10, 12, 16, 20, 28, 40, 56, 80}), high_tolerance_epsilon(),
       high_tolerance, [](const Rational& h0) { return Spans(h0, h0 / (1 - h0 / 40000)); },
       &SampleRates::minimum_span},
      {"minimum-span", "Hσ", over({8, 10, 12, 14, 16, 20, 24, 28, 32, 36, 40}),
       minimum_span_epsilon(), minimum_span, [](const Rational& h) { return Spans(80, h); },
       &SampleRates::minimum_span},
      {"robust-span", "Hσ", over({40, 45, 50, 60, 70, 80, 90, 100, 120, 140}), robustness_epsilon(),
       [](const Rational& h) { return robustness(h, Rational(1, 10)); },
       [](const Rational& h) { return Spans(5, h); }, &SampleRates::robustness, 2, true},
      {"robust-radius", "σ", over({20, 25, 35, 50, 70, 100, 140, 180, 220}, 1000),
       robustness_epsilon(), [](const Rational& sigma) { return robustness(50, sigma); },
       [](const Rational&) { return Spans(5, 50); }, &SampleRates::robustness, 1, true},
      {"complementary", "H0", over({20, 23, 26, 29, 32, 35, 38, 41, 44}), complementary_epsilon(),
       complementary, [](const Rational& h0) { return Spans(h0, 50); }, &SampleRates::minimum_span,
       1, true}};
  return scans;
}

std::vector<double> ScanResult::parameters() const {
  std::vector<double> values;
  values.reserve(scan.values.size());
  for (const Rational& value : scan.values) values.push_back(to_double(value));
  return values;
}

double ScanResult::rate(const SamplesNeeded& threshold) const {
  return to_double(sample_rates(threshold.setting.spans).*scan.term);
}

ScanResult run_rate(std::size_t scan, const Options& options) {
  const Design design{{Method::informed}, 17, 32, 8, 1000, 500};
  return rates::run_scans({rate_scans().at(scan)}, design, scan, options).front();
}

std::vector<ScanResult> run_paired(const Options& options) {
  std::vector<Scan> scans = {rate_scans()[1], rate_scans()[2]};
  scans[0].values = rates::over({8, 12, 20, 28, 40});
  scans[1].values = rates::over({40, 50, 70, 100, 140});
  const Design design{{Method::informed, Method::agnostic}, 19,  8, 8,
                      options.quick ? 100U : 1000U,         1000};
  return rates::run_scans(scans, design, rates::kPairedStreams, options);
}

}  // namespace rmdp::experiments
