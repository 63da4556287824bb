// A construction as plain rows, which can be changed before they become a model.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "rmdp/model.hpp"

namespace rmdp::instances {

/// One inequality of a construction's range.
struct Condition {
  std::string text;
  bool holds = false;
};

struct PlainRow {
  Rational reward;
  Rational radius;
  std::vector<std::pair<Index, Rational>> next;  ///< Distinct successors; a probability may be 0.
};

/// For each state, a row for each action.
using Blueprint = std::vector<std::vector<PlainRow>>;

/// The row that goes from one state to another with this probability, and otherwise stays.
inline PlainRow leave(Index from, Index to, const Rational& probability, const Rational& reward,
                      const Rational& radius) {
  return {reward, radius, {{to, probability}, {from, 1 - probability}}};
}

Model to_model(const Blueprint& blueprint);

/// Throws InputError with the first condition that fails.
void require(const std::string& family, const std::vector<Condition>& conditions);

}  // namespace rmdp::instances
