// How each option of the agent looks from a potential, once nature has replied.
#pragma once

#include <vector>

#include "rmdp/graph/decomposition.hpp"
#include "rmdp/propose/drift.hpp"

namespace rmdp {

/// The levels of the optimality equation, as differences. They are compared in this order.
template <class T>
struct Advantage {
  T gain = 0;     ///< p·gain − gain(s)
  Drift<T> bias;  ///< reward + discount × p·bias − bias(s) − gain(s)
  T slope = 0;    ///< p·slope − slope(s) − bias(s), where there is a slope
};

/// Visits the component's states and all that they can move to, some of them more than once.
template <class T, class Visit>
void for_each_neighbour(const Mdp<T>& mdp, const Component& component, Visit visit) {
  for (Index s = component.jumps ? 0 : component.begin; s < component.end; ++s) {
    visit(s);
    if (component.jumps) continue;
    for (const Index next : mdp.targets(s)) {
      if (!component.contains(next)) visit(next);
    }
  }
}

template <class T>
class Advantages {
 public:
  explicit Advantages(const Mdp<T>& mdp) : mdp_(mdp), nature_(mdp, Ranking<T>()) {}
  /// For all states.
  Advantages(const Mdp<T>& mdp, const Potential<T>& potential, const Discounting<T>& discount = {})
      : Advantages(mdp) {
    look_from(potential, {discount}, {0, mdp.states(), true});
  }
  Advantages(const Advantages&) = delete;
  Advantages& operator=(const Advantages&) = delete;

  /// For the states of this component. Floating point follows the potential as it changes, and
  /// exact arithmetic takes a copy. With a `gain_weight`, nature ranks by that times the gain, plus
  /// the bias.
  void look_from(const Potential<T>& potential, const Equation<T>& equation,
                 const Component& component, const T& gain_weight = T(0));

  /// Sets `row` to the option after nature's reply.
  void reply(Index state, Index option, ChainRow<T>& row) {
    row.take(mdp_, nature_, state, option, seen_->bias[state]);
  }
  /// In multiples of 1 / scale().
  [[nodiscard]] Advantage<T> of(Index state, const ChainRow<T>& row) const;
  Advantage<T> of(Index state, Index option);
  /// For a sum in floating point: the same, in a third of the time, as it makes no row.
  [[gnu::always_inline]] Drift<T> drift(Index state, Index option) {
    const T& own = seen_->bias[state];
    const RowStep<T> step = option_step(mdp_, nature_, equation_.discount, state, option, own);
    const T loss = equation_.toll_at(step.leaving);
    Drift<T> drift{step.value + loss * (equation_.rest - own), step.leaving + loss};
    const T height = drift.rate * abs(own);
    drift.allowance = sweep_error<T>(mdp_.entries(state, option), step.size + loss * abs(own));
    drift.noise = equation_.noise(step.size + T(2) * height, drift);
    return drift;
  }

  /// Exact vectors are brought to their common denominator, since reducing fractions of thousands
  /// of digits would cost more than all the rest. This is 1 in floating point, and where unrelated
  /// denominators would make the common one too long.
  [[nodiscard]] const T& scale() const { return scale_; }
  /// The potential, in multiples of 1 / scale().
  [[nodiscard]] const Potential<T>& seen() const { return *seen_; }
  [[nodiscard]] const Equation<T>& equation() const { return equation_; }
  Nature<T>& nature() { return nature_; }

 private:
  void rescale(const Potential<T>& potential, const Component& component);

  const Mdp<T>& mdp_;
  Nature<T> nature_;
  Equation<T> equation_;
  const Potential<T>* seen_ = nullptr;
  Potential<T> whole_;
  T scale_ = 1;
};

}  // namespace rmdp
