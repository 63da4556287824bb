// Solves for a gain and a bias in floating point: an average reward, or a discounted value to an
// absolute accuracy.
#pragma once

#include <optional>

#include "rmdp/certify/enclosure.hpp"
#include "rmdp/propose/iteration.hpp"

namespace rmdp {

/// It keeps what one precision has learnt for the next. The posed model must outlive it.
class GainMethod {
 public:
  explicit GainMethod(const PosedModel& posed) : posed_(posed) {}

  /// The narrowest that was proved on the way to the tolerance, at this thread's precision.
  template <class T>
  std::optional<Enclosure<T>> enclose(const Rational& tolerance);

  /// The bias that goes with gains that were found in another way, and options that earn them.
  template <class T>
  std::vector<T> bias_of(const std::vector<T>& gain, const std::vector<Index>& options);

  /// It has no settled states.
  const Decomposition& order();

 private:
  template <class T>
  std::optional<Enclosure<T>> by_iteration(const Rational& tolerance);

  const PosedModel& posed_;
  std::optional<Decomposition> order_;
  std::vector<double> swept_;  ///< The last vector of the sweeps, by state.
  std::optional<Strategies<Rational>> start_;
};

/// Below this, strategy iteration costs next to nothing and gives all the digits that doubles have.
inline constexpr Index kWorthSweeping = 64;  // states

/// A potential with the settled states' gains, and zeros elsewhere.
template <class T>
Potential<T> settled_gains(const Decomposition& order) {
  Potential<T> potential{std::vector<T>(order.positions()), std::vector<T>(order.positions())};
  for (Index group = 0; group < order.first_open(); ++group)
    potential.gain[group] = convert<T>(order.settled().groups[group].value);
  return potential;
}

/// What doubles find nearly optimal, with no bound proved. `judge` sees a rough answer as soon as
/// there is one.
std::optional<Strategies<double>> estimate_gains(
    const Decomposition& order, const std::function<void(const Strategies<double>&)>& judge);

}  // namespace rmdp
