// Judges learned policies by their exact robust gain. Trials return the same few policies again
// and again, so each is solved once.
#pragma once

#include <map>
#include <mutex>
#include <vector>

#include "rmdp/model.hpp"

namespace rmdp {

struct Judgement {
  Rational gain;  ///< The least over the states.
  Rational loss;  ///< The most by which a state's gain falls short of its optimal gain.
};

/// Threads may share it.
class Judge {
 public:
  explicit Judge(Model model);

  /// For each state.
  [[nodiscard]] const std::vector<Rational>& optimal_gain() const { return optimal_; }
  /// The reference stays valid as long as the judge.
  const Judgement& operator()(const std::vector<Index>& policy) const;

 private:
  Model model_;
  std::vector<Rational> optimal_;
  mutable std::mutex mutex_;
  mutable std::map<std::vector<Index>, Judgement> known_;
};

}  // namespace rmdp
