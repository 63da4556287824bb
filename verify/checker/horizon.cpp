// Repeats the steps of a horizon, from the last to the first. A backup keeps the order of lists, so
// a bound that is rounded outward at each step stays a bound. Only two lists are held at a time.
//
// Read it beside "Horizons" in docs/reference/certificate.md.
#include "horizon.hpp"

#include <algorithm>
#include <utility>

namespace verify {
namespace {

/// Rounds up or down to a binary fraction of so many significant bits.
void round_to_bits(mpq_class& x, std::size_t bits, bool up) {
  if (x == 0) return;
  mpz_ptr top = x.get_num_mpz_t();
  mpz_ptr bottom = x.get_den_mpz_t();
  // Times 2^shift, x has more than `bits` bits before the point. Both divisions round the same way.
  const std::size_t wanted = bits + 1 + mpz_sizeinbase(bottom, 2);
  const std::size_t shift = wanted - std::min(wanted, mpz_sizeinbase(top, 2));
  mpz_mul_2exp(top, top, shift);
  (up ? mpz_cdiv_q : mpz_fdiv_q)(top, top, bottom);
  const std::size_t excess = mpz_sizeinbase(top, 2) - bits;
  (up ? mpz_cdiv_q_2exp : mpz_fdiv_q_2exp)(top, top, excess);
  mpz_mul_2exp(top, top, excess);
  x.get_den() = 1;
  mpq_div_2exp(x.get_mpq_t(), x.get_mpq_t(), shift);
}

/// Puts into `now` the backups at `later`, rounded outward. Both are in the user's sign.
void step_back(const PosedModel& model, Side side, const FlatPolicy* only, std::size_t bits,
               const Vector& later, Vector& now, HorizonLimit& limit) {
  std::vector<Number> v;
  v.reserve(later.size());
  for (const mpq_class& entry : later) v.push_back(&entry);
  BellmanStep step(model, side, {.bias = v});
  for (std::size_t s = 0; s < now.size(); ++s) {
    now[s] = step.unscaled(*step.backup(s, only).amount);
    if (model.sign < 0) now[s] = -now[s];
    if (bits > 0) round_to_bits(now[s], bits, direction_of(model, side) < 0);
  }
  limit.count_step(step.work(), later, bits);
}

}  // namespace

Bound horizon_bound(const PosedModel& model, Side side, const FlatPolicy* only,
                    const Result& result, Store& store) {
  const std::size_t bits = result.witness ? result.witness->bits : 0;
  // The policy of the last step. Going back, each change is undone.
  FlatPolicy policy = result.policy;
  std::span<const FlatChange> changes;
  if (only) changes = result.policy_changes;
  for (const FlatChange& change : changes) policy[change.state] = change.after;

  Vector later(model.rows.size());
  Vector now(model.rows.size());
  for (const std::size_t s : states_where(model.in_set)) later[s] = 1;
  HorizonLimit limit(model);
  for (std::size_t step = result.problem.horizon.value(); step > 0;) {
    --step;
    step_back(model, side, only ? &policy : nullptr, bits, later, now, limit);
    // A step that changes nothing does the same until the policy changes.
    if (now == later) step = changes.empty() ? 0 : changes.back().step;
    std::swap(now, later);
    for (; !changes.empty() && changes.back().step == step;
         changes = changes.first(changes.size() - 1))
      policy[changes.back().state] = changes.back().before;
  }

  Bound bound(later.size());
  for (std::size_t s = 0; s < bound.size(); ++s) bound[s].finite = store.keep(later[s]);
  return bound;
}

}  // namespace verify
