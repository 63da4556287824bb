// The Bellman operators, for Rational, Real and double. The Mdp decides which one it is:
//
//   robust, optimal   lower<T>(model)
//   nominal           lower<T>(model.with_radius(0))
//   fixed policy      lower<T>(model, {.policy = policy})
//
// and a discount of 1 gives the average-reward operator. span() is in numbers/scalar.hpp.
#pragma once

#include <vector>

#include "rmdp/bellman/mdp.hpp"

namespace rmdp {

/// For each row, the worst over its set of reward + discount × expected v. In a KL or χ² ball
/// that takes a search, whose greatest error is added to `search_error`. A proof needs that beside
/// sweep_error(), even in rationals.
template <class T>
std::vector<T> row_values(const Mdp<T>& mdp, const std::vector<T>& v, const T& discount = T(1),
                          T* search_error = nullptr);

/// Tv: each state's best row value or, under a randomised policy, their mean.
template <class T>
std::vector<T> bellman(const Mdp<T>& mdp, const std::vector<T>& v, const T& discount = T(1));

/// Tv from the row values.
template <class T>
std::vector<T> state_values(const Mdp<T>& mdp, const std::vector<T>& rows);

/// For each state, the first of its rows with the best value, counted from the state's first row.
template <class T>
std::vector<Index> greedy_actions(const Mdp<T>& mdp, const std::vector<T>& rows);

}  // namespace rmdp
