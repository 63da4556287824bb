// A plausible row is its lower ends plus the mass that is in doubt. There are two forms of a row.
//
// Intervals: where nature resolves the doubt and the set is a polytope, each way gets what its
// successor could have after both moves, and nature's hub of all states takes the rest.
//
// A centre: otherwise the mass in doubt goes to hubs, and nature's set lies around that row. A hub
// is worth at least as much as the states that it stands for, or at most as much. Splitting a
// successor in two changes no ball's value, and that value rises with each successor's.
#include "rmdp/learn/bounding_rows.hpp"

#include <algorithm>
#include <utility>

#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/error.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {
namespace bounding_rows {
namespace {

Packed packed(Mass mass) { return Packed::decimal(mass, kMassPlaces); }

/// Beyond the lower ends, a plausible row has some mass that may be on any state, and some more
/// that is on those that were seen.
struct Doubt {
  explicit Doubt(const PlausibleRows& plausible) {
    for (const auto& seen : plausible.seen) among_seen -= seen.lower;
    anywhere = std::min(among_seen, plausible.unseen);
    among_seen -= anywhere;
  }

  Mass among_seen = kWholeMass;
  Mass anywhere = 0;
};

}  // namespace
}  // namespace bounding_rows

BoundingRows::BoundingRows(const Model& model, End end, bool doubt_is_natures, Index copies,
                           Index own_states)
    : model_(model),
      known_(ModelData::of(model)),
      end_(end),
      doubt_is_natures_(doubt_is_natures),
      keeps_balls_(doubt_is_natures ? is_irrational(model) : model.support() == Support::nominal),
      states_(model.states()),
      first_way_(own_states),
      first_hub_(own_states + copies * states_) {
  data_.numbers = known_.numbers;
  data_.support = Support::nominal;
  if (keeps_balls_) data_.set = model.set();
  if (model.radius_override()) forced_radius_ = data_.numbers.pack(*model.radius_override());
}

void BoundingRows::add_pair(Index row, const PlausibleRows& plausible, Index copy) {
  tick(1 + plausible.seen.size());
  copy_ = copy;
  moves_.clear();
  const Packed radius = known_.radius_of(row, forced_radius_, std::identity());
  const bool jumps = !radius.is_zero() && model_.support() == Support::full;
  const Pays pays = pays_of(row, plausible, jumps);
  if (doubt_is_natures_ && !keeps_balls_) {
    fill_intervals(plausible, pays, mass_of(radius));
  } else {
    fill_centre(plausible, pays, model_.set() == SetKind::tv ? mass_of(radius) : 0);
    if (jumps) let_nature_jump(mass_of(radius));
  }
  write_row(pays.row, keeps_balls_ ? radius : Packed());
}

/// A row from which nature can jump earns its expected reward, whatever nature does.
auto BoundingRows::pays_of(Index row, const PlausibleRows& plausible, bool are_averaged) -> Pays {
  if (known_.transition_reward.empty() && !plausible.other_rewards) return {known_.reward[row]};
  const auto side = [&](const Bounds& ends) {
    return end_ == End::lower ? ends.lower : ends.upper;
  };
  const auto widen = [&](std::optional<Rational>& extreme, const Rational& pay) {
    if (!extreme || (end_ == End::lower ? pay < *extreme : pay > *extreme)) extreme = pay;
  };
  std::optional<Rational> anywhere;
  const std::span<const Index> listed = known_.of_row(known_.target, row);
  if (plausible.other_rewards) {
    anywhere = side(*plausible.other_rewards);
  } else {
    if (listed.size() < states_) anywhere = known_.numbers.exact(known_.reward[row]);
    for (const Index next : listed) widen(anywhere, known_.reward_of_step(row, next));
  }
  Pays pays;
  std::optional<Rational> any_seen;
  Rational expected = 0;
  for (std::size_t i = 0; i < plausible.seen.size(); ++i) {
    const auto& seen = plausible.seen[i];
    const Rational pay = plausible.rewards.empty() ? known_.reward_of_step(row, seen.next)
                                                   : side(plausible.rewards[i]);
    widen(any_seen, pay);
    if (are_averaged) {
      expected += seen.lower * pay;
    } else {
      pays.seen.push_back(data_.numbers.pack(pay));
    }
  }
  if (are_averaged) {
    const bounding_rows::Doubt doubt(plausible);
    expected += doubt.anywhere * anywhere.value() + doubt.among_seen * any_seen.value_or(0);
    return {data_.numbers.pack(expected / kWholeMass)};
  }
  pays.any_seen = data_.numbers.pack(any_seen.value_or(0));
  pays.anywhere = data_.numbers.pack(anywhere.value());
  return pays;
}

/// Rounded so that nature's move only loosens the bound.
Mass BoundingRows::mass_of(Packed radius) {
  if (radius != last_radius_.first) {
    last_radius_ = {radius, to_mass(data_.numbers.exact(radius),
                                    doubt_is_natures_ ? Rounding::up : Rounding::down)};
  }
  return last_radius_.second;
}

/// Under nominal support nature still reaches every state, since no number of samples shows that a
/// probability is 0.
void BoundingRows::fill_intervals(const PlausibleRows& plausible, const Pays& pays, Mass radius) {
  for (std::size_t i = 0; i < plausible.seen.size(); ++i) {
    auto [next, lower, upper] = plausible.seen[i];
    if (model_.set() == SetKind::contamination) {
      lower = share_of(lower, kWholeMass - radius, kWholeMass, Rounding::down);
      upper = share_of(upper, kWholeMass - radius, kWholeMass, Rounding::up);
    } else {
      lower = std::max<Mass>(0, lower - radius);
    }
    moves_.push_back({way(next), lower, upper, pays.of(i)});
  }
  const Mass elsewhere = std::min(kWholeMass, radius + plausible.unseen);
  if (elsewhere > 0) moves_.push_back({hub_of_all(true), 0, elsewhere, pays.anywhere});
}

/// Nature takes the mass that it removes from the agent's hubs first. If that empties them, the hub
/// of all states is as good as one of the row's own, and takes no room.
void BoundingRows::fill_centre(const PlausibleRows& plausible, const Pays& pays, Mass removed) {
  const auto put = [&](Index target, Mass mass, Packed pay) {
    moves_.push_back({target, mass, mass, pay});
  };
  bounding_rows::Doubt doubt(plausible);
  if (doubt.anywhere + doubt.among_seen <= removed)
    doubt.anywhere += std::exchange(doubt.among_seen, 0);
  const std::size_t seen = plausible.seen.size();
  for (std::size_t i = 0; i < seen; ++i) {
    put(way(plausible.seen[i].next), plausible.seen[i].lower + (seen == 1 ? doubt.among_seen : 0),
        pays.of(i));
  }
  if (doubt.anywhere > 0) put(hub_of_all(doubt_is_natures_), doubt.anywhere, pays.anywhere);
  if (doubt.among_seen > 0 && seen > 1)
    put(hub_of_seen(plausible), doubt.among_seen, pays.any_seen);
}

/// What is rounded off under contamination is in doubt too.
void BoundingRows::let_nature_jump(Mass radius) {
  if (model_.set() == SetKind::tv) {
    for (Move& move : moves_) move.lower = std::max<Mass>(0, move.lower - radius);
    moves_.push_back({hub_of_all(true), 0, radius});
    return;
  }
  Mass rest = kWholeMass - radius;
  for (Move& move : moves_) {
    move.lower = move.upper = share_of(move.lower, kWholeMass - radius, kWholeMass, Rounding::down);
    rest -= move.lower;
  }
  const Index anywhere = hub_of_all(false);
  auto to_any = std::ranges::find(moves_, anywhere, &Move::target);
  if (to_any == moves_.end()) to_any = moves_.insert(to_any, {anywhere});
  to_any->lower = to_any->upper += rest;
  moves_.push_back({hub_of_all(true), radius, radius});
}

Index BoundingRows::hub_of_seen(const PlausibleRows& plausible) {
  if (plausible.seen.size() == states_) return hub_of_all(doubt_is_natures_);
  const auto target = [&](const auto& seen) { return copy_ * states_ + seen.next; };
  // The actions of one state often have the same successors.
  if (!hubs_.empty()) {
    const std::size_t first = hubs_.size() > 1 ? hubs_.end()[-2].end : 0;
    if (std::ranges::equal(std::span(hub_targets_).subspan(first), plausible.seen, {}, {}, target))
      return first_hub_ + static_cast<Index>(hubs_.size() - 1);
  }
  std::ranges::transform(plausible.seen, std::back_inserter(hub_targets_), target);
  return end_hub(doubt_is_natures_);
}

Index BoundingRows::hub_of_all(bool is_natures) {
  const auto [hub, is_new] = hubs_of_all_.try_emplace({copy_, is_natures});
  if (!is_new) return hub->second;
  for (Index s = 0; s < states_; ++s) hub_targets_.push_back(copy_ * states_ + s);
  return hub->second = end_hub(is_natures);
}

Index BoundingRows::end_hub(bool is_natures) {
  hubs_.push_back({is_natures, hub_targets_.size()});
  return first_hub_ + static_cast<Index>(hubs_.size() - 1);
}

void BoundingRows::add_mix(Index first, const std::vector<Policy::Choice>& mix) {
  for (const Policy::Choice& choice : mix)
    write_entry(first++, data_.numbers.pack(choice.probability));
  end_row();
}

void BoundingRows::write_row(Packed reward, Packed radius) {
  using bounding_rows::packed;
  std::erase_if(moves_, [](const Move& move) { return move.upper == 0; });
  std::ranges::sort(moves_, {}, &Move::target);
  Mass spare = kWholeMass;
  for (const Move& move : moves_) spare -= move.lower;
  for (const Move& move : moves_) {
    if (spare > 0) {
      write_entry(move.target, packed(move.lower), packed(move.upper), move.reward);
    } else if (move.lower > 0) {
      write_entry(move.target, packed(move.lower), {}, move.reward);
    }
  }
  end_row(reward, radius);
}

void BoundingRows::write_entry(Index target, Packed weight, Packed upper, Packed reward) {
  if (data_.target.size() >= limits::kTransitions)
    throw LimitError("the model of the bounds has too many transitions");
  const auto append_unless_all_zero = [&](std::vector<Packed>& array, Packed x) {
    if (array.empty() && x.is_zero()) return;
    array.resize(data_.target.size());
    array.push_back(x);
  };
  append_unless_all_zero(data_.upper, upper);
  append_unless_all_zero(data_.transition_reward, reward);
  data_.target.push_back(target);
  data_.weight.push_back(weight);
}

void BoundingRows::end_row(Packed reward, Packed radius) {
  const auto position = static_cast<Index>(data_.reward.size()) - data_.first_row.back();
  if (position == data_.action_labels.size()) data_.action_labels.emplace_back(position);
  data_.action.push_back(position);
  data_.reward.push_back(reward);
  data_.radius.push_back(radius);
  data_.first_entry.push_back(static_cast<Index>(data_.target.size()));
}

void BoundingRows::end_state() {
  tick();
  data_.first_row.push_back(static_cast<Index>(data_.reward.size()));
}

/// Around k equal probabilities, a KL or χ² ball of radius k holds every distribution.
void BoundingRows::write_hub(bool is_natures, std::span<const Index> targets) {
  const bool is_box = is_natures && !keeps_balls_;
  for (const Index target : targets) {
    write_entry(target, is_box ? Packed() : Packed::one(), is_box ? Packed::one() : Packed());
    if (!is_natures) end_row();
  }
  if (is_natures) end_row({}, is_box ? Packed() : Packed::decimal(std::ssize(targets), 0));
  end_state();
}

Model BoundingRows::finish() && {
  for (Index s = 0; s < first_hub_ - first_way_; ++s) write_hub(false, {&s, 1});
  std::size_t first = 0;
  for (const auto& [is_natures, end] : hubs_) {
    write_hub(is_natures, std::span(hub_targets_).subspan(first, end - first));
    first = end;
  }
  return ModelData::settled(ModelData::to_model(std::move(data_)));
}

}  // namespace rmdp
