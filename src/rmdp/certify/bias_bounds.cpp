// Let the gap be high − low, and w the expected time to the anchor along the rows that are greedy
// for v. Adding 2 × gap × w to v lowers Tv − v by 2 × gap along those rows, which leaves a gap to
// spare. A row that nearly ties with them may take longer, and use that up. It then replaces the
// state's row, and the bound moves further out, as in policy iteration on the longest time. If
// those rows never come to the anchor, it was ill chosen, and the next is one that they do come to.
//
// All this only proposes. The proof is the last sweep, with its allowance for rounding.
#include "rmdp/certify/bias_bounds.hpp"

#include "rmdp/ambiguity/nature.hpp"
#include "rmdp/ambiguity/rounding.hpp"
#include "rmdp/bellman/operators.hpp"
#include "rmdp/certify/bias_anchor.hpp"
#include "rmdp/linear/chain_matrix.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/propose/greedy_chain.hpp"
#include "rmdp/support/deadline.hpp"

namespace rmdp {
namespace bias_bounds {
namespace {

constexpr int kMostMends = 64;
constexpr int kMostAnchors = 8;
/// The way to a good anchor seldom takes so many steps for each state of the model.
constexpr int kLongWay = 64;
constexpr long kGuardBits = 48;

/// Ty − y, within `error`, and the options that attain it.
template <class T>
struct Sweep {
  std::vector<T> residual;
  std::vector<Index> options;
  T error;
};

/// Empty if the numbers overflow. The error also covers the rounding of a vector to y.
template <class T>
std::optional<Sweep<T>> sweep(const Mdp<T>& mdp, const std::vector<T>& y) {
  const T size = mdp.magnitude + sup_norm(y);
  if (!all_finite(y) || !is_finite(size * T(16))) return std::nullopt;
  T error = sweep_error(mdp.width, size) + T(16) * unit_roundoff<T>() * size;
  const std::vector<T> rows = row_values(mdp, y, T(1), &error);
  return Sweep<T>{difference(state_values(mdp, rows), y),
                  mdp.share.empty() ? greedy_actions(mdp, rows) : std::vector<Index>(y.size()),
                  std::move(error)};
}

template <class T>
class Encloser {
 public:
  Encloser(const Mdp<T>& mdp, std::vector<T> v, const Sweep<T>& at_v)
      : mdp_(mdp),
        v_(std::move(v)),
        low_(convert<Rational>(least(at_v.residual)) - convert<Rational>(at_v.error)),
        high_(convert<Rational>(greatest(at_v.residual)) + convert<Rational>(at_v.error)),
        gap_(convert<T>(high_ - low_)),
        greedy_(chain_at(mdp, {&v_}, at_v.options)) {}

  std::optional<BiasBounds> run() {
    const SparseRows<double> rough{greedy_.first, greedy_.column,
                                   convert_all<double>(greedy_.value)};
    candidates_ = by_waiting_time(rough, 0);
    if (candidates_.empty()) return std::nullopt;
    auto reach = anchor_at(candidates_.front());
    // A run can be caught in a shallow trap. Then the way from a deeper one is long.
    for (int tried = 0; tried < kMostAnchors && is_long(reach); ++tried) {
      std::vector<Index> others = by_waiting_time(rough, furthest(reach));
      if (others.front() == candidates_.front()) break;
      auto shorter = anchor_at(others.front());
      if (reach && !(shorter && T(2) * sup_norm(*shorter) < sup_norm(*reach))) break;
      candidates_ = std::move(others);
      reach = std::move(shorter);
    }
    for (int tried = 0; tried < kMostAnchors; ++tried) {
      const std::size_t before = candidates_.size();
      set_anchor(candidates_.front());
      if (auto bounds = reach ? both_sides(*reach) : std::nullopt) return bounds;
      if (candidates_.empty() || candidates_.size() == before) break;
      reach = anchor_at(candidates_.front());
    }
    return std::nullopt;
  }

 private:
  /// For each of the other states, 2 × gap × w. Empty if floating point breaks down.
  using Reach = std::optional<std::vector<T>>;

  void set_anchor(Index anchor) {
    anchor_ = anchor;
    others_.clear();
    for (Index s = 0; s < mdp_.states(); ++s) {
      if (s != anchor_) others_.push_back(s);
    }
  }

  Reach anchor_at(Index anchor) {
    set_anchor(anchor);
    return total_to_anchor(greedy_, std::vector<T>(others_.size(), T(2) * gap_));
  }

  [[nodiscard]] bool is_long(const Reach& reach) const {
    if (others_.empty()) return false;
    return !reach || sup_norm(*reach) > gap_ * T(kLongWay) * T(mdp_.states());
  }

  /// A solve that rounding has ruined still errs most where the way is longest.
  [[nodiscard]] Index furthest(const Reach& reach) const {
    if (!reach) return candidates_.back();
    const auto size = [](const T& x) { return abs(x); };
    return others_[std::ranges::max_element(*reach, std::less<>(), size) - reach->begin()];
  }

  std::optional<BiasBounds> both_sides(const std::vector<T>& reach) {
    const auto upper = side(1, low_, reach);
    const auto lower = upper ? side(-1, high_, reach) : std::nullopt;
    // The two tests imply that the bounds are in order: look where lower − upper is greatest.
    if (!lower) return std::nullopt;
    return BiasBounds{anchor_, convert_all<Rational>(*lower), convert_all<Rational>(*upper)};
  }

  /// For each of the other states, what a run expects to earn until it is at the anchor.
  std::optional<std::vector<T>> total_to_anchor(const SparseRows<T>& chain, std::vector<T> earned) {
    if (others_.empty()) return earned;
    const std::vector<Index> ends = only_recurrent_class(chain.first, chain.column);
    const auto is_avoided = [&](Index s) { return !std::ranges::binary_search(ends, s); };
    if (is_avoided(anchor_)) {
      std::erase_if(candidates_, is_avoided);
      return std::nullopt;
    }
    // The gap may be so small that its square underflows.
    for (T& x : earned) x /= gap_;
    auto total = LinearSystem<T>(system_matrix(chain, T(0), others_, {}), {}, hint_).solve(earned);
    if (!total || !all_finite(*total)) return std::nullopt;
    return scaled(std::move(*total), gap_);
  }

  /// The upper bound if `outward` is 1, and the lower if it is −1. Ty − y must clear `gain`.
  std::optional<std::vector<T>> side(int outward, const Rational& gain, std::vector<T> step) {
    const T sign = outward;
    const T aim = convert<T>(gain) - sign * gap_;
    std::vector<T> y = shifted(v_, -v_[anchor_]);
    SparseRows<T> chain = greedy_;
    for (int round = 0; round < kMostMends && !Deadline::expired(); ++round) {
      for (std::size_t i = 0; i < others_.size(); ++i) add_product(y[others_[i]], sign, step[i]);
      const std::optional<Sweep<T>> at_y = sweep(mdp_, y);
      if (!at_y || T(2) * at_y->error > T(1.5) * gap_) break;
      if (clears(*at_y, outward, gain)) return y;

      Nature<T> nature(mdp_, y);
      SparseRows<T> mended;
      for (Index s = 0, i = 0; s < mdp_.states(); ++s) {
        const T miss = sign * (at_y->residual[s] - aim);
        const bool short_of_aim = s != anchor_ && T(8) * miss > gap_;
        if (short_of_aim) {
          add_reply(mdp_, nature, s, at_y->options[s], mended);
        } else {
          mended.copy_row(chain, s);
        }
        if (s != anchor_) step[i++] = short_of_aim ? miss : T(0);
      }
      chain = std::move(mended);
      auto further = total_to_anchor(chain, std::move(step));
      if (!further) break;
      step = std::move(*further);
    }
    return std::nullopt;
  }

  [[nodiscard]] bool clears(const Sweep<T>& at_y, int outward, const Rational& gain) const {
    if (others_.empty()) return true;
    const std::vector<T>& residual = at_y.residual;
    const auto [bottom, top] =
        std::ranges::minmax(others_, [&](Index a, Index b) { return residual[a] < residual[b]; });
    const auto error = convert<Rational>(at_y.error);
    return outward > 0 ? convert<Rational>(residual[top]) + error < gain
                       : convert<Rational>(residual[bottom]) - error > gain;
  }

  const Mdp<T>& mdp_;
  std::vector<T> v_;
  Rational low_;
  Rational high_;
  T gap_;
  SparseRows<T> greedy_;
  std::vector<Index> candidates_;  ///< For the anchor, the best first.
  Index anchor_ = 0;
  std::vector<Index> others_;
  LinearHint hint_{.enough = 1.0 / 256};
};

template <class T>
std::optional<BiasBounds> enclose_in(const Model& model, const Problem& problem,
                                     const std::vector<Rational>& vector) {
  const Mdp<T> mdp = lower<T>(model, problem);
  std::vector<T> v = negated_if_costs(convert_all<T>(vector), problem);
  std::optional<Sweep<T>> at_v = sweep(mdp, v);
  if (!at_v) return std::nullopt;
  // A bound is 0 at the anchor, so it may be twice as large as v, and so may its rounding.
  at_v->error *= T(2);
  // With no reward at all, nothing is rounded, but the tests are strict.
  if (is_zero(at_v->error)) at_v->error = unit_roundoff<T>();
  return Encloser<T>(mdp, std::move(v), *at_v).run();
}

/// Enough that rounding is far below the result's error.
long bits_for(const Result& result, const std::vector<Rational>& vector) {
  const Rational size = 1 + sup_norm(vector) + sup_norm(result.value);
  const Rational& error = result.error_bound;
  const long digits = std::max<long>(decimal_exponent(size) + result.places,
                                     error > 0 ? decimal_exponent(size / error) : 0);
  const long bits = bits_for_digits(digits) + kGuardBits;
  return bits + (-bits & 63);
}

}  // namespace
}  // namespace bias_bounds

std::optional<BiasBounds> enclose_bias(const Model& model, const Result& result) {
  using namespace bias_bounds;
  const StandardRounding rounding;
  const Problem& problem = result.problem;
  std::vector<Rational> vector =
      result.witness.lower == Witness::Triple() ? result.bias : result.witness.lower.bias;
  vector.resize(model.states());
  std::optional<BiasBounds> bounds;
  if (result.arithmetic == Arithmetic::binary64) {
    bounds = enclose_in<double>(model, problem, vector);
  } else {
    const Precision precision(bits_for(result, vector));
    bounds = enclose_in<Real>(model, problem, vector);
  }
  if (!bounds || !problem.minimize) return bounds;
  return BiasBounds{bounds->anchor, negated_if_costs(std::move(bounds->upper), problem),
                    negated_if_costs(std::move(bounds->lower), problem)};
}

}  // namespace rmdp
