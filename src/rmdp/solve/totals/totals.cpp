// A total is first taken to be finite everywhere. If that gives no bounds, the average reward shows
// where it is infinite. Those states are fixed at a huge value of the gain's sign, and the rest are
// solved again.
#include "rmdp/solve/totals/totals.hpp"

#include "rmdp/model/data.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/solve/totals/bracket.hpp"
#include "rmdp/solve/totals/proof.hpp"
#include "rmdp/support/watch.hpp"

namespace rmdp {
namespace totals {
namespace {

/// Past a time limit. A proof is quick, but on ties it takes rationals.
constexpr std::chrono::milliseconds kGraceForAProof{500};
constexpr double kHuge = 1e100;
constexpr int kFinestAim = 1 << 10;  // roundings

/// What the average reward proves about the totals that are infinite.
struct Infinities {
  Enclosure gains;
  Rational spare;  ///< Widens each end, so that the bounds hold strictly.
  std::vector<int> sign = {};

  [[nodiscard]] Rational end(int side, Index s) const {
    return side == kLower ? gains.lower_end(s) - spare : gains.upper_end(s) + spare;
  }
};

template <class T>
std::optional<Infinities> find_infinities(const Model& model, const Problem& problem) {
  const long bits = std::is_same_v<T, Real> ? Precision::bits() : 53;
  const Rational tolerance(Integer(1), Integer(1) << static_cast<unsigned>(bits / 2 + 4));
  Attempt average;
  solve_floating<T>(model, for_the_gain(problem), tolerance, average);
  if (!average.enclosure) return std::nullopt;
  Infinities found{std::move(*average.enclosure), tolerance * tolerance};
  for (Index s = 0; s < model.states(); ++s) {
    found.sign.push_back(found.end(kLower, s) > 0 ? 1 : found.end(kUpper, s) < 0 ? -1 : 0);
  }
  if (least(found.sign) == 0 && greatest(found.sign) == 0) return std::nullopt;
  return found;
}

template <class T>
class SumSolve {
 public:
  SumSolve(const Model& model, const Problem& problem, const Rational& tolerance)
      : objective_(problem),
        of_gain_(objective_.has_bias() || !objective_.earns_rewards()),
        decay_(objective_.leak() / objective_.discount()),
        posing_(model, problem),
        mdp_(posing_.lower<T>(0, model.states())),
        sums_{mdp_, keeping_sign<T>(decay_), std::vector<T>(model.states(), T(0)),
              std::vector<bool>(model.states())} {
    for (Index s = 0; s < model.states(); ++s) {
      const T& reward = mdp_.reward[mdp_.first_row[s]];
      if (posing_.role(s) != Posing::Role::plays || (of_gain_ && !is_zero(reward))) fix(s, reward);
    }
    if (of_gain_) {
      sums_.floor = std::min(T(0), least(sums_.start));
      sums_.ceiling = std::max(T(0), greatest(sums_.start));
    } else {
      if (!mdp_.has_losses) sums_.floor = 0;
      if (!mdp_.has_gains) sums_.ceiling = 0;
    }
    // To aim past this precision would only spoil the bound that it can give.
    const auto finest = convert<Rational>(T(kFinestAim) * unit_roundoff<T>());
    sums_.near = convert<T>(std::max(finest, std::min(tolerance, Rational(1, 1000000))) / 8);
    if (!problem.relative) sums_.negligible = unit_roundoff<T>() * sums_.near;
  }

  [[nodiscard]] const Sums<T>& sums() const { return sums_; }

  SumBounds<T> finite_everywhere(const SumStart& start) {
    if (of_gain_ && !all_finite(sums_.start)) return {};
    for (Index s = 0; s < start.values.size(); ++s) {
      if (!sums_.fixed[s]) sums_.start[s] = convert<T>(start.values[s]);
    }
    sums_.options = start.options;
    sums_.grain = std::max(sums_.grain, convert<T>(start.grain));
    sums_.negligible *= sums_.grain / unit_roundoff<T>();
    std::optional<Bracket<T>> found = bracket(sums_);
    if (!found) return {};
    if (!all_finite(found->estimate)) found->estimate.clear();
    Enclosure enclosure{.options = std::move(found->options)};
    for (const int side : {kLower, kUpper}) {
      auto bound = proved(side, side == kLower ? found->lower : found->upper, enclosure.options);
      if (!bound) return {std::nullopt, std::move(found->estimate)};
      Witness::Side& own = side == kLower ? enclosure.witness.lower : enclosure.witness.upper;
      if (decay_ != 0) bound = scaled<Rational>(std::move(*bound), 1 + decay_);
      (of_gain_ ? own.gain : own.bias) = std::move(*bound);
    }
    if (objective_.has_bias()) restate_as_average(enclosure);
    return {std::move(enclosure), std::move(found->estimate)};
  }

  std::optional<Enclosure> with_infinities(const Model& model, const Problem& problem) {
    std::optional<Enclosure> found;
    const auto work = [&] {
      if (const auto infinite = find_infinities<T>(model, problem))
        found = some_infinite(*infinite);
    };
    Watch::in_time(work, kGraceForAProof);
    return found;
  }

 private:
  std::optional<Enclosure> some_infinite(const Infinities& infinite) {
    const Enclosure& gains = infinite.gains;
    const Rational largest = gains.scale();
    for (Index s = 0; s < mdp_.states(); ++s) {
      sums_.start[s] = 0;
      if (infinite.sign[s] == 0) continue;
      const T share = convert<T>(Rational(gains.lower_end(s) / largest));
      fix(s, T(kHuge) * (T(1) + mdp_.magnitude) * share);
    }
    std::optional<Bracket<T>> found = bracket(sums_);
    if (!found || !all_finite(found->lower) || !all_finite(found->upper)) return std::nullopt;
    Enclosure enclosure{.options = std::move(found->options)};
    for (const int side : {kLower, kUpper}) {
      Proposal bound{side, convert_all<Rational>(side == kLower ? found->lower : found->upper),
                     std::vector<Rational>(mdp_.states())};
      for (Index s = 0; s < mdp_.states(); ++s) {
        if (infinite.sign[s] == 0) continue;
        bound.gain[s] = infinite.end(side, s);
        bound.y[s] = gains.witness.vector[s];
        enclosure.options[s] = gains.options[s];
      }
      ExactTest test(posing_, decay_, bound, enclosure.options);
      for (Index s = 0; s < mdp_.states(); ++s) {
        if (!test.holds_at(s)) return std::nullopt;
      }
      (side == kLower ? enclosure.witness.lower : enclosure.witness.upper) =
          Witness::Side{std::move(bound.gain), std::move(bound.y)};
    }
    return enclosure;
  }

  void fix(Index state, const T& value) {
    sums_.fixed[state] = true;
    sums_.start[state] = value;
  }

  /// An average reward has its levels beside a vector, here of zeros. The rounding of the paying
  /// states' rewards is its only slack.
  void restate_as_average(Enclosure& enclosure) const {
    Witness& witness = enclosure.witness;
    witness.lower_gain = std::exchange(witness.lower.gain, {});
    witness.upper_gain = std::exchange(witness.upper.gain, {});
    witness.vector.resize(mdp_.states());
    for (Index s = 0; s < mdp_.states(); ++s) {
      if (is_zero(sums_.start[s]) || !sums_.fixed[s]) continue;
      const Rational miss = posing_.lower<Rational>(s, s + 1).reward[0] - witness.lower_gain[s];
      enclosure.low = std::min(enclosure.low, miss);
      enclosure.high = std::max(enclosure.high, miss);
    }
  }

  /// The proposal if it is a bound; else, for a gain, the bound that needs no proof.
  std::optional<std::vector<Rational>> proved(int side, std::vector<T>& y,
                                              const std::vector<Index>& options) const {
    if (all_finite(y)) {
      Proposal bound{side, convert_all<Rational>(y)};
      ExactTest exact(posing_, decay_, bound, options);
      bool holds = false;
      Watch::in_time([&] { holds = proves(sums_, side, y, options, exact); }, kGraceForAProof);
      if (holds) return std::move(bound.y);
    }
    if (!of_gain_) return std::nullopt;
    for (Index s = 0; s < y.size(); ++s)
      y[s] = sums_.fixed[s] ? sums_.start[s] : sums_.cap(side).value();
    return convert_all<Rational>(y);
  }

  Objective objective_;
  bool of_gain_;  ///< Only the states in which a run ends pay, and the sum is of their values.
  Rational decay_;
  Posing posing_;
  Mdp<T> mdp_;
  Sums<T> sums_;
};

}  // namespace
}  // namespace totals

bool is_sum(const Problem& problem) {
  return Objective(problem).match([](const objective::Average&) { return false; },
                                  [&](const objective::Discounted&) { return problem.relative; },
                                  [](const objective::Total&) { return true; },
                                  [](const objective::Reach&) { return true; });
}

bool gain_is_a_sum(const Model& model, const Problem& problem) {
  const ModelData& data = ModelData::of(model);
  if (!Objective(problem).has_bias() || !data.transition_reward.empty() || nature_can_jump(model))
    return false;
  const Posing posing(model, problem);
  std::optional<Packed> earlier;
  bool differ = false;
  for (Index s = 0; s < model.states(); ++s) {
    bool absorbs = true;
    bool pays = false;
    const bool plays = posing.role(s) == Posing::Role::plays;
    const Packed reward = plays ? data.reward[data.first_row[s]] : Packed();
    for (Index row = data.first_row[s]; plays && row < data.first_row[s + 1]; ++row) {
      const std::span<const Index> targets = data.of_row(data.target, row);
      pays = pays || !data.reward[row].is_zero();
      absorbs = absorbs && targets.size() == 1 && targets[0] == s &&
                data.numbers.equal(data.reward[row], reward);
    }
    if (pays && !absorbs) return false;
    if (!absorbs) continue;
    differ = differ || (earlier && !data.numbers.equal(*earlier, reward));
    earlier = reward;
  }
  return differ;
}

template <class T>
SumBounds<T> enclose_sum(const Model& model, const Problem& problem, const Rational& tolerance,
                         const SumStart& start) {
  totals::SumSolve<T> solve(model, problem, tolerance);
  SumBounds<T> finite = solve.finite_everywhere(start);
  if (finite.enclosure || !Objective(problem).can_be_infinite() || Watch::expired()) return finite;
  finite.enclosure = solve.with_infinities(model, problem);
  return finite;
}

std::optional<Start> estimate_sum(const Model& model, const Problem& problem) {
  // An exact solve must choose well also where the values are tiny.
  Problem relative = problem;
  relative.relative = true;
  const totals::SumSolve<double> solve(model, relative, SolveOptions().tolerance);
  std::optional<totals::Bracket<double>> found = totals::bracket(solve.sums());
  if (!found || !all_finite(found->estimate)) return std::nullopt;
  return Start{{std::vector<double>(model.states()), std::move(found->estimate)},
               std::move(found->options)};
}

template SumBounds<double> enclose_sum(const Model&, const Problem&, const Rational&,
                                       const SumStart&);
template SumBounds<Real> enclose_sum(const Model&, const Problem&, const Rational&,
                                     const SumStart&);

}  // namespace rmdp
