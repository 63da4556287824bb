#include "rmdp/propose/advantage.hpp"

#include "rmdp/linear/exact/budget.hpp"
#include "rmdp/linear/exact/integers.hpp"

namespace rmdp {
namespace {

/// Over their common denominator, the vectors may take this many bits, or kMostGrowth times their
/// own, within the budget.
constexpr double kFreeBits = 1e8;
constexpr double kMostGrowth = 8;

/// Of dividing `common` by the denominator of x. A short quotient is quick.
double division_work(const Integer& common, const Rational& x) {
  using namespace exact_system;
  const auto length = static_cast<double>(bits(common));
  const double quotient_share = std::max(0.0, 1 - static_cast<double>(bits(bottom_of(x))) / length);
  return kFractionWork + length / 32 + quotient_share * product_work(raw(common), bottom_of(x));
}

/// Empty where the denominators are so unrelated that it would be far longer than most of them.
std::optional<Integer> common_denominator(const std::vector<const Rational*>& all) {
  using namespace exact_system;
  double own_bits = 0;
  for (const Rational* x : all) own_bits += static_cast<double>(bits(bottom_of(*x)));
  const double most_bits =
      std::min(std::max(kFreeBits, kMostGrowth * own_bits), 8 * ExactBudget::limits().bytes) /
      static_cast<double>(all.size());
  Integer common = 1;
  for (const Rational* x : all) {
    ExactBudget::spend(division_work(common, *x));
    include_factor(common, bottom_of(*x));
    if (static_cast<double>(bits(common)) > most_bits) return std::nullopt;
  }
  return common;
}

void set_numerator_over(const Integer& common, const Rational& x, Rational& whole) {
  using namespace exact_system;
  ExactBudget::spend(2 * division_work(common, x));
  const mpz_ptr top = mpq_numref(whole.backend().data());
  mpz_divexact(top, raw(common), bottom_of(x));
  mpz_mul(top, top, top_of(x));
  mpz_set_ui(mpq_denref(whole.backend().data()), 1);
}

}  // namespace

template <class T>
void Advantages<T>::rescale([[maybe_unused]] const Potential<T>& potential,
                            [[maybe_unused]] const Component& component) {
  if constexpr (kIsExact<T>) {
    std::vector<Index> states;
    for_each_neighbour(mdp_, component, [&](Index s) { states.push_back(s); });
    std::ranges::sort(states);
    states.erase(std::unique(states.begin(), states.end()), states.end());
    std::vector<const Rational*> given;
    std::vector<Rational*> whole;
    for (const auto part : {&Potential<T>::gain, &Potential<T>::bias, &Potential<T>::slope}) {
      (whole_.*part).resize((potential.*part).size());
      for (std::size_t i = 0; i < states.size() && !(potential.*part).empty(); ++i) {
        given.push_back(&(potential.*part)[states[i]]);
        whole.push_back(&(whole_.*part)[states[i]]);
      }
    }
    const std::optional<Integer> common = common_denominator(given);
    if (!common || *common == 1) return;
    for (std::size_t i = 0; i < given.size(); ++i)
      set_numerator_over(*common, *given[i], *whole[i]);
    scale_ = *common;
    seen_ = &whole_;
  }
}

template <class T>
void Advantages<T>::look_from(const Potential<T>& potential, const Equation<T>& equation,
                              const Component& component, const T& gain_weight) {
  equation_ = equation;
  seen_ = &potential;
  scale_ = 1;
  rescale(potential, component);
  const auto unless_empty = [](const std::vector<T>& v) { return v.empty() ? nullptr : &v; };
  nature_.rank_by({&seen_->bias, unless_empty(seen_->gain), unless_empty(seen_->slope), gain_weight,
                   equation.discount.factor, scale_});
}

template <class T>
Advantage<T> Advantages<T>::of(Index state, const ChainRow<T>& row) const {
  const auto& [gain, bias, slope] = *seen_;
  T reward = kIsExact<T> ? row.reward * scale_ : row.reward;
  if (gain.empty()) return {0, drift_of(row, state, bias, equation_, reward, row.reward_size)};
  reward -= gain[state];
  return {row.expected_step(state, gain),
          drift_of(row, state, bias, equation_, reward, row.reward_size),
          slope.empty() ? T(0) : row.expected_step(state, slope) - bias[state]};
}

template <class T>
Advantage<T> Advantages<T>::of(Index state, Index option) {
  ChainRow<T> row;
  reply(state, option, row);
  return of(state, row);
}

template class Advantages<Rational>;
template class Advantages<Real>;
template class Advantages<double>;

}  // namespace rmdp
