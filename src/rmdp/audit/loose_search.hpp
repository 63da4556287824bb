// Whether an answer is the fixed point of backups that get a KL or χ² ball slightly wrong.
#pragma once

#include <optional>

#include "rmdp/audit/submission.hpp"

namespace rmdp::auditing {

/// The kind of the mistake that a search for the worst row makes by stopping early.
inline constexpr std::string_view kLooseSearch = "an inner search that stopped early";

/// That mistake, or a radius that is off by one factor in every row, if either fits. It needs every
/// state's value, or every gain and bias, and no horizon.
std::optional<Mistake> inexact_backups(const Model& model, const Result& truth,
                                       const Submission& submission);

}  // namespace rmdp::auditing
