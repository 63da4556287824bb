// A row's backup in a KL or χ² ball. Nature gathers the row on its favourite successors, one part
// of the worth after another, and tilts it by the first part at which it cannot. The backup is then
// the worth of one row that lies in the ball, or a bound on the worths of all.
//
// Read it beside "Curved balls" in docs/reference/certificate.md. The tilt may be any at all.
#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "step.hpp"
#include "tilt.hpp"

namespace verify {
namespace {

constexpr std::array<Number Worth::*, 3> kParts = {&Worth::level, &Worth::amount, &Worth::slope};

std::size_t bits_in(const mpq_class& x) {
  return (mpz_size(x.get_num_mpz_t()) + denominator_words(x)) * GMP_NUMB_BITS;
}

}  // namespace

void Backups::add_curved(const FlatRow& row, Sum& sum) {
  const Worth& best = successors_.back().worth;
  // Nature has gathered the row on `kept`, whose worths agree in the parts so far.
  std::span<const Successor> kept = successors_;
  CurvedBall ball{model_.set, row.radius};
  mpq_class spare = *row.radius;
  for (std::size_t part = 0; part < kParts.size(); ++part) {
    const mpq_class& least = *(best.*kParts[part]);
    const auto is_best = [&](const Successor& s) { return *(s.worth.*kParts[part]) == least; };
    const std::span<const Successor> next(std::ranges::find_if(kept, is_best), kept.end());
    if (next.size() == kept.size()) continue;

    mpq_class mass = 0;
    for (const Successor& successor : next) {
      mass += *successor.transition->probability;
      limit_denominator(mass, next.size());
    }
    model_.limit.count(1, bits_in(mass) + bits_in(*row.radius));
    mpq_class left = radius_left(model_.set, *row.radius, mass, model_.limit);
    if (left >= 0) {
      kept = next;
      ball.mass = std::move(mass);
      spare = std::move(left);
      continue;
    }

    ball.kept.reserve(kept.size());
    for (auto successor = kept.rbegin(); successor != kept.rend(); ++successor) {
      const Number q = successor->transition->probability;
      ball.kept.push_back({q, abs(*(successor->worth.*kParts[part]) - least)});
      model_.limit.count(1, bits_in(*q) + bits_in(ball.kept.back().cost));
    }
    const Tilt tilt = find_tilt(ball, {spare, -left}, model_.bits, model_.limit);
    if (for_every_pick_) {
      add_least(ball, tilt, part, sum);
    } else {
      add_tilted(ball, tilt, sum);
    }
    return;
  }
  add(sum, kOne, best);
}

/// The worth of the tilted row. If that is not proved to lie in the ball, the gathered row is.
void Backups::add_tilted(const CurvedBall& ball, const Tilt& tilt, Sum& sum) {
  const std::optional<Vector> row = tilted_row(ball, tilt);
  for (std::size_t j = 0; j < ball.kept.size(); ++j) {
    weight_ = row ? (*row)[j] : *ball.kept[j].probability / ball.mass;
    add(sum, weight_, successors_[successors_.size() - 1 - j].worth);
  }
}

/// No row of the ball is better for nature than this: the favourite's parts before `part`, the
/// bound there, and after it the best that any successor has.
void Backups::add_least(const CurvedBall& ball, const Tilt& tilt, std::size_t part, Sum& sum) {
  Worth bound = successors_.back().worth;
  const mpq_class cost = least_cost(ball, tilt);
  const mpq_class tilted = *(bound.*kParts[part]) + (model_.nature_helps ? -cost : cost);
  bound.*kParts[part] = &tilted;
  for (const auto later : std::span(kParts).subspan(part + 1)) {
    for (const Successor& successor : successors_) {
      const Number other = successor.worth.*later;
      if (nature_prefers({other}, {bound.*later})) bound.*later = other;
    }
  }
  add(sum, kOne, bound);
}

}  // namespace verify
