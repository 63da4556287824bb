// A positive level stands for an infinite total, and v for a finite one. The lower bound must show
// that a run from a positive level may never arrive. The upper bound must show that a run from the
// level 0 arrives for certain, and ranks do that where v alone does not.
//
// Read it beside "Arrival" in docs/reference/certificate.md, and "The cost to arrive" for the
// proof.
#include "arrival.hpp"

#include "messages.hpp"
#include "ranks.hpp"

namespace verify {
namespace {

/// Backups with the worth (p·z, r(p) + p·v, P(rank(t) ≥ rank(s))), times the model's sign. The base
/// class finds nature's favourite in the order of (z, v, rank), which these worths keep.
class Descent final : public BellmanStep {
 public:
  Descent(const PosedModel& model, Side side, const Triple& triple)
      : BellmanStep(model, side, triple), ranks_(triple.rank), one_(model.sign) {}

  /// Whether the backup of state s is strictly below (0, v(s), 1), in the user's sign.
  bool is_made(std::size_t s, const FlatPolicy* only) {
    from_ = s;
    const Worth limit{&kZero, worth(s).amount, &one_};
    const Worth found = backup(s, only);
    return one_ > 0 ? found < limit : limit < found;
  }

 private:
  Worth worth_of(std::size_t t) const override {
    const bool descends = entry_or_zero(ranks_, t) < entry_or_zero(ranks_, from_);
    return {worth(t).level, worth(t).amount, descends ? &kZero : &one_};
  }

  List ranks_;
  mpq_class one_;
  std::size_t from_ = 0;  ///< The state under test.
};

bool is_tested(const PosedModel& model, const Triple& triple, std::size_t s) {
  return !model.in_set[s] && entry_or_zero(triple.gain, s) == 0;
}

void check_lower(const PosedModel& model, Side side, const FlatPolicy* only, const Triple& triple) {
  check_levels_kept(model, side, only, triple.gain);
  BellmanStep step(model, side, {.gain = triple.gain, .bias = triple.bias});
  for (std::size_t s = 0; s < model.rows.size(); ++s) {
    if (is_tested(model, triple, s) && passes(side, step.backup(s, only), step.worth(s)))
      throw rejection::arrives_for_less(model, s);
  }
}

void check_upper(const PosedModel& model, Side side, const FlatPolicy* only, const Triple& triple) {
  Descent descent(model, side, triple);
  for (std::size_t s = 0; s < model.rows.size(); ++s) {
    if (is_tested(model, triple, s) && !descent.is_made(s, only))
      throw rejection::need_not_arrive(model, s);
  }
}

}  // namespace

Bound arrival_bound(const PosedModel& model, Side side, const FlatPolicy* only,
                    const Triple& triple) {
  Bound bound(model.rows.size());
  for (std::size_t s = 0; s < bound.size(); ++s) {
    const mpq_class& z = entry_or_zero(triple.gain, s);
    const mpq_class& v = entry_or_zero(triple.bias, s);
    if (z < 0) throw rejection::negative_level(model, s);
    if (model.in_set[s] && (z != 0 || v != 0)) throw rejection::not_zero_on_arrival(model, s);
    bound[s] = z > 0 ? Extended{.infinity = 1} : Extended{.finite = &v};
  }
  if (direction_of(model, side) > 0) {
    check_lower(model, side, only, triple);
  } else {
    check_upper(model, side, only, triple);
  }
  return bound;
}

}  // namespace verify
