// Holds a result to the independent checker, through the JSON that a user would give it.
#pragma once

#include <gtest/gtest.h>

#include "rmdp/io.hpp"
#include "rmdp/solve.hpp"
#include "verify/checker/certificate.hpp"

namespace rmdp::test {

inline void expect_certified(const Model& model, const Result& result) {
  const verify::Verdict verdict = verify::check(to_json(model), to_json(model, result));
  EXPECT_EQ(static_cast<int>(verdict.status), 0) << verdict.message;
}

}  // namespace rmdp::test
