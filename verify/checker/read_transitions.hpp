// Reads the transitions of one row of a model. See read_transitions.cpp.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "flat_model.hpp"
#include "json.hpp"
#include "state_index.hpp"

namespace verify {

/// A row's transitions as the file lists them. Some may be impossible.
struct ListedTransitions {
  std::vector<FlatTransition> by_state;  ///< In the order of the states.
  mpq_class sum = 0;       ///< What they are to be divided by. It is near 1, and 1 for intervals.
  bool bracketed = false;  ///< Some entry is written as [lower, upper].
};

/// Reads one row after another, in the same memory.
class TransitionReader {
 public:
  TransitionReader(std::size_t states, StateIndex& index, Store& store)
      : index_(index), store_(store), last_seen_in_(states) {}

  /// Reads the keys "next" and "transition_rewards" of a row, or throws Failure.
  const ListedTransitions& read(const Json& row);

 private:
  void read_next(const Json& next);
  void read_rewards(const Json& rewards);
  /// Fails if an earlier key of the same object named this state too.
  void require_first_mention(std::size_t state, const Json& item);

  StateIndex& index_;
  Store& store_;
  ListedTransitions listed_;
  std::size_t object_ = 0;                 ///< Counts the objects read, from 1.
  std::vector<std::size_t> last_seen_in_;  ///< For each state, the last of them that named it.
};

/// Whether a listed transition has probability 0, or an upper end of 0.
bool is_impossible(const FlatTransition& transition);

/// The possible transitions, divided by their sum.
std::span<FlatTransition> normalised(const ListedTransitions& listed, Store& store);

}  // namespace verify
