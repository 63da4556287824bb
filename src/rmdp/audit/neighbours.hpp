// The problems that a solver may have solved in place of the one it was given.
#pragma once

#include <string>
#include <vector>

#include "rmdp/solve.hpp"

namespace rmdp::auditing {

struct Neighbour {
  std::string mistake;
  Model model;
  Problem problem;
};

/// Those one mistake away.
std::vector<Neighbour> neighbours(const Model& model, const Problem& problem);

/// The other support together with a halved or a doubled radius, as another tool's habits give. And
/// for total variation the other kinds of set, which on a small model resemble likelier mistakes.
std::vector<Neighbour> second_neighbours(const Model& model, const Problem& problem);

/// A result of which only the values count, to within `accuracy`. Empty if there is none.
std::optional<Result> roughly_solved(const Neighbour& neighbour, const Rational& accuracy);

}  // namespace rmdp::auditing
