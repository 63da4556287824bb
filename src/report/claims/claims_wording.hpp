// What the reports of `rmdp claims` say, as plain words and rows. The terminal and the HTML page
// only lay these out, so they cannot disagree.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "report/claims/claims_report.hpp"

namespace rmdp::report::claims_wording {

using Rows = std::vector<std::vector<std::string>>;

/// Rounded away from 1, so that only a ratio of exactly 1 reads as 1.
std::string ratio_text(const Rational& x);

/// The header, and one row a claim: id, standing, verdict, cases, non-trivial ones, sharpness, twin
/// and subject.
Rows summary_rows(const ClaimsRun& run);

/// How many claims have each standing and each verdict, and the seed and effort.
std::string tally(const ClaimsRun& run);

/// What "proved" means, and what the proofs trust. Empty if none of the claims is proved.
std::optional<std::string> proofs_note(const Claims& claims);

/// Rows of a name and a value, with no header. The standing is first.
Rows fact_rows(const ClaimsRun& run, std::size_t claim);

/// Each part of the conclusion at its tightest, under a header; empty if there are none.
Rows part_rows(const properties::Report& report);

struct Exhibit {
  /// What the case shows, and what was found on it.
  std::string heading;
  /// Under a header; empty without a model. A large one is cut short.
  Rows model;
  /// The rest of the case, as "name = value".
  std::vector<std::string> lines;
};

/// The case that refutes the claim or leaves it undecided.
std::optional<Exhibit> cause_of(const properties::Report& report);

/// The sharpest case and each twin's counterexample, where there are such.
std::vector<Exhibit> exhibits_of(const properties::Claim& claim, const properties::Report& report);

}  // namespace rmdp::report::claims_wording
