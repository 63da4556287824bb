// A claim is a statement and a way to run it. Each registers itself from its own file; most do so
// through property.hpp.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "properties/frame/case.hpp"
#include "properties/frame/outcome.hpp"

namespace rmdp::properties {

class Analysis;

/// How a claim is tested.
enum class Evidence { exact, statistical, measured };

std::string name_of(Evidence evidence);

/// With fewer non-trivial cases a claim is undecided.
inline constexpr std::size_t kLeastCases = 100;

struct Settings {
  std::uint64_t seed = 1;
  /// Multiplies the work of every claim.
  Rational effort = 1;
};

/// `usual` times the effort, rounded up.
std::size_t with_effort(std::size_t usual, const Settings& settings);

/// A case, and what was seen on it.
struct Example {
  Case given;
  std::string finding;
};

struct Table {
  std::string title;
  /// The first row is the header.
  std::vector<std::vector<std::string>> rows;
};

/// Depends on the claim and the settings alone.
struct Report {
  Verdict verdict = Verdict::undecided;
  /// Why, unless the verdict is `holds` or `consistent`.
  std::string reason = {};
  /// The inputs that met the hypotheses.
  std::size_t cases = 0;
  /// Those of them that are non-trivial, in the claim's own sense.
  std::size_t nontrivial = 0;
  /// The largest left / right that was seen, and where.
  std::optional<Rational> sharpness = std::nullopt;
  std::optional<Example> sharpest = std::nullopt;
  /// The tightest comparison of each part, over all cases.
  std::vector<Comparison> parts = {};
  /// The case that refutes the claim or leaves it undecided.
  std::optional<Example> counterexample = std::nullopt;
  /// Of several twins, `refuted` only if each is. In a replay, if the case refutes any.
  Verdict twin = Verdict::undecided;
  std::optional<Example> twin_counterexample = std::nullopt;
  /// One entry for each twin past the first.
  std::vector<std::optional<Example>> further_twin_counterexamples = {};
  /// Whatever else the reader should see.
  std::vector<std::string> details = {};
  std::vector<Table> tables = {};
};

/// Whether the run told the claim from its false twin.
inline bool twin_is_caught(const Report& report) {
  return report.twin == Verdict::refuted || report.twin == Verdict::grows;
}

/// One entry for each twin.
std::vector<std::optional<Example>> twin_counterexamples(const Report& report);

struct Claim {
  std::string id;
  std::string title;
  std::string statement;
  /// How the false twin differs from the statement. Several are numbered, as "(1) …; (2) …".
  std::string twin;
  /// What puts a case under strain, to follow "a case in which".
  std::string nontrivial = {};
  Evidence evidence = Evidence::exact;

  /// For run_claim to call, which judges whether the cases were enough.
  std::function<Report(const Settings&)> run = {};
  /// The claim and its twin on one saved case. Empty if the claim has no cases of that kind.
  std::function<Report(const Case&)> replay = {};
  /// The claim on a user's model and ε. Empty, or without a result, if it says nothing of them.
  std::function<std::optional<Outcome>(Analysis&, const std::optional<Rational>&)> on_instance = {};
  /// What on_instance tries where the statement says "for every", such as "γ = 1/2 and 9/10".
  std::string tried = {};
};

/// Call it to initialise a static variable in the claim's own file.
bool register_claim(Claim claim);

/// The paper's statements in its order, then the others by id.
const std::vector<Claim>& all_claims();

/// By id, or by a LaTeX label of the paper. Throws InputError for an unknown name.
const Claim& find_claim(const std::string& name);

/// The claim is undecided if it throws, or if it passes on too few non-trivial cases.
Report run_claim(const Claim& claim, const Settings& settings);

/// Is told how many claims have finished and the ids of those that are running.
using ClaimsProgress = std::function<void(std::size_t, const std::vector<std::string>&)>;

/// run_claim on each in parallel, the slow kinds of evidence first.
/// `progress` is called by one thread at a time.
std::vector<Report> run_claims(const std::vector<const Claim*>& claims, const Settings& settings,
                               const ClaimsProgress& progress = {});

}  // namespace rmdp::properties
