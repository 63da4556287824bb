// The Bellman operator in doubles, tuned: vector instructions, threads, and no sorting once the
// order of values has settled. It is the one second copy of operators.hpp. The property
// solver-kernel holds the two together.
#pragma once

#include <optional>
#include <vector>

#include "rmdp/ambiguity/slab.hpp"
#include "rmdp/bellman/mdp.hpp"

namespace rmdp {

class Kernel {
 public:
  /// The least and the greatest entry of a vector.
  struct Range {
    double low = 0;
    double high = 0;
  };

  /// The magnitude and a vector must together stay below this.
  static constexpr double kLargestSafe = 1e300;

  static Range range_of(const std::vector<double>& v);

  /// For the Mdp that lower<double> would give, which is never held whole.
  Kernel(const Model& model, const Problem& problem,
         SlabSweep sweep_slab = slab_sweeps().front().second);

  /// Sets `image` to Tv and returns the range of Tv − v. The outcome does not depend on the number
  /// of threads. With a `slack`, a state keeps its option while that is so near the best.
  Range sweep(const std::vector<double>& v, double discount, std::vector<double>& image,
              double slack = 0);

  /// How far the last sweep can be off, where `size` is the magnitude plus the largest |v|.
  [[nodiscard]] double error(double size) const;
  /// The options that attained the last sweep.
  [[nodiscard]] const std::vector<Index>& options() const { return options_; }
  /// As in Mdp.
  [[nodiscard]] double magnitude() const { return magnitude_; }

 private:
  /// Consecutive states, with `first_row` and `share` as in Mdp.
  struct Part {
    Slab slab;
    std::vector<Index> first_row;
    std::vector<double> share;
  };

  SlabSweep sweep_slab_;
  bool helps_;
  std::vector<Index> first_state_ = {0};
  std::vector<std::optional<Part>> parts_;
  std::size_t transitions_;
  std::vector<double> ahead_;
  std::vector<Index> options_;
  double magnitude_ = 0;
  Index width_ = 0;
};

}  // namespace rmdp
