// Cases are tried in parallel, a batch at a time, and then tallied in order. So a report is that of
// one thread working through the stream.
#include "properties/frame/property.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rmdp/support/parallel.hpp"

namespace rmdp::properties {
namespace {

enum class Version { claim, twin };

/// A case with the analysis that a claim and its twin share.
class Subject {
 public:
  explicit Subject(Case given, bool refuse_bad_input = false)
      : given_(std::move(given)), refuse_bad_input_(refuse_bad_input) {
    if (given_.model) analysis_.emplace(*given_.model);
  }

  Outcome test(const Property& property, Version version) {
    const auto either = [&](const Trial::Step& own, const Trial::Step& twin) {
      return version == Version::twin && twin ? twin : own;
    };
    return Trial(given_, analysis_ ? &*analysis_ : nullptr)
        .run(either(property.hypotheses, property.twin_hypotheses),
             either(property.conclusion, property.twin_conclusion), Trial::Conclude::if_applicable,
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
  std::size_t cases = 0;
  std::size_t nontrivial = 0;
  std::optional<std::size_t> refuted;
  std::optional<std::size_t> undecided;
  std::vector<Comparison> parts;
  std::map<std::string, std::size_t> tightest_case;  ///< For each part.

  void add(std::size_t number, const Outcome& outcome) {
    if (refuted || is_skipped(outcome)) return;
    if (outcome.hypotheses == Truth::yes) {
      ++cases;
      if (outcome.nontrivial) ++nontrivial;
    }
    if (outcome.verdict == Verdict::refuted) refuted = number;
    if (outcome.verdict == Verdict::undecided && !undecided) undecided = number;
    for (const Comparison& part : outcome.parts) {
      if (keep_tightest(parts, part)) tightest_case[part.part] = number;
    }
  }

  [[nodiscard]] Verdict verdict() const {
    if (refuted) return Verdict::refuted;
    return undecided || cases < kLeastCases ? Verdict::undecided : Verdict::holds;
  }
};

/// The first case that went wrong, shrunk so that it still goes wrong in the same way.
std::optional<Example> small_example(const Property& property, Version version,
                                     const Stream& stream, const Tally& tally) {
  const std::optional<std::size_t> number = tally.refuted ? tally.refuted : tally.undecided;
  if (!number) return std::nullopt;
  Case shrunk = shrink(stream, *number, [&](const Case& given) {
    const Outcome outcome = Subject(given).test(property, version);
    return outcome.verdict == tally.verdict() && !is_skipped(outcome);
  });
  std::string finding = Subject(shrunk).test(property, version).reason;
  return Example{std::move(shrunk), std::move(finding)};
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
  constexpr std::size_t kBatch = 32;
  const Stream stream{property.generator, settings.seed, id};
  const std::size_t wanted = with_effort(property.cases, settings);
  Tally claim;
  Tally twin;
  // Once the claim has its cases, the hunt for the twin may go on alone.
  const auto claim_open = [&] { return !claim.refuted && claim.cases < wanted; };
  const auto twin_open = [&] { return !twin.refuted && twin.cases < 5 * wanted; };
  for (std::size_t first = 0; first < 10 * wanted && (claim_open() || twin_open());
       first += kBatch) {
    std::vector<std::pair<Outcome, Outcome>> batch(kBatch);
    parallel_for(kBatch, [&](std::size_t i) {
      Subject subject(case_at(stream, first + i));
      batch[i].first = subject.test(property, Version::claim);
      if (twin_open()) batch[i].second = subject.test(property, Version::twin);
    });
    for (std::size_t i = 0; i < kBatch; ++i) {
      // A case that was tried is never ignored if it speaks against the claim.
      if (claim_open() || twin_open() || batch[i].first.verdict != Verdict::holds) {
        claim.add(first + i, batch[i].first);
      }
      twin.add(first + i, batch[i].second);
    }
  }

  Report report{.verdict = claim.verdict(),
                .cases = claim.cases,
                .nontrivial = claim.nontrivial,
                .twin = twin.verdict()};
  report.counterexample = small_example(property, Version::claim, stream, claim);
  if (report.counterexample) {
    report.reason = report.counterexample->finding;
  } else if (claim.cases < kLeastCases) {
    report.reason =
        fmt::format("only {} cases met the hypotheses; {} are needed", claim.cases, kLeastCases);
  }
  if (twin.refuted) {
    report.twin_counterexample = small_example(property, Version::twin, stream, twin);
  }
  if (const Comparison* part = sharpest_part(claim.parts)) {
    report.sharpness = ratio(*part);
    report.sharpest = Example{case_at(stream, claim.tightest_case.at(part->part)), describe(*part)};
  }
  report.parts = std::move(claim.parts);
  return report;
}

Report replay_property(const Property& property, const Case& given) {
  Subject subject(given, true);
  const auto settled = [](const Outcome& outcome) {
    return outcome.verdict == Verdict::not_applicable ? Verdict::undecided : outcome.verdict;
  };
  const Outcome claim = subject.test(property, Version::claim);
  const Outcome twin = subject.test(property, Version::twin);
  Report report{.verdict = settled(claim),
                .reason = claim.reason,
                .cases = claim.hypotheses == Truth::yes ? 1U : 0U,
                .nontrivial = claim.hypotheses == Truth::yes && claim.nontrivial ? 1U : 0U,
                .parts = claim.parts,
                .twin = settled(twin)};
  if (const Comparison* part = sharpest_part(claim.parts)) report.sharpness = ratio(*part);
  if (claim.verdict == Verdict::refuted) report.counterexample = Example{given, claim.reason};
  if (twin.verdict == Verdict::refuted) report.twin_counterexample = Example{given, twin.reason};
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
