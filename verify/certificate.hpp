// The checker. It accepts a result only if exact arithmetic proves all that the result claims.
//
// This is the public header of the target rmdp_checker. A caller also gets Heartbeat, to stop a
// long check, and Json, to read exact numbers.
#pragma once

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

/// As `check`, but also rejects a result that answers another problem than `problem_text`. That is
/// a JSON object like a result's `problem`, in which an absent key is at its default.
Verdict check_for_problem(const std::string& model_text, const std::string& result_text,
                          const std::string& problem_text, const std::string& model_name = "model",
                          const std::string& result_name = "result",
                          const std::string& problem_name = "problem");

}  // namespace verify
