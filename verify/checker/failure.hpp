// How the checker stops. Whatever is not accepted ends in a Failure, which carries the exit status.
#pragma once

#include <stdexcept>
#include <string>

namespace verify {

/// The exit statuses of rmdp-verify.
enum class Status {
  accepted = 0,
  rejected = 1,   ///< A claim is false or not proved, or the result does not fit the model.
  malformed = 2,  ///< A file cannot be read as a model or a result.
  undecided = 3,  ///< A limit on work or memory was reached.
};

struct Failure : std::runtime_error {
  Failure(Status why, const std::string& message) : std::runtime_error(message), status(why) {}

  Status status;
};

}  // namespace verify
