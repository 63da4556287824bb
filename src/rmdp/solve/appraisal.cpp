#include "rmdp/solve/appraisal.hpp"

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

/// Pays for an operation on x, if that is a fraction.
template <class T>
void pay_for([[maybe_unused]] const T& x) {
  if constexpr (kIsExact<T>) ExactBudget::spend(sum_work(x));
}

/// Empty where the denominators are so unrelated that it would be far longer than most of them.
/// So many `others` will be multiplied by it too.
std::optional<Integer> common_denominator(std::initializer_list<const std::vector<Rational>*> all,
                                          std::size_t others) {
  using namespace exact_system;
  double own_bits = 0;
  double count = 0;
  for (const std::vector<Rational>* v : all) {
    for (const Rational& x : *v) own_bits += static_cast<double>(bits(bottom_of(x)));
    count = std::max(count, static_cast<double>(v->size()));
  }
  const double room =
      8 * ExactBudget::limits().bytes * count / std::max(count, static_cast<double>(others));
  const double most_bits = std::min(std::max(kFreeBits, kMostGrowth * own_bits), room) / count;
  Integer common = 1;
  for (const std::vector<Rational>* v : all) {
    for (const Rational& x : *v) {
      ExactBudget::spend(division_work(common, x));
      include_factor(common, bottom_of(x));
      if (static_cast<double>(bits(common)) > most_bits) return std::nullopt;
    }
  }
  return common;
}

std::vector<Rational> numerators_over(const Integer& common, const std::vector<Rational>& v) {
  std::vector<Rational> result(v.size());
  for (std::size_t i = 0; i < v.size(); ++i) {
    ExactBudget::spend(2 * division_work(common, v[i]));
    const mpz_ptr top = mpq_numref(result[i].backend().data());
    mpz_divexact(top, common.backend().data(), mpq_denref(v[i].backend().data()));
    mpz_mul(top, top, mpq_numref(v[i].backend().data()));
  }
  return result;
}

}  // namespace

template <class T>
Appraisal<T>::Appraisal(const Mdp<T>& mdp, const std::vector<T>& gain, const std::vector<T>& bias,
                        const T& discount, const T& gain_weight, const std::vector<T>& slope)
    : mdp_(mdp) {
  bool whole = false;
  if constexpr (kIsExact<T>) {
    const auto pays = [](const T& x) { return !is_zero(x); };
    const auto bonuses = static_cast<std::size_t>(std::ranges::count_if(mdp.bonus, pays));
    if (std::optional<Integer> common = common_denominator({&gain, &bias, &slope}, bonuses)) {
      whole = true;
      *common *= denominator(discount);
      scale_ = *common;
      level_ = numerators_over(*common, gain);
      here_ = numerators_over(*common, bias);
      slope_ = numerators_over(*common, slope);
    }
    // Nature ranks by value plus transition reward, so those must have one scale.
    if (scale_ != 1 && bonuses > 0) {
      scaled_mdp_ = mdp;
      for (T& bonus : scaled_mdp_->bonus) {
        bonus *= scale_;
        pay_for(bonus);
      }
    }
  }
  if (!whole) {
    level_ = gain;
    here_ = bias;
    slope_ = slope;
  }
  ahead_.reserve(here_.size());
  for (std::size_t s = 0; s < here_.size(); ++s) {
    pay_for(here_[s]);
    ahead_.push_back(here_[s] * discount);
    here_[s] += level_[s];
  }
  const bool one_level = std::ranges::all_of(level_, [&](const T& x) { return x == level_[0]; });
  nature_.emplace(scaled_mdp_ ? *scaled_mdp_ : mdp, ahead_, one_level ? nullptr : &level_,
                  gain_weight, slope_.empty() ? nullptr : &slope_);
}

template <class T>
template <class Visit>
void Appraisal<T>::for_each_row(Index state, Index option, Visit visit) {
  const auto [first, last] = mdp_.rows(state, option);
  for (Index row = first; row < last; ++row) {
    const auto weigh = [&](T x) { return mdp_.share.empty() ? x : x * mdp_.share[row]; };
    visit(row, nature_->worst_row(row), weigh);
  }
}

template <class T>
Outlook<T> Appraisal<T>::outlook(Index state, Index option) {
  Outlook<T> result{0, -here_[state]};
  for_each_row(state, option, [&](Index row, const auto& moves, const auto& weigh) {
    result.drift += weigh(nature_->drift(state, moves));
    result.excess += weigh(nature_->payoff(row, moves));
    if constexpr (kIsExact<T>) {
      for (const auto& move : moves) {
        pay_for(level_[move.target]);
        pay_for(ahead_[move.target]);
        if (!slope_.empty()) pay_for(slope_[move.target]);
      }
      pay_for(here_[state]);
      // The payoff has the row's own reward once, unscaled.
      if (!is_zero(mdp_.reward[row])) result.excess += weigh(mdp_.reward[row] * (scale_ - 1));
    }
    if (slope_.empty()) return;
    for (const auto& move : moves) result.bend += weigh(move.mass * slope_[move.target]);
  });
  if (!slope_.empty()) result.bend -= slope_[state] + here_[state] - level_[state];
  return result;
}

template <class T>
void Appraisal<T>::append(Index state, Index option, Chain<T>& chain) {
  T reward = 0;
  for_each_row(state, option, [&](Index row, const auto& moves, const auto& weigh) {
    reward += weigh(mdp_.reward[row]);
    for (const auto& move : moves) {
      chain.rows.add(move.target, weigh(move.mass));
      pay_for(move.mass);
      // Nature may have scaled rewards, and the chain needs the true ones.
      if (nature_->bonus(move) != nullptr) {
        add_product(reward, chain.rows.value.back(), mdp_.bonus[move.entry]);
      }
    }
  });
  chain.rows.end_row();
  chain.reward.push_back(std::move(reward));
}

template class Appraisal<Rational>;
template class Appraisal<Real>;
template class Appraisal<double>;

}  // namespace rmdp
