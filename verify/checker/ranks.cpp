// In a ranked state the play must make progress: it may rise to a higher level, or else it stays on
// its level for certain, and may earn a reward or descend in rank. That proves a chance of 1 or an
// infinite total, without an expected time.
//
// Read it beside "Ranks" in docs/reference/certificate.md. "Ranked states" there proves the test.
#include "ranks.hpp"

#include <algorithm>

#include "heartbeat.hpp"
#include "messages.hpp"

namespace verify {
namespace {

const mpq_class kMinusOne = -1;

/// The backups of progress. On the upper side every worth is negated, as the rewards then are. For
/// the triple `upper`, the levels and rewards are mirrored.
class Progress final : public Backups {
 public:
  Progress(const PosedModel& model, Side side, const Triple& triple)
      : Backups(model, side, model.sign, RewardsIn::slope),
        triple_(triple),
        direction_(direction_of(model, side)),
        good_(side == Side::lower ? &kOne : &kMinusOne),
        bad_(side == Side::lower ? &kMinusOne : &kOne) {
    for (std::size_t t = 0; t < model.rows.size(); ++t) {
      Heartbeat::beat();
      if (is_ahead(t, first_)) first_ = t;
      if (is_ahead(last_, t)) last_ = t;
    }
  }

  /// 1 if the backup of state s lies on the good side of (0, 0, 0), −1 if on the bad side, or 0.
  int made_in(std::size_t s, const FlatPolicy* only) {
    from_ = s;
    const Worth progress = backup(s, only);
    if (Worth() < progress) return sgn(*good_);
    return progress < Worth() ? sgn(*bad_) : 0;
  }

 private:
  /// Positive if t lies on a higher level than s, and negative if on a lower one.
  int rise(std::size_t s, std::size_t t) const {
    const mpq_class& from = entry_or_zero(triple_.gain, s);
    const mpq_class& to = entry_or_zero(triple_.gain, t);
    if (from == to) return 0;
    return from < to ? direction_ : -direction_;
  }

  /// Whether t is ranked, and s has a greater rank or none.
  bool descends(std::size_t s, std::size_t t) const {
    return is_ranked(triple_, t) && (!is_ranked(triple_, s) || *triple_.rank[t] < *triple_.rank[s]);
  }

  /// An order of the states that the worths keep, whichever state they are seen from.
  bool is_ahead(std::size_t t, std::size_t s) const {
    const int level = rise(s, t);
    return level == 0 ? descends(s, t) : level > 0;
  }

  Worth worth_of(std::size_t t) const override {
    const int level = rise(from_, t);
    if (level > 0) return {.level = good_};
    if (level < 0) return {.amount = bad_};
    return {.slope = descends(from_, t) ? good_ : &kZero};
  }

  Worth favourite() const override {
    const Worth first = worth_of(first_);
    const Worth last = worth_of(last_);
    return nature_prefers(first, last) ? first : last;
  }

  const Triple& triple_;
  int direction_;
  Number good_, bad_;
  std::size_t first_ = 0, last_ = 0;  ///< The two ends of that order.
  std::size_t from_ = 0;              ///< The state under test.
};

void check_level(const PosedModel& model, int direction, const Triple& triple, std::size_t s) {
  const mpq_class& z = entry_or_zero(triple.gain, s);
  if (model.objective == Objective::reach) {
    if (z < 0 || z > 1) throw rejection::level_is_no_chance(model, s);
    if (is_ranked(triple, s) && z != 1) throw rejection::ranked_below_one(model, s);
  } else if (direction * sgn(z) != (is_ranked(triple, s) ? 1 : 0)) {
    throw rejection::rank_and_level_differ(model, s, direction);
  }
}

void check_rewards(const PosedModel& model, int direction, const FlatPolicy* only, std::size_t s) {
  const auto loses = [&](Number reward) { return direction * sgn(*reward) < 0; };
  for (std::size_t a = 0; a < model.rows[s].size(); ++a) {
    if (only && *(*only)[s][a] == 0) continue;
    const FlatRow& row = model.rows[s][a];
    if (loses(row.reward) || std::ranges::any_of(row.next, loses, &FlatTransition::reward))
      throw rejection::reward_against_rank(model, {s, a}, direction);
  }
}

}  // namespace

void check_ranks(const PosedModel& model, Side side, const FlatPolicy* only, const Triple& triple) {
  if (std::ranges::all_of(triple.rank, [](Number rank) { return *rank == 0; })) return;
  const int direction = direction_of(model, side);
  const bool allowed =
      model.objective == Objective::total || (model.objective == Objective::reach && direction > 0);
  if (!allowed) throw rejection::ranks_not_allowed(model);
  for (std::size_t s = 0; s < model.rows.size(); ++s) check_level(model, direction, triple, s);

  Progress progress(model, side, triple);
  for (std::size_t s = 0; s < model.rows.size(); ++s) {
    if (!is_ranked(triple, s)) continue;
    check_rewards(model, direction, only, s);
    if (progress.made_in(s, only) <= 0) throw rejection::no_progress(model, s);
  }
}

// The third part of the worth, r(p), is never negative here. So the first two decide.
void check_levels_kept(const PosedModel& model, Side side, const FlatPolicy* only, List levels) {
  const Triple triple{.gain = levels};
  Progress progress(model, side, triple);
  for (std::size_t s = 0; s < levels.size(); ++s) {
    if (*levels[s] > 0 && progress.made_in(s, only) < 0) throw rejection::may_arrive(model, s);
  }
}

}  // namespace verify
