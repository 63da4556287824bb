// The reports of `rmdp claims`, as text, JSON and HTML.
#pragma once

#include <string>
#include <vector>

#include "properties/frame/claim.hpp"

namespace rmdp::report {

using Claims = std::vector<const properties::Claim*>;

/// Claims, each with its report.
struct ClaimsRun {
  Claims claims;
  std::vector<properties::Report> reports;
  /// Empty for a replay, which draws nothing.
  std::optional<properties::Settings> settings;
};

std::string claims_list_text(const Claims& claims);
std::string claims_list_json(const Claims& claims);

/// One line a claim, and then the cause of each that did not hold.
std::string claims_summary(const ClaimsRun& run);

/// Each claim in full: its statement, its parts, and the cases that matter.
std::string claims_in_full(const ClaimsRun& run);

std::string claims_json(const ClaimsRun& run);

/// One self-contained page: the summary, plots of sharpness, and each claim in full.
std::string claims_html(const ClaimsRun& run);

}  // namespace rmdp::report
