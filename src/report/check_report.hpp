// What rmdp check finds, and its two forms.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "properties/on_instance.hpp"
#include "rmdp/learn/regime.hpp"
#include "rmdp/solve.hpp"
#include "rmdp/structure/spans.hpp"
#include "rmdp/structure/unichain.hpp"

namespace rmdp::report {

struct Findings {
  Unichain unichain;
  Result nominal;
  Result robust;
  OptimalSpan h0;
  OptimalSpan h_sigma;
  std::optional<Regime> regime;
  std::vector<properties::InstanceClaim> claims;
};

/// How far the span is known, and why, in a few words.
std::string span_reason(const OptimalSpan& span);

/// For a person. Decimals have `places` places.
std::string check_report(const Model& model, const Findings& findings, unsigned places);

/// An rmdp-report/1 document, with a final line end.
std::string check_json(const Model& model, const Findings& findings);

}  // namespace rmdp::report
