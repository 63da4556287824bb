#include "rmdp/certify/proof.hpp"

#include "rmdp/bellman/option_step.hpp"

namespace rmdp {
namespace proof {
namespace {

/// What the options of one state do to a bound.
template <class T>
struct Finding {
  enum class Gain { inward, kept, outward, in_doubt };

  Gain gain = Gain::inward;  ///< Of the option that goes furthest.
  T residual = 0;            ///< If it is kept: measured outward, with all rounding added.
  Index option = 0;
};

template <class T>
class Residuals {
 public:
  using Gain = typename Finding<T>::Gain;

  Residuals(const Mdp<T>& mdp, const Rational& leak, Side side, const Potential<T>& bound)
      : mdp_(mdp),
        discount_(Discounting<T>::of(leak)),
        side_(side),
        bound_(bound),
        by_gain_(mdp, Ranking<T>{.value = &bound.gain, .unit = 0}),
        by_bias_(mdp, Ranking<T>{.value = &bound.bias,
                                 .level = bound.is_sum() ? nullptr : &bound.gain,
                                 .discount = discount_.factor}) {}

  /// `chosen` counts for a lower bound.
  Finding<T> at(Index state, Index chosen) {
    Finding<T> found;
    const Index last = side_ == Side::lower ? chosen + 1 : mdp_.options(state);
    for (Index option = side_ == Side::lower ? chosen : 0; option < last; ++option) {
      if (!bound_.is_sum()) {
        const auto [drift, error] = step(by_gain_, state, option);
        if (!is_finite(drift + error)) return {Gain::in_doubt};
        if (toward(side_, drift) < -error) continue;
        if (toward(side_, drift) > error) return {Gain::outward};
        if (!is_zero(error)) return {Gain::in_doubt};
      }
      T residual = outermost_residual(state, option);
      if (!is_finite(residual)) return {Gain::in_doubt};
      if (found.gain == Gain::inward || residual > found.residual)
        found = {Gain::kept, std::move(residual), option};
    }
    return found;
  }

  /// The rows see only the state, its successors and the one that nature likes best.
  Finding<Rational> exactly_at(Index state, Index chosen, Mdp<Rational> rows,
                               const Rational& leak) {
    std::vector<Index> seen = {state, by_bias_.lowest()};
    for (Index& target : rows.target) {
      seen.push_back(target);
      target = static_cast<Index>(seen.size() - 1);
    }
    const Potential<Rational> part = bound_.mapped([&](const std::vector<T>& all) {
      std::vector<Rational> own;
      own.reserve(seen.size());
      for (const Index s : seen) own.push_back(convert<Rational>(all[s]));
      return own;
    });
    return Residuals<Rational>(rows, leak, side_, part).at(0, chosen);
  }

 private:
  Enclosed<T> step(Nature<T>& nature, Index state, Index option) {
    const Index entries = mdp_.entries(state, option);
    if (mdp_.share.empty()) return nature.enclose(mdp_.first_row[state] + option, state, entries);
    Enclosed<T> sum;
    for (auto [row, last] = mdp_.rows(state, option); row < last; ++row) {
      const Enclosed<T> own = nature.enclose(row, state, entries);
      if (!kIsExact<T> && is_zero(own.error)) continue;
      add_product(sum.value, mdp_.share[row], own.value);
      sum.error += never_tiny(mdp_.share[row]) * own.error + underflow_error<T>();
    }
    return sum;
  }

  T outermost_residual(Index state, Index option) {
    auto [residual, error] = step(by_bias_, state, option);
    const auto less = [&, &residual = residual, &error = error](const T& factor, const T& x) {
      if (is_zero(factor) || is_zero(x)) return;
      residual -= factor * x;
      error += sweep_error<T>(mdp_.entries(state, option), never_tiny(factor) * abs(x));
    };
    less(discount_.leak, bound_.bias[state]);
    if (!bound_.is_sum()) less(T(1), bound_.gain[state]);
    return toward(side_, residual) + error;
  }

  const Mdp<T>& mdp_;
  Discounting<T> discount_;
  Side side_;
  const Potential<T>& bound_;
  Nature<T> by_gain_;
  Nature<T> by_bias_;
};

template <class T>
bool is_numbers(const Potential<T>& bound) {
  return all_finite(bound.gain) && all_finite(bound.bias);
}

}  // namespace
}  // namespace proof

template <class T>
std::optional<Rational> Proof<T>::slack(Side side, const Potential<T>& bound,
                                        std::vector<Index>& options) const {
  using namespace proof;
  if (!is_numbers(bound)) return std::nullopt;
  Residuals<T> residuals(mdp_, leak_, side, bound);
  std::optional<T> rounded;
  std::optional<Rational> exact;
  const auto admits = [&]<class U>(Finding<U> found, std::optional<U>& furthest, Index& option) {
    if (found.gain != Finding<U>::Gain::kept) return found.gain == Finding<U>::Gain::inward;
    option = found.option;
    if (!furthest || found.residual > *furthest) furthest = std::move(found.residual);
    return true;
  };
  for (Index s = 0; s < mdp_.states(); ++s) {
    tick();
    if (mdp_.has_no_rows(s)) continue;
    Finding<T> found = residuals.at(s, options[s]);
    const bool admitted =
        found.gain == Finding<T>::Gain::in_doubt && exact_rows_
            ? admits(residuals.exactly_at(s, options[s], exact_rows_(s), leak_), exact, options[s])
            : admits(std::move(found), rounded, options[s]);
    if (!admitted) return std::nullopt;
  }
  // One of them exists, since no row can lead past the furthest gain on the other side.
  if (rounded) exact = std::max(exact, std::optional(convert<Rational>(*rounded)));
  return toward(side, exact.value());
}

template <class T>
bool Proof<T>::holds(Side side, const Potential<T>& bound, const std::vector<Index>& options,
                     const std::optional<T>& cap, Side endless) const {
  using namespace proof;
  if (!is_numbers(bound)) return false;
  const std::vector<T>& y = bound.bias;
  const bool within_cap =
      cap && (side == Side::upper ? greatest(y) <= *cap : least(y) >= *cap) &&
      std::ranges::all_of(bound.gain, [&](const T& z) { return toward(side, z) <= 0; });
  Residuals<T> residuals(mdp_, leak_, side, bound);
  for (Index s = 0; s < mdp_.states(); ++s) {
    tick();
    if (mdp_.has_no_rows(s) || (within_cap && y[s] == *cap)) continue;
    const auto passes = [&]<class U>(const Finding<U>& found) {
      if (found.gain != Finding<U>::Gain::kept) return found.gain == Finding<U>::Gain::inward;
      const bool may_idle = endless == Side::neither ? toward(side, y[s]) >= 0 : side != endless;
      return found.residual < 0 || (is_zero(found.residual) && may_idle);
    };
    if (!passes(residuals.at(s, options[s])) &&
        !(exact_rows_ && passes(residuals.exactly_at(s, options[s], exact_rows_(s), leak_)))) {
      return false;
    }
  }
  return true;
}

template class Proof<Rational>;
template class Proof<Real>;
template class Proof<double>;

}  // namespace rmdp
