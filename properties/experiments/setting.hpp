// One instance of an experiment with what is exactly true of it, and what all experiments are told.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "rmdp/learn/reduction.hpp"
#include "rmdp/learn/simulation/judge.hpp"
#include "rmdp/random/stream.hpp"
#include "rmdp/structure.hpp"

namespace rmdp::experiments {

struct Setting {
  /// Throws LimitError unless both spans are proved least.
  Setting(Rational varied, const Model& instance, const Rational& epsilon);

  Rational parameter;
  Model model;
  SpanSetting spans;
  Unichain::Verdict unichain;
  /// Optimal in the model itself, without and with the radii.
  std::vector<Index> nominal_policy, robust_policy;
  std::shared_ptr<const Judge> judge;

  [[nodiscard]] bool is_solved_by(const std::vector<Index>& policy) const {
    return (*judge)(policy).loss <= spans.epsilon;
  }
};

struct Options {
  std::uint64_t seed = 1;
  /// A tenth of the trials where Algorithm 2 runs. The rate experiments are quick as they are.
  bool quick = false;
  /// Told how many pieces of an experiment are done, and of how many, by one thread at a time.
  std::function<void(std::size_t, std::size_t)> progress = {};
};

/// Runs the pieces in parallel, and reports progress.
void run_pieces(std::size_t count, const Options& options,
                const std::function<void(std::size_t)>& piece);

/// Names the random streams of one setting of one experiment. Every trial has its own, so no result
/// depends on the threads, or on which other experiments run.
struct Streams {
  std::uint64_t seed = 0;
  std::uint64_t experiment = 0;  ///< Below 2^8.
  std::uint64_t setting = 0;     ///< Below 2^16.

  /// For stage < 2^8 and trial < 2^32.
  [[nodiscard]] RandomStream operator()(std::uint64_t stage, std::uint64_t trial) const {
    return {seed, experiment << 56 | setting << 40 | stage << 32 | trial};
  }
};

}  // namespace rmdp::experiments
