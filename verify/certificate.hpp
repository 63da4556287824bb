// The checker. It accepts a result only if exact arithmetic proves all that the result claims.
//
// This is the public header of the target rmdp_checker. A caller also gets Heartbeat, to stop a
// long check, and Json, to read exact numbers.
#pragma once

#include <optional>
#include <string>

#include "checker/failure.hpp"
#include "checker/heartbeat.hpp"
#include "checker/json.hpp"

namespace verify {

struct Verdict {
  Status status;
  std::string message;  ///< What was established and assumed, or else the place and the cause.
};

/// Judges a result from the two JSON texts. The names appear in messages only.
Verdict check(const std::string& model_text, const std::string& result_text,
              const std::string& model_name = "model", const std::string& result_name = "result");

/// What the reader of a result requires of it, besides that it is true.
struct Requirements {
  /// The question that it must answer: a JSON object like a result's `problem`, in which an absent
  /// key is at its default, and a set may be named by the model's labels.
  std::optional<std::string> problem = {};
  std::optional<mpq_class> within = {};  ///< The most that its `error_bound` may be.
};

/// As `check`, but also rejects a result that does not meet the requirements.
Verdict check_against(const std::string& model_text, const std::string& result_text,
                      const Requirements& required, const std::string& model_name = "model",
                      const std::string& result_name = "result",
                      const std::string& problem_name = "problem");

/// As `check_against`, with only a problem required.
Verdict check_for_problem(const std::string& model_text, const std::string& result_text,
                          const std::string& problem_text, const std::string& model_name = "model",
                          const std::string& result_name = "result",
                          const std::string& problem_name = "problem");

}  // namespace verify
