// What is known of a claim, in one word: its proof in Coq and its test, taken together.
#pragma once

#include <string>

#include "properties/frame/claim.hpp"

namespace rmdp::properties {

enum class Standing {
  proved,     ///< Coq proves the statement, and no test speaks against it.
  tested,     ///< There is a test, which did not fail, and no proof.
  undecided,  ///< There is no proof, and the test settled nothing.
  refuted,    ///< There is no proof, and the test has a counterexample.
  conflict    ///< Coq proves it, yet the test speaks against it, so one of the two has a fault.
};

std::string name_of(Standing standing);

/// Before any run: `proved` or `tested`.
Standing standing_of(const Claim& claim);

/// After a run of its test.
Standing standing_of(const Claim& claim, Verdict verdict);

}  // namespace rmdp::properties
