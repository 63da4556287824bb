// A chain with a leak, or with one recurrent class, takes a single solve: adding a column of ones
// at an anchor state makes I − (1 − leak) P regular, and the solution is a bias whose entry at the
// anchor is the gain. Otherwise the classes are solved so, side by side, and then the rest.
#include "rmdp/solve/chain.hpp"

#include <numeric>

#include "rmdp/linear/exact/allowance.hpp"
#include "rmdp/support/components.hpp"

namespace rmdp {
namespace {

constexpr Index kAlwaysCentred = 300;  // states

struct Classes {
  std::vector<Index> recurrent;  // class after class
  std::vector<Index> anchor;     // for each of those, the position of its class's first state
  std::vector<Index> anchors;    // the distinct ones
  std::vector<Index> transient;
};

Classes classify(const std::vector<Index>& first, const std::vector<Index>& target) {
  const Components components = strong_components(first, target);
  const std::vector<bool> closed = closed_components(components, first, target);
  Classes classes;
  for (Index c = 0; c < components.count(); ++c) {
    if (closed[c]) classes.anchors.push_back(static_cast<Index>(classes.recurrent.size()));
    std::vector<Index>& list = closed[c] ? classes.recurrent : classes.transient;
    const std::span<const Index> members = components.members_of(c);
    const auto start = list.insert(list.end(), members.begin(), members.end());
    std::sort(start, list.end());
    classes.anchor.resize(classes.recurrent.size(), classes.anchors.back());
  }
  return classes;
}

template <class T>
std::vector<T> gather(const std::vector<T>& v, const std::vector<Index>& states) {
  std::vector<T> part;
  part.reserve(states.size());
  for (const Index s : states) part.push_back(v[s]);
  return part;
}

/// Gives one value to each run of gains that lie within `width` of the run's least.
template <class T>
void merge_close(std::vector<T>& gain, std::vector<Index> states, const T& width) {
  std::sort(states.begin(), states.end(), [&](Index a, Index b) { return gain[a] < gain[b]; });
  for (std::size_t i = 1; i < states.size(); ++i) {
    if (gain[states[i]] - gain[states[i - 1]] <= width) gain[states[i]] = gain[states[i - 1]];
  }
}

template <class T>
std::vector<Index> all_states(const Chain<T>& chain) {
  std::vector<Index> states(chain.rows.size());
  std::iota(states.begin(), states.end(), Index{0});
  return states;
}

/// The solution that the anchored system would have if `near` were right. Exact solves need none.
template <class T>
std::vector<T> guess_from(const Potential<T>& near, const std::vector<Index>& states,
                          const std::vector<Index>& anchor) {
  if (kIsExact<T>) return {};
  std::vector<T> guess = gather(near.bias, states);
  for (std::size_t i = 0; i < states.size(); ++i) {
    guess[i] += near.gain[states[anchor[i]]] - near.bias[states[anchor[i]]];
  }
  return guess;
}

template <class T>
std::optional<Potential<T>> evaluate_anchored(const Chain<T>& chain, const T& leak, Index anchor,
                                              const Potential<T>& near, LinearHint& hint) {
  const Index n = chain.rows.size();
  const std::vector<Index> states = all_states(chain);
  if (kIsExact<T> && leak > 0) {
    // Exact values lose nothing to their size, and an anchor would tie the components together.
    LinearSystem<T> system(system_matrix(chain.rows, leak, states, {}), {}, hint);
    return Potential<T>{std::vector<T>(n, T(0)), system.solve(chain.reward).value()};
  }
  const std::vector<Index> anchors(n, anchor);
  LinearSystem<T> system(system_matrix(chain.rows, leak, states, anchors), {anchor}, hint);
  auto x = system.solve(chain.reward, guess_from(near, states, anchors));
  if (!x) return std::nullopt;
  std::vector<T> gain(n, (*x)[anchor]);
  return Potential<T>{std::move(gain), std::move(*x)};
}

/// Fills in the transient states of a potential that is 0 on them.
template <class T>
bool evaluate_transient(const Chain<T>& chain, const Classes& classes, const Potential<T>& near,
                        Potential<T>& result, LinearHint& hint) {
  const std::vector<Index>& states = classes.transient;
  LinearSystem<T> system(system_matrix(chain.rows, T(0), states, {}), {}, hint);
  std::vector<T> b(states.size());
  for (std::size_t i = 0; i < b.size(); ++i) {
    if constexpr (kIsExact<T>) stop_if_expired();
    b[i] = chain.rows.row_times(states[i], result.gain);
  }
  // A gain lies within those of the classes that the state can reach, which often settles it.
  std::vector<std::pair<T, T>> range;
  if constexpr (!kIsExact<T>) {
    std::vector<bool> recurrent(chain.rows.size());
    for (const Index s : classes.recurrent) recurrent[s] = true;
    range = reachable_range(chain.rows.first, chain.rows.column, result.gain, recurrent);
  }
  const auto within_range = [&](std::vector<T> gains) {
    for (std::size_t i = 0; i < gains.size() && !range.empty(); ++i)
      gains[i] = std::clamp(gains[i], range[states[i]].first, range[states[i]].second);
    return gains;
  };
  const auto guess = [&](const std::vector<T>& v) {
    return kIsExact<T> ? std::vector<T>() : gather(v, states);
  };
  auto gain = system.solve(b, within_range(guess(near.gain)));
  if (!gain) return false;
  gain = within_range(std::move(*gain));
  for (std::size_t i = 0; i < b.size(); ++i) result.gain[states[i]] = std::move((*gain)[i]);
  if constexpr (!kIsExact<T>) merge_close(result.gain, all_states(chain), result.gain_noise);
  for (std::size_t i = 0; i < b.size(); ++i) {
    if constexpr (kIsExact<T>) stop_if_expired();
    const Index s = states[i];
    b[i] = chain.reward[s] - result.gain[s] + chain.rows.row_times(s, result.bias);
  }
  const auto bias = system.solve(b, guess(near.bias));
  if (!bias) return false;
  for (std::size_t i = 0; i < b.size(); ++i) result.bias[states[i]] = (*bias)[i];
  return true;
}

template <class T>
std::optional<Potential<T>> evaluate_multichain(const Chain<T>& chain, const Classes& classes,
                                                const Potential<T>& near, ChainHints& hints) {
  LinearSystem<T> system(system_matrix(chain.rows, T(0), classes.recurrent, classes.anchor),
                         classes.anchors, hints.recurrent);
  const auto x = system.solve(gather(chain.reward, classes.recurrent),
                              guess_from(near, classes.recurrent, classes.anchor));
  // With x as the reward, each class's gain is the stationary mean of x. A large floating-point
  // chain keeps 0 at the anchors instead, so that classes that have not changed cost nothing.
  const bool centred = kIsExact<T> || chain.rows.size() <= kAlwaysCentred;
  const auto mean = x && centred ? system.solve(*x) : x;
  if (!mean) return std::nullopt;
  auto result = Potential<T>::zero(chain.rows.size());
  for (std::size_t i = 0; i < classes.recurrent.size(); ++i) {
    if constexpr (kIsExact<T>) stop_if_expired();
    result.gain[classes.recurrent[i]] = (*x)[classes.anchor[i]];
    result.bias[classes.recurrent[i]] = (*x)[i] - (*mean)[classes.anchor[i]];
  }
  const T size = kIsExact<T> ? T(0) : sup_norm(chain.reward) + sup_norm(*x);
  if constexpr (std::is_same_v<T, Real>) {
    // Half the precision goes to the weight, so that weight × noise and 1 / weight are both small.
    result.gain_noise = T(1 << 20) * unit_roundoff<T>() * size;
    mpfr_set_si_2exp(result.gain_weight.get(), 1, Precision::bits() / 2 - 4, MPFR_RNDN);
  } else if constexpr (!kIsExact<T>) {
    result.gain_noise = 64 * unit_roundoff<T>() * size;
    result.gain_weight = 0x1p34;
  }
  if constexpr (!kIsExact<T>) merge_close(result.gain, classes.recurrent, result.gain_noise);
  if (!classes.transient.empty() &&
      !evaluate_transient(chain, classes, near, result, hints.transient)) {
    return std::nullopt;
  }
  return result;
}

template <class T>
T bias_noise(const Chain<T>& chain, const T& leak, const Potential<T>& potential) {
  const T discount = T(1) - leak;
  T residual = 0;
  for (Index s = 0; s < chain.rows.size(); ++s) {
    const T ahead = chain.reward[s] + discount * chain.rows.row_times(s, potential.bias);
    residual = std::max(residual, abs(ahead - potential.gain[s] - potential.bias[s]));
  }
  return T(2) * residual +
         T(16) * unit_roundoff<T>() * (sup_norm(chain.reward) + sup_norm(potential.bias));
}

}  // namespace

template <class T>
SparseRows<T> system_matrix(const SparseRows<T>& rows, const T& leak,
                            const std::vector<Index>& states, const std::vector<Index>& anchor) {
  constexpr Index kAbsent = ~Index{0};
  std::vector<Index> position(rows.size(), kAbsent);
  for (Index i = 0; i < states.size(); ++i) position[states[i]] = i;
  const T minus_discount = leak - T(1);
  SparseRows<T> matrix;
  if constexpr (std::is_same_v<T, double>)
    matrix.reserve(static_cast<Index>(states.size()), rows.column.size() + 2 * states.size());
  for (Index i = 0; i < states.size(); ++i) {
    // The diagonal is the sum of what leaves, since 1 − p would cancel for a sticky state.
    T diagonal = leak;
    for (Index e = rows.first[states[i]]; e < rows.first[states[i] + 1]; ++e) {
      if (rows.column[e] == states[i]) continue;
      T entry = minus_discount * rows.value[e];
      diagonal -= entry;
      if (position[rows.column[e]] != kAbsent)
        matrix.add(position[rows.column[e]], std::move(entry));
    }
    matrix.add(i, std::move(diagonal));
    if (!anchor.empty()) matrix.add(anchor[i], T(1));
    matrix.end_row();
  }
  return matrix;
}

template <class T>
std::vector<std::pair<T, T>> reachable_range(const std::vector<Index>& first,
                                             const std::vector<Index>& target,
                                             const std::vector<T>& level,
                                             const std::vector<bool>& marked) {
  const Components components = strong_components(first, target);
  std::vector<std::optional<std::pair<Index, Index>>> ends(components.count());
  for (const Index s : components.members) {
    auto& own = ends[components.of[s]];
    const auto include = [&](std::pair<Index, Index> other) {
      if (!own) own = other;
      if (level[other.first] < level[own->first]) own->first = other.first;
      if (level[other.second] > level[own->second]) own->second = other.second;
    };
    if (marked[s]) include({s, s});
    for (Index e = first[s]; e < first[s + 1]; ++e) {
      if (const auto& next = ends[components.of[target[e]]]) include(*next);
    }
  }
  std::vector<std::pair<T, T>> range;
  range.reserve(level.size());
  for (const Index c : components.of) {
    range.emplace_back(level[ends[c].value().first], level[ends[c].value().second]);
  }
  return range;
}

template <class T>
std::optional<Potential<T>> evaluate(const Chain<T>& chain, const T& leak, const Potential<T>& near,
                                     ChainHints& hints) {
  std::optional<Potential<T>> result;
  if (leak > 0) {
    result = evaluate_anchored(chain, leak, 0, near, hints.recurrent);
  } else if (const Classes classes = classify(chain.rows.first, chain.rows.column);
             classes.anchors.size() == 1) {
    result = evaluate_anchored(chain, leak, classes.recurrent.front(), near, hints.recurrent);
  } else {
    result = evaluate_multichain(chain, classes, near, hints);
  }
  if constexpr (!kIsExact<T>) {
    if (!result || !all_finite(result->gain) || !all_finite(result->bias)) return std::nullopt;
    result->bias_noise = bias_noise(chain, leak, *result);
  }
  return result;
}

Potential<Rational> evaluate_with_slope(const Chain<Rational>& chain) {
  const Classes classes = classify(chain.rows.first, chain.rows.column);
  ChainHints hints;
  Potential<Rational> result = evaluate_multichain(chain, classes, {}, hints).value();
  const Chain<Rational> next{chain.rows, scaled(result.bias, Rational(-1))};
  result.slope = evaluate_multichain(next, classes, {}, hints).value().bias;
  return result;
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type
#define RMDP_INSTANTIATE(T)                                                                       \
  template std::optional<Potential<T>> evaluate(const Chain<T>&, const T&, const Potential<T>&,   \
                                                ChainHints&);                                     \
  template SparseRows<T> system_matrix(const SparseRows<T>&, const T&, const std::vector<Index>&, \
                                       const std::vector<Index>&);                                \
  template std::vector<std::pair<T, T>> reachable_range(                                          \
      const std::vector<Index>&, const std::vector<Index>&, const std::vector<T>&,                \
      const std::vector<bool>&);
RMDP_INSTANTIATE(Rational)
RMDP_INSTANTIATE(Real)
RMDP_INSTANTIATE(double)
#undef RMDP_INSTANTIATE
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace rmdp
