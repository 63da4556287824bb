#include "rmdp/solve/appraisal.hpp"

namespace rmdp {
namespace {

void include_denominators(Integer& common, const std::vector<Rational>& v) {
  for (const Rational& x : v) {
    const mpz_srcptr bottom = mpq_denref(x.backend().data());
    if (mpz_divisible_p(common.backend().data(), bottom) == 0) {
      mpz_lcm(common.backend().data(), common.backend().data(), bottom);
    }
  }
}

std::vector<Rational> numerators_over(const Integer& common, const std::vector<Rational>& v) {
  std::vector<Rational> result(v.size());
  for (std::size_t i = 0; i < v.size(); ++i) {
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
  if constexpr (kIsExact<T>) {
    Integer common = 1;
    include_denominators(common, gain);
    include_denominators(common, bias);
    include_denominators(common, slope);
    common *= denominator(discount);
    scale_ = common;
    level_ = numerators_over(common, gain);
    here_ = numerators_over(common, bias);
    slope_ = numerators_over(common, slope);
    scaled_mdp_ = mdp;
    for (T& reward : scaled_mdp_->reward) reward *= scale_;
    for (T& bonus : scaled_mdp_->bonus) bonus *= scale_;
  } else {
    level_ = gain;
    here_ = bias;
  }
  ahead_ = scaled(here_, discount);
  for (std::size_t s = 0; s < here_.size(); ++s) here_[s] += level_[s];
  nature_.emplace(scaled_mdp_ ? *scaled_mdp_ : mdp, ahead_, span(level_) == 0 ? nullptr : &level_,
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
      // Nature has the scaled rewards, and the chain needs the true ones.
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
