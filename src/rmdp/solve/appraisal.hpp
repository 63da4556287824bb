// How each choice of the agent looks from a potential, once nature has replied.
#pragma once

#include <optional>
#include <vector>

#include "rmdp/ambiguity/nature.hpp"
#include "rmdp/solve/chain.hpp"

namespace rmdp {

/// The levels of the optimality equation, as differences. They are compared in this order.
template <class T>
struct Outlook {
  T drift = 0;   ///< p·gain − gain(s)
  T excess = 0;  ///< reward + discount × p·bias − bias(s) − gain(s)
  T bend = 0;    ///< p·slope − slope(s) − bias(s), where there is a slope
};

template <class T>
class Appraisal {
 public:
  /// `gain_weight` and `slope` are as in Potential.
  Appraisal(const Mdp<T>& mdp, const std::vector<T>& gain, const std::vector<T>& bias,
            const T& discount, const T& gain_weight = T(0), const std::vector<T>& slope = {});
  Appraisal(const Appraisal&) = delete;
  Appraisal& operator=(const Appraisal&) = delete;

  [[nodiscard]] Index options(Index state) const { return mdp_.options(state); }

  /// In multiples of 1 / scale().
  Outlook<T> outlook(Index state, Index option);

  /// Exact vectors are brought to their common denominator, since reducing fractions of thousands
  /// of digits would cost more than all the rest. This is 1 in floating point, and where unrelated
  /// denominators would make the common one too long.
  [[nodiscard]] const T& scale() const { return scale_; }

  /// In multiples of 1 / scale().
  [[nodiscard]] const T& gain(Index state) const { return level_[state]; }

  /// Adds the option's row, after nature's reply, to a chain.
  void append(Index state, Index option, Chain<T>& chain);

 private:
  template <class Visit>
  void for_each_row(Index state, Index option, Visit visit);

  const Mdp<T>& mdp_;
  T scale_ = 1;
  std::optional<Mdp<T>> scaled_mdp_;
  std::vector<T> level_;
  std::vector<T> ahead_;  // discount × bias
  std::vector<T> here_;   // gain + bias
  std::vector<T> slope_;
  std::optional<Nature<T>> nature_;
};

}  // namespace rmdp
