// Two solvers for one irreducible block, in integers. Every principal minor of its matrix must be
// positive, as in I − Q with or without a column of ones, so that any diagonal entry can be a
// pivot.
#pragma once

#include <optional>
#include <vector>

#include "rmdp/linear/exact/allowance.hpp"
#include "rmdp/linear/exact/integers.hpp"
#include "rmdp/linear/exact/modular_lu.hpp"
#include "rmdp/linear/system.hpp"

namespace rmdp::exact_system {

/// No row has a column twice.
using IntegerRows = SparseRows<Integer>;

/// For a few rows.
Fractions solve_fraction_free(const IntegerRows& matrix, const Fractions& b);

/// What one solve by lifting leaves for the next with the same matrix.
struct Factored {
  Word prime = 0;
  std::optional<ModularLu> lu;
};

/// For many rows. The work follows the length of the answer.
Fractions solve_by_lifting(const IntegerRows& matrix, const Fractions& b, Factored& factored,
                           Allowance& allowance);

}  // namespace rmdp::exact_system
