// The checker. It accepts a result only if exact arithmetic proves all that the result claims.
#pragma once

#include <string>

#include "failure.hpp"

namespace verify {

struct Verdict {
  Status status;
  std::string message;  ///< What was established, or else the place and the cause.
};

/// Judges a result from the two JSON texts. The names appear in messages only.
Verdict check(const std::string& model_text, const std::string& result_text,
              const std::string& model_name = "model", const std::string& result_name = "result");

}  // namespace verify
