// The correction that Newton's method makes to a vector between two sweeps: it solves, roughly, the
// chain of both players' present choices. Nothing that is proved rests on it.
#pragma once

#include <vector>

#include "rmdp/bellman/mdp.hpp"
#include "rmdp/linear/system.hpp"

namespace rmdp {

class Newton {
 public:
  Newton(Mdp<double> mdp, double leak);

  /// `image` is Tv, and the options attain it. It becomes the next vector, up to a constant. False
  /// if the numbers broke down. A residual of the span `goal` would be enough.
  bool step(const std::vector<double>& v, const std::vector<Index>& options, double goal,
            std::vector<double>& image);

 private:
  /// Sets the damping and the accuracy of the next solve.
  void adjust(double residual, double goal);
  /// Of the damped chain, with a border at state 0.
  [[nodiscard]] SparseRows<double> matrix_at(const std::vector<double>& v,
                                             const std::vector<Index>& options) const;

  Mdp<double> mdp_;
  double leak_;
  double damping_;
  double before_ = 0;    ///< The span of the residual before the last step.
  double foreseen_ = 0;  ///< What it would be now if no choice had changed.
  LinearHint hint_;
};

}  // namespace rmdp
