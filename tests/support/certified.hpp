// Holds a result to the independent checker, through the JSON that a user would give it.
#pragma once

#include <gtest/gtest.h>

#include "rmdp/io.hpp"
#include "rmdp/solve.hpp"
#include "verify/certificate.hpp"

namespace rmdp::test {

/// A result for a widened model is checked against the model as it was `before`.
inline void expect_certified(const Model& model, const Result& result,
                             const std::optional<Model>& before = std::nullopt) {
  const verify::Verdict verdict =
      verify::check(to_json(before.value_or(model)), to_json(model, result));
  EXPECT_EQ(static_cast<int>(verdict.status), 0) << verdict.message;
}

}  // namespace rmdp::test
