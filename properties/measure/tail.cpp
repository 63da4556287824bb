#include "properties/measure/tail.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "properties/frame/property.hpp"
#include "properties/measure/run.hpp"
#include "rmdp/learn/sampler.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/support/parallel.hpp"

namespace rmdp::properties::measure {
namespace tail {
namespace {

constexpr double kRunError = 5e-5;
/// For 2, 3 and 4 states, the N up to which outcomes are summed: about 2,000 of them.
constexpr std::array<std::uint64_t, 3> kMostSummed = {2000, 60, 20};

std::uint64_t total_weight(const RowCase& x) {
  return std::accumulate(x.weights.begin(), x.weights.end(), std::uint64_t{0});
}

unsigned rows_of(const TailClaim& claim, const RowCase& x) {
  return static_cast<unsigned>(x.v.size()) * (claim.every_policy ? x.actions : 1);
}

double noise_of(const RowCase& x) {
  const auto n = static_cast<double>(x.samples);
  return std::log(108 * static_cast<double>(x.v.size() * x.actions) * n * n / to_double(x.delta)) /
         n;
}

bool is_summed(const RowCase& x) { return x.samples <= kMostSummed.at(x.v.size() - 2); }

Model model_of(const RowCase& x) {
  Row row{.radius = Rational(x.radius)};
  for (Index s = 0; s < x.v.size(); ++s) {
    row.transitions.push_back({s, Rational(Integer(x.weights[s]), Integer(total_weight(x)))});
  }
  ModelBuilder builder(static_cast<Index>(x.v.size()));
  for (Index pair = 0; pair < x.v.size() * x.actions; ++pair) builder.add(pair / x.actions, row);
  return builder.build();
}

Example example_of(const RowCase& x, std::string finding) {
  return {{.model = model_of(x),
           .numbers = {{"delta", x.delta}, {"discount", Rational(1, 2)}, {"samples", x.samples}},
           .vectors = {{"v", std::vector<Rational>(x.v.begin(), x.v.end())}}},
          std::move(finding)};
}

/// A comparison with a NaN is false, and would count as a success.
Sides checked(const Sides& sides) {
  if (std::isnan(sides.left) || std::isnan(sides.right) || std::isnan(sides.twin_right)) {
    throw std::logic_error("a side of an explicit bound is NaN");
  }
  return sides;
}

Vector true_row(const RowCase& x) {
  Vector truth;
  for (const std::uint64_t weight : x.weights) {
    truth.push_back(static_cast<double>(weight) / static_cast<double>(total_weight(x)));
  }
  return truth;
}

/// Whether the bound breaks if all samples fall on one state. If not, it may be too wide to fail.
bool can_fail(const TailClaim& claim, const RowCase& x) {
  const Vector truth = true_row(x);
  for (std::size_t s = 0; s < truth.size(); ++s) {
    Vector seen(truth.size());
    seen[s] = 1;
    const Sides sides = claim.sides({truth, seen, x.radius, noise_of(x)}, x.v);
    if (truth[s] > 0 && sides.left > sides.right) return true;
  }
  return false;
}

/// Visits each outcome with its multinomial weight, by moving samples out of the last state.
class Outcomes {
 public:
  Outcomes(const TailClaim& claim, const RowCase& x)
      : claim_(claim), x_(x), noise_(noise_of(x)), truth_(true_row(x)), seen_(x.v.size()) {
    visit(0, x.samples, pow(Integer(x.weights.back()), static_cast<unsigned>(x.samples)));
  }

  /// The weight that surely and that possibly breaks the claim, and then its twin.
  std::array<Integer, 4> broken;

 private:
  void visit(std::size_t state, std::uint64_t rest, Integer weight) {
    const bool last = state + 1 == seen_.size();
    for (std::uint64_t count = last ? rest : 0;; ++count) {
      seen_[state] = static_cast<double>(count) / static_cast<double>(x_.samples);
      if (last) return judge(weight);
      visit(state + 1, rest - count, weight);
      if (count == rest || x_.weights[state] == 0) return;
      weight = weight * (rest - count) * x_.weights[state] / (count + 1) / x_.weights.back();
    }
  }

  void judge(const Integer& weight) {
    const Sides sides = checked(claim_.sides({truth_, seen_, x_.radius, noise_}, x_.v));
    const double margin = 1e-9 * span(x_.v);
    const std::array limits = {sides.right + margin, sides.right - margin,
                               sides.twin_right + margin, sides.twin_right - margin};
    for (std::size_t i = 0; i < limits.size(); ++i) {
      if (sides.left > limits[i]) broken[i] += weight;
    }
  }

  const TailClaim& claim_;
  const RowCase& x_;
  double noise_;
  Vector truth_, seen_;
};

/// Rows with probabilities near 1/N, vectors with ties, and radii equal to an entry.
RowCase draw_case(RandomStream& stream, bool small) {
  const std::size_t states = 2 + stream.below(3);
  const double most = small ? static_cast<double>(kMostSummed.at(states - 2)) : 1e12;
  const double fewest = small ? 1 : 1e3;
  RowCase x;
  x.samples =
      static_cast<std::uint64_t>(fewest * std::pow(most / fewest, std::sqrt(stream.uniform())));
  x.actions = static_cast<Index>(1 + stream.below(3));
  x.delta = Rational(1, std::array{2, 10, 20}.at(stream.below(3)));
  // A power of two, so that every probability is a double.
  const std::uint64_t total = std::bit_ceil(128 * x.samples);
  std::uint64_t rest = total;
  // With every other successor far below 1/N, one sample of them is already a large deviation.
  const bool nearly_certain = stream.below(3) == 0;
  for (std::size_t s = 0; s + 1 < states; ++s) {
    const std::uint64_t rare =
        1 + stream.below(nearly_certain ? 4 : std::uint64_t{16} << stream.below(6));
    x.weights.push_back(
        std::min(rest / 2, nearly_certain || stream.below(2) == 0 ? rare : stream.below(rest)));
    rest -= x.weights.back();
  }
  x.weights.push_back(rest);
  while (x.v.empty() || span(x.v) == 0) {
    x.v.resize(states);
    for (double& entry : x.v) entry = static_cast<double>(stream.below(4));
  }
  const std::array radii = {std::uint64_t{0}, x.weights[stream.below(states)], stream.below(total)};
  x.radius = static_cast<double>(radii.at(stream.below(3))) / static_cast<double>(total);
  return x;
}

struct Finding {
  RowCase given;
  Failure failure;
  /// What the left side, over the right, exceeded in a share δ of the runs.
  double ratio = 0;
};

Finding try_case(const TailClaim& claim, const RowCase& x, RandomStream& stream, std::size_t runs,
                 double error) {
  const Model model = model_of(x);
  const Sampler sampler(model);
  const DenseMdp truth = DenseMdp::of(model);
  DenseMdp seen = truth;
  const double noise = noise_of(x);
  std::vector<double> ratios(runs);
  std::size_t failures = 0;
  std::size_t twin_failures = 0;
  for (double& ratio : ratios) {
    sampler.draw(stream, x.samples, seen);
    bool twin_fails = false;
    for (unsigned pair = 0; pair < rows_of(claim, x); ++pair) {
      const Sides sides =
          checked(claim.sides({truth.row(pair), seen.row(pair), x.radius, noise}, x.v));
      if (sides.left > 0) ratio = std::max(ratio, sides.left / sides.right);
      twin_fails = twin_fails || sides.left > sides.twin_right;
    }
    failures += ratio > 1 ? 1 : 0;
    twin_failures += twin_fails ? 1 : 0;
  }
  const auto bounded = [&](std::size_t events) {
    const Estimate p = proportion(events, runs, error);
    return Interval::between(Rational(p.lower), Rational(p.upper));
  };
  return {
      x,
      is_summed(x) ? exact_failure(claim, x) : Failure{bounded(failures), bounded(twin_failures)},
      quantile(ratios, to_double(x.delta)).value};
}

std::string failure_text(const Finding& found, const Interval& failure) {
  return fmt::format("the bound fails with probability {} to {} ({}), and δ is {}",
                     to_short(failure.lower(), 3, Rounding::down),
                     to_short(failure.upper(), 3, Rounding::up),
                     is_summed(found.given) ? "summed" : "sampled", exact_text(found.given.delta));
}

/// The verdict on one side, and the first case that decides it unless it holds.
std::pair<Verdict, std::optional<Example>> verdict_on(const std::vector<Finding>& findings,
                                                      Interval Failure::*side) {
  for (const Truth truth : {Truth::no, Truth::unknown}) {
    for (const Finding& found : findings) {
      const Interval& failure = found.failure.*side;
      if (compare(failure, Relation::at_most, found.given.delta) != truth) continue;
      return {truth == Truth::no ? Verdict::refuted : Verdict::undecided,
              example_of(found.given, failure_text(found, failure))};
    }
  }
  return {Verdict::holds, std::nullopt};
}

Table table_of(const std::vector<Finding>& findings) {
  Table table = {"On single rows: the probability that the bound fails",
                 {{"method", "cases", "largest N", "largest probability", "largest ratio"}}};
  for (const bool summed : {true, false}) {
    std::size_t cases = 0;
    std::uint64_t samples = 0;
    Rational probability = 0;
    double ratio = 0;
    for (const Finding& found : findings) {
      if (is_summed(found.given) != summed) continue;
      ++cases;
      samples = std::max(samples, found.given.samples);
      probability = std::max(probability, found.failure.claim.upper());
      ratio = std::max(ratio, found.ratio);
    }
    table.rows.push_back({summed ? "summed" : "sampled", std::to_string(cases),
                          std::to_string(samples), "≤ " + to_short(probability, 3, Rounding::up),
                          fmt::format("{:.3g}", ratio)});
  }
  return table;
}

}  // namespace
}  // namespace tail

Failure exact_failure(const TailClaim& claim, const RowCase& given) {
  const tail::Outcomes outcomes(claim, given);
  const Integer total =
      pow(Integer(tail::total_weight(given)), static_cast<unsigned>(given.samples));
  const unsigned rows = tail::rows_of(claim, given);
  const Integer all = pow(total, rows);
  const auto in_some_row = [&](std::size_t i) {
    return Rational(all - pow(total - outcomes.broken.at(i), rows), all);
  };
  return {Interval::between(in_some_row(0), in_some_row(1)),
          Interval::between(in_some_row(2), in_some_row(3))};
}

Report run_tail(const std::string& id, const TailClaim& claim, const Settings& settings) {
  using namespace tail;
  // A case that can fail is non-trivial. The others are tried too, since the twin may fail there.
  const std::size_t wanted = with_effort(120, settings);
  std::vector<std::pair<RowCase, RandomStream>> drawn;
  std::size_t nontrivial = 0;
  for (std::size_t i = 0; i < 2 * wanted || (nontrivial < wanted && i < 20 * wanted); ++i) {
    RandomStream stream = stream_for(id + " tail", i, settings);
    RowCase x = draw_case(stream, i % 3 != 0);
    nontrivial += can_fail(claim, x) ? 1 : 0;
    drawn.emplace_back(std::move(x), stream);
  }
  std::vector<Finding> findings(drawn.size());
  const double error = kRunError / static_cast<double>(findings.size());
  parallel_for(findings.size(), [&](std::size_t i) {
    findings[i] = try_case(claim, drawn[i].first, drawn[i].second, 1000, error);
  });
  // Smallest first, so that a counterexample is the smallest that was found.
  std::ranges::stable_sort(findings, {}, [](const Finding& found) {
    return std::tuple(!is_summed(found.given), found.given.v.size(), found.given.samples);
  });

  Report report{.cases = findings.size(), .nontrivial = nontrivial, .tables = {table_of(findings)}};
  std::tie(report.verdict, report.counterexample) = verdict_on(findings, &Failure::claim);
  std::tie(report.twin, report.twin_counterexample) = verdict_on(findings, &Failure::twin);
  if (report.twin != Verdict::refuted) report.twin_counterexample.reset();
  if (report.counterexample) {
    report.reason = report.counterexample->finding;
  } else if (nontrivial < kLeastCases) {
    report.verdict = Verdict::undecided;
    report.reason =
        fmt::format("only {} cases could break the bound; {} are needed", nontrivial, kLeastCases);
  }
  const Finding& sharpest = *std::ranges::max_element(findings, {}, &Finding::ratio);
  if (sharpest.ratio < kInfinity) report.sharpness = from_double(sharpest.ratio);
  report.sharpest =
      example_of(sharpest.given,
                 fmt::format("left/right exceeds {:.3g} in a share δ of the runs", sharpest.ratio));
  report.details.push_back(fmt::format(
      "Confidence in the verdict on single rows: {:.5g}%. The sums are exact, and the sampled "
      "probabilities lie within Clopper–Pearson bounds that share the rest. Fixed: γ = 1/2, and "
      "δ is 0.5, 0.1 or 0.05.",
      100 * (1 - kRunError)));
  return report;
}

bool register_tail(Claim claim, TailClaim bound) {
  claim.evidence = Evidence::statistical;
  claim.nontrivial = kCanFail;
  claim.run = [id = claim.id, bound = std::move(bound)](const Settings& settings) {
    return run_tail(id, bound, settings);
  };
  return register_claim(std::move(claim));
}

}  // namespace rmdp::properties::measure
