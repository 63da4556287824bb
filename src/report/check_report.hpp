// The two forms of what rmdp check finds.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "properties/on_instance.hpp"
#include "report/layout/length.hpp"

namespace rmdp::report {

using properties::Findings;

/// How far the span is known, and why, in a few words.
std::string span_reason(const OptimalSpan& span);

/// For a person. Decimals have `places` places. A brief report has footnotes only for refuted
/// claims.
std::string check_report(const Model& model, const Findings& findings, unsigned places,
                         Length length);

/// An rmdp-report/1 document, with a final line end.
std::string check_json(const Model& model, const Findings& findings);

}  // namespace rmdp::report
