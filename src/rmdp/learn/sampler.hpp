// The generative model: N next states for each pair, as multinomial counts. Each count is one
// binomial, given those before it, so the time does not grow with N.
#pragma once

#include <cstdint>
#include <vector>

#include "rmdp/learn/counts.hpp"
#include "rmdp/learn/simulation/dense.hpp"
#include "rmdp/model.hpp"
#include "rmdp/random/stream.hpp"

namespace rmdp {

/// Throws InputError if the model has intervals, and so no probabilities to learn.
void require_no_intervals(const Model& model);

/// Immutable, so threads may share it. All the ways to draw use the stream alike, and need
/// 1 ≤ n ≤ kMostSamples.
class Sampler {
 public:
  explicit Sampler(const Model& model);

  /// A count for each transition of the model: by state, then action, then successor.
  void draw(RandomStream& stream, std::uint64_t n, std::vector<std::uint64_t>& counts) const;

  /// The same counts, each with its pair and successor.
  [[nodiscard]] Counts observe(RandomStream& stream, std::uint64_t n) const;

  /// One sample of one pair.
  [[nodiscard]] Observation step(RandomStream& stream, Index row) const;

  /// Overwrites the kernel of `empirical`, which began as DenseMdp::of(model), with frequencies.
  void draw(RandomStream& stream, std::uint64_t n, DenseMdp& empirical) const;

  /// The model with frequencies, exactly, in place of its probabilities.
  [[nodiscard]] Model draw(RandomStream& stream, std::uint64_t n) const;

 private:
  /// The chance of a transition, given that no earlier one of its row was taken, or the chance of
  /// missing it if that is smaller. Both come from exact numbers, so neither loses digits.
  struct Split {
    double chance = 0;
    bool of_missing = false;
  };

  template <class Record>
  void draw_row(RandomStream& stream, Index row, std::uint64_t n, Record record) const;
  template <class Record>
  void draw_rows(RandomStream& stream, std::uint64_t n, Record record) const;

  Model model_;
  std::vector<Split> splits_;
};

}  // namespace rmdp
