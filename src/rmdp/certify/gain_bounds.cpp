#include "rmdp/certify/gain_bounds.hpp"

#include "rmdp/certify/margins.hpp"
#include "rmdp/certify/proof.hpp"

namespace rmdp {
namespace gain_bounds {
namespace {

/// Fills in the slacks. The options stay as they are.
template <class T>
bool prove(const Proof<T>& proof, Enclosure<T>& found) {
  std::vector<Index> options = found.options;
  const auto low = proof.slack(Side::lower, found.lower, options);
  const auto high = low ? proof.slack(Side::upper, found.triple(Side::upper), options) : low;
  if (!low || !high) return false;
  found.low = *low;
  found.high = *high;
  return true;
}

}  // namespace
}  // namespace gain_bounds

template <class T>
std::optional<Enclosure<T>> enclose_by_residual(const Mdp<T>& mdp, const Objective& objective,
                                                std::vector<T> v) {
  Enclosure<T> found{objective, {.bias = std::move(v)}};
  found.options.resize(mdp.states());
  const Proof<T> proof(mdp, objective.leak());
  const auto high = proof.slack(Side::upper, found.lower, found.options);
  const auto low = high ? proof.slack(Side::lower, found.lower, found.options) : high;
  if (!low || !high) return std::nullopt;
  found.low = *low;
  found.high = *high;
  return found;
}

template <class T>
std::optional<Enclosure<T>> enclose_each_gain(const Decomposition& order, const Mdp<T>& mdp,
                                              StrategyIteration<T>& game,
                                              const Rational& tolerance) {
  constexpr int kPasses = 4;
  const Potential<T>& solved = game.potential();
  const auto triple = [&](Side side, const T& cap) {
    Margins<T> margins(mdp, game, {.side = side, .of_gain = true}, cap, T(0));
    for (Index c = 0; c < order.components(); ++c) {
      if (!margins.sweep(order.component(c), kPasses, T(0))) margins.build(order.component(c));
    }
    return Potential<T>{std::move(margins.bound().bias), solved.bias};
  };
  Enclosure<T> plain{order.posed().objective(), triple(Side::lower, least(solved.gain)),
                     triple(Side::upper, greatest(solved.gain)), game.options()};
  const Proof<T> proof(mdp, 0, [&](Index s) { return order.exact_rows(s); });
  if (!gain_bounds::prove(proof, plain)) return std::nullopt;
  if (plain.meets(tolerance)) return plain;

  // Where gains approach a level too closely to be told from it, rows that lose a little gain look
  // flat, and the bias alone may favour them. The vector that the strategies were chosen by does
  // not. It is measured from each bound's cap, where that happens.
  Enclosure<T> weighted = plain;
  weighted.own_bias = solved.bias;
  const auto weigh = [&](Potential<T>& bound, const T& cap) {
    for (Index s = 0; s < mdp.states(); ++s)
      add_product<T>(bound.bias[s], game.gain_weight(), solved.gain[s] - cap);
  };
  weigh(weighted.lower, least(solved.gain));
  weigh(weighted.upper.value(), greatest(solved.gain));
  if (!gain_bounds::prove(proof, weighted)) return plain;
  if (plain.low > weighted.low)
    std::tie(weighted.lower, weighted.low) = std::tie(plain.lower, plain.low);
  if (plain.high < weighted.high)
    std::tie(weighted.upper, weighted.high) = std::tie(plain.upper, plain.high);
  return weighted;
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type
#define RMDP_INSTANTIATE(T)                                                                   \
  template std::optional<Enclosure<T>> enclose_by_residual(const Mdp<T>&, const Objective&,   \
                                                           std::vector<T>);                   \
  template std::optional<Enclosure<T>> enclose_each_gain(const Decomposition&, const Mdp<T>&, \
                                                         StrategyIteration<T>&, const Rational&);
RMDP_INSTANTIATE(Real)
RMDP_INSTANTIATE(double)
#undef RMDP_INSTANTIATE
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace rmdp
