// What an inexact result and the bounds on its bias prove of all solutions h of g + h = Th.
#pragma once

#include <vector>

#include "rmdp/solve.hpp"

namespace rmdp {

/// Whether the result proves that its gain differs between states. Then there is no solution.
bool gain_varies(const Result& result);

/// Two numbers with a true one between.
struct Between {
  Rational least;
  Rational most;
};

/// Of the span of every solution.
Between span_of_solutions(const BiasBounds& bounds);

/// Of the largest |bias − h − c|, for every solution h and the constant c that makes it least.
Between distance_to_solutions(const std::vector<Rational>& bias, const BiasBounds& bounds);

/// For each row of a model whose reward is maximised: false if it is best for no solution.
std::vector<bool> possibly_greedy_rows(const Model& model, const Result& enclosed);

}  // namespace rmdp
