// Whether an answer is the fixed point of backups that get a KL or χ² ball slightly wrong.
#pragma once

#include <optional>

#include "rmdp/audit/submission.hpp"

namespace rmdp::auditing {

/// The kinds of these two mistakes. Only a model of several states tells them apart.
inline constexpr std::string_view kLooseSearch = "an inner search that stopped early";
inline constexpr std::string_view kScaledRadius = "another radius";

/// One of those, if it fits. It needs every state's value, or every gain and bias, and no horizon.
std::optional<Mistake> inexact_backups(const Model& model, const Result& truth,
                                       const Submission& submission);

}  // namespace rmdp::auditing
