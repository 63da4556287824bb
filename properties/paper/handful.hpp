// What stands in for "every discount" and "every policy" on a user's model.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "properties/frame/analysis.hpp"
#include "properties/frame/case.hpp"

namespace rmdp::properties {

inline constexpr const char* kSomeDiscounts = "Tried at the discounts 0.5, 0.99 and 0.999999.";
inline constexpr const char* kSomeDiscountsAndPolicies =
    "Tried at the discounts 0.5, 0.99 and 0.999999. Each was tried with three policies: the robust "
    "optimal one, the nominal optimal one, and the one that picks actions uniformly.";

/// Why a statement about an equation is undecided on a model that was solved inexactly.
inline constexpr const char* kNeedsExactSolve = "only an exact solve can confirm an equation";

Policy uniform_policy(const Model& model);

/// The robust optimal, the nominal optimal and the uniform policy.
std::vector<Policy> some_policies(Analysis& analysis);

/// Cases with the number "discount".
std::vector<Case> some_discounts(Analysis& analysis, const std::optional<Rational>& epsilon);

/// Cases with the number "discount" and a policy.
std::vector<Case> some_discounts_and_policies(Analysis& analysis,
                                              const std::optional<Rational>& epsilon);

}  // namespace rmdp::properties
