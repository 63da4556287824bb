// Reads the transitions of one row of a model. See read_transitions.cpp.
#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "json.hpp"
#include "model.hpp"
#include "state_index.hpp"

namespace verify {

/// A row's transitions as the file lists them. Some may be impossible.
struct ListedTransitions {
  std::map<std::size_t, Transition> by_state;
  mpq_class sum = 0;       ///< What they are to be divided by. It is near 1, and 1 for intervals.
  bool bracketed = false;  ///< Some entry is written as [lower, upper].
};

/// Reads the keys "next" and "transition_rewards" of a row, or throws Failure.
ListedTransitions read_transitions(const Json& row, StateIndex& index);

/// Whether a listed transition has probability 0, or an upper end of 0.
bool is_impossible(const Transition& transition);

/// The possible transitions, divided by their sum.
std::vector<Transition> normalised(const ListedTransitions& listed);

}  // namespace verify
