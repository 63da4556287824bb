// Cases are tried in parallel, a batch at a time, and then tallied in order. So a report is that of
// one thread working through the stream.
#include "properties/frame/property.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rmdp/support/parallel.hpp"

namespace rmdp::properties {
namespace {

/// The claim, or one of its twins.
struct Version {
  Trial::Step hypotheses;
  Trial::Step conclusion;
};

/// The claim first, and then each twin.
std::vector<Version> versions_of(const Property& property) {
  std::vector<Version> versions = {
      {property.hypotheses, property.conclusion},
      {property.twin_hypotheses ? property.twin_hypotheses : property.hypotheses,
       property.twin_conclusion ? property.twin_conclusion : property.conclusion}};
  for (const Trial::Step& twin : property.further_twins) {
    versions.push_back({property.hypotheses, twin});
  }
  return versions;
}

/// A case with the analysis that a claim and its twins share.
class Subject {
 public:
  explicit Subject(Case given, bool refuse_bad_input = false)
      : given_(std::move(given)), refuse_bad_input_(refuse_bad_input) {
    if (given_.model) analysis_.emplace(*given_.model);
  }

  Outcome test(const Version& version) {
    return Trial(given_, analysis_ ? &*analysis_ : nullptr)
        .run(version.hypotheses, version.conclusion, Trial::Conclude::if_applicable,
             refuse_bad_input_);
  }

 private:
  Case given_;
  bool refuse_bad_input_;
  std::optional<Analysis> analysis_;
};

/// A case whose hypotheses are merely undecided is skipped, like one that fails them.
bool is_skipped(const Outcome& outcome) {
  return outcome.hypotheses == Truth::no || (outcome.hypotheses != Truth::yes && !outcome.threw);
}

/// The comparison that gives the sharpness: the tightest bound, or failing any, the tightest part.
const Comparison* sharpest_part(const std::vector<Comparison>& parts) {
  const bool has_bound =
      std::any_of(parts.begin(), parts.end(), std::mem_fn(&Comparison::is_bound));
  const Comparison* sharpest = nullptr;
  for (const Comparison& part : parts) {
    if (part.is_bound != has_bound || !ratio(part)) continue;
    if (sharpest == nullptr || ratio(part) > ratio(*sharpest)) sharpest = &part;
  }
  return sharpest;
}

/// What the outcomes of one version add up to, with cases known by their number.
struct Tally {
  struct Source {
    std::size_t number = 0;
    bool nontrivial = false;
  };

  std::size_t cases = 0;
  std::size_t nontrivial = 0;
  std::size_t skipped = 0;
  std::optional<std::size_t> refuted;
  std::optional<std::size_t> undecided;
  std::vector<Comparison> parts;
  std::map<std::string, Source> tightest_case;  ///< For each part.

  void add(std::size_t number, const Outcome& outcome) {
    if (refuted) return;
    if (is_skipped(outcome)) {
      ++skipped;
      return;
    }
    if (outcome.hypotheses == Truth::yes) {
      ++cases;
      if (outcome.nontrivial) ++nontrivial;
    }
    if (outcome.verdict == Verdict::refuted) refuted = number;
    if (outcome.verdict == Verdict::undecided && !undecided) undecided = number;
    for (const Comparison& part : outcome.parts) keep(part, {number, outcome.nontrivial});
  }

  /// Of equally tight cases, the first non-trivial one is kept.
  void keep(const Comparison& part, Source source) {
    if (!keep_tightest(parts, part)) {
      Comparison& kept = *std::ranges::find(parts, part.part, &Comparison::part);
      if (!source.nontrivial || tightest_case[part.part].nontrivial || is_tighter(kept, part))
        return;
      kept = part;
    }
    tightest_case[part.part] = source;
  }

  [[nodiscard]] Verdict verdict() const {
    if (refuted) return Verdict::refuted;
    return undecided ? Verdict::undecided : Verdict::holds;
  }
};

/// A tally for each version. Once the claim has its cases, the hunt for a twin may go on.
std::vector<Tally> try_cases(const std::vector<Version>& versions, const Stream& stream,
                             std::size_t wanted, std::size_t wanted_nontrivial) {
  constexpr std::size_t kBatch = 32;
  std::vector<Tally> tallies(versions.size());
  const auto is_open = [&](std::size_t v) {
    const Tally& tally = tallies[v];
    if (tally.refuted) return false;
    if (v > 0) return tally.cases < 5 * wanted;
    return tally.cases < wanted || tally.nontrivial < wanted_nontrivial;
  };
  const auto any_open = [&] {
    for (std::size_t v = 0; v < versions.size(); ++v) {
      if (is_open(v)) return true;
    }
    return false;
  };
  for (std::size_t first = 0; first < 10 * wanted && any_open(); first += kBatch) {
    std::vector batch(kBatch, std::vector<Outcome>(versions.size()));
    parallel_for(kBatch, [&](std::size_t i) {
      Subject subject(case_at(stream, first + i));
      for (std::size_t v = 0; v < versions.size(); ++v) {
        if (v == 0 || is_open(v)) batch[i][v] = subject.test(versions[v]);
      }
    });
    for (std::size_t i = 0; i < kBatch; ++i) {
      // A case that was tried is never ignored if it speaks against the claim.
      if (any_open() || batch[i][0].verdict != Verdict::holds)
        tallies[0].add(first + i, batch[i][0]);
      for (std::size_t v = 1; v < versions.size(); ++v) tallies[v].add(first + i, batch[i][v]);
    }
  }
  return tallies;
}

/// The first case that went wrong, shrunk so that it still goes wrong in the same way.
std::optional<Example> small_example(const Version& version, const Stream& stream,
                                     const Tally& tally) {
  const std::optional<std::size_t> number = tally.refuted ? tally.refuted : tally.undecided;
  if (!number) return std::nullopt;
  Case shrunk = shrink(stream, *number, [&](const Case& given) {
    const Outcome outcome = Subject(given).test(version);
    return outcome.verdict == tally.verdict() && !is_skipped(outcome);
  });
  std::string finding = Subject(shrunk).test(version).reason;
  return Example{std::move(shrunk), std::move(finding)};
}

/// Where the report keeps the counterexample to versions[v], for each v ≥ 1 in turn.
std::optional<Example>& place_for_twin(Report& report, std::size_t v) {
  return v == 1 ? report.twin_counterexample : report.further_twin_counterexamples.emplace_back();
}

/// Rough values decide most cases, and full ones those that come near a tie.
Outcome try_case(const Property& property, const Case& given, Analysis& analysis) {
  const auto attempt = [&] {
    return Trial(given, &analysis)
        .run(property.hypotheses, property.conclusion, Trial::Conclude::always);
  };
  const bool enclosed = analysis.prefer_enclosures(true);
  Outcome outcome = attempt();
  analysis.prefer_enclosures(false);
  if (enclosed && outcome.conclusion == Truth::unknown && !outcome.threw) outcome = attempt();
  return outcome;
}

/// The worst outcome of the cases decides; a case that fails the hypotheses is the least bad.
std::optional<Outcome> try_on_instance(const Property& property, Analysis& analysis,
                                       const std::optional<Rational>& epsilon) {
  const auto badness = [](const Outcome& outcome) {
    return std::tuple(outcome.verdict == Verdict::refuted, outcome.verdict == Verdict::undecided,
                      outcome.verdict == Verdict::holds, -static_cast<int>(outcome.conclusion));
  };
  if (analysis.skips_inapplicable()) {
    // A hypothesis that fails on the model alone fails in every case.
    const Case bare{.model = analysis.model()};
    Outcome outcome =
        Trial(bare, &analysis).run(property.hypotheses, {}, Trial::Conclude::if_applicable);
    outcome.threw = false;
    if (outcome.hypotheses == Truth::no) return outcome;
  }
  std::optional<Outcome> worst;
  std::vector<Comparison> parts;
  analysis.prefer_enclosures(true);
  for (Case& given : property.instance_cases(analysis, epsilon)) {
    given.model = analysis.model();
    Outcome outcome = try_case(property, given, analysis);
    // Comparisons outside the hypotheses are shown only if no case is inside them.
    const bool applies = outcome.hypotheses != Truth::no;
    const bool any_applied = worst && worst->hypotheses != Truth::no;
    if (applies && !any_applied) parts.clear();
    if (!applies && any_applied) continue;
    for (const Comparison& part : outcome.parts) keep_tightest(parts, part);
    if (!worst || badness(outcome) > badness(*worst)) worst = std::move(outcome);
  }
  if (worst) worst->parts = std::move(parts);
  return worst;
}

}  // namespace

std::vector<Case> model_alone(Analysis& /*analysis*/, const std::optional<Rational>& /*epsilon*/) {
  return {Case{}};
}

Report run_property(const Property& property, const std::string& id, const Settings& settings) {
  const Stream stream{property.generator, settings.seed, id};
  const std::vector<Version> versions = versions_of(property);
  const std::vector<Tally> tallies =
      try_cases(versions, stream, with_effort(property.cases, settings),
                with_effort(kLeastCases * 3 / 2, settings));
  const Tally& claim = tallies[0];
  Report report{.verdict = claim.verdict(),
                .cases = claim.cases,
                .nontrivial = claim.nontrivial,
                .parts = claim.parts,
                .counterexample = small_example(versions[0], stream, claim),
                .twin = Verdict::refuted};
  if (report.counterexample) report.reason = report.counterexample->finding;
  if (const Comparison* part = sharpest_part(claim.parts)) {
    report.sharpness = ratio(*part);
    report.sharpest =
        Example{case_at(stream, claim.tightest_case.at(part->part).number), describe(*part)};
  }
  if (claim.skipped > 0) {
    report.details.push_back(
        fmt::format("Cases drawn and set aside, as outside the hypotheses: {}.", claim.skipped));
  }
  for (std::size_t v = 1; v < versions.size(); ++v) {
    std::optional<Example>& example = place_for_twin(report, v);
    if (tallies[v].refuted) {
      example = small_example(versions[v], stream, tallies[v]);
    } else if (report.twin != Verdict::holds) {
      report.twin = tallies[v].verdict();
    }
  }
  return report;
}

Report replay_property(const Property& property, const Case& given) {
  Subject subject(given, true);
  const auto settled = [](const Outcome& outcome) {
    return outcome.verdict == Verdict::not_applicable ? Verdict::undecided : outcome.verdict;
  };
  const std::vector<Version> versions = versions_of(property);
  const Outcome claim = subject.test(versions[0]);
  Report report{.verdict = settled(claim),
                .reason = claim.reason,
                .cases = claim.hypotheses == Truth::yes ? 1U : 0U,
                .nontrivial = claim.hypotheses == Truth::yes && claim.nontrivial ? 1U : 0U,
                .parts = claim.parts,
                .twin = Verdict::holds};
  if (const Comparison* part = sharpest_part(claim.parts)) report.sharpness = ratio(*part);
  if (claim.verdict == Verdict::refuted) report.counterexample = Example{given, claim.reason};
  for (std::size_t v = 1; v < versions.size(); ++v) {
    const Outcome twin = subject.test(versions[v]);
    std::optional<Example>& example = place_for_twin(report, v);
    if (twin.verdict == Verdict::refuted) example = Example{given, twin.reason};
    if (report.twin != Verdict::refuted && twin.verdict != Verdict::holds)
      report.twin = settled(twin);
  }
  return report;
}

bool register_claim(Claim claim, const Property& property) {
  if (!claim.run) {
    claim.run = [property, id = claim.id](const Settings& settings) {
      return run_property(property, id, settings);
    };
  }
  if (!claim.replay) claim.replay = std::bind_front(replay_property, property);
  if (!claim.on_instance && property.instance_cases) {
    claim.on_instance = std::bind_front(try_on_instance, property);
  }
  return register_claim(std::move(claim));
}

}  // namespace rmdp::properties
