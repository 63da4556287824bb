// Models for auditing a solver. Their kinds take turns, so that a dozen cases meet every one. All
// numbers are short decimals, which any program can read from a CSV file.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "rmdp/ambiguity/removable.hpp"
#include "rmdp/audit/draft.hpp"
#include "rmdp/error.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/random/stream.hpp"
#include "rmdp/support/ieee.hpp"

namespace rmdp::auditing {
namespace generator {
namespace {

enum class Kind {
  sparse,
  dense,
  ties,
  periodic,
  multichain,
  entry,
  wide,
  tiny,
  slow,
  near_ties,
  extremes
};
constexpr std::string_view kNames[] = {"sparse",
                                       "dense",
                                       "ties",
                                       "periodic",
                                       "multichain",
                                       "radius equal to an entry",
                                       "large radius",
                                       "tiny probabilities",
                                       "large span",
                                       "near ties",
                                       "absorbing states"};
constexpr Index kMostStates = 200;
constexpr Index kMostActions = 20;
constexpr Index kMostSuccessors = 10;

std::vector<Kind> kinds_of(const ModelFamily& family) {
  using enum Kind;
  std::vector<Kind> kinds = {sparse, dense, ties, periodic};
  if (!family.unichain && !family.proper) kinds.push_back(multichain);
  if (family.radius != Rational(0)) kinds.push_back(entry);
  if (!family.radius) kinds.push_back(wide);
  if (!family.well_scaled) kinds.insert(kinds.end(), {tiny, slow, near_ties});
  kinds.push_back(extremes);
  return kinds;
}

/// Gives `next` this much, in proportion from the others.
void divert(Row& row, Index next, const Rational& mass) {
  for (Transition& transition : row.transitions) transition.probability *= 1 - mass;
  const auto own = std::ranges::find(row.transitions, next, &Transition::next);
  if (own == row.transitions.end()) {
    row.transitions.push_back({next, mass});
  } else {
    own->probability += mass;
  }
}

/// What a radius lets nature remove from a row; for KL and χ² it is rounded up to a decimal.
Rational removable(SetKind set, const Rational& radius) {
  if (!is_curved(set)) return radius;
  constexpr int kParts = 10'000;
  const Rational below(removable_parts(set, radius, kParts), kParts);
  const bool is_exact = set == SetKind::chi2 && below == radius / (1 + radius);
  return is_exact || radius == 0 ? below : below + Rational(1, kParts);
}

class Drawer {
 public:
  Drawer(const ModelFamily& family, Kind kind, Tuning tuning, RandomStream& random)
      : family_(family), kind_(kind), tuning_(tuning), random_(random) {}

  Draft draw(Index most_states) {
    states_ = between(std::min<Index>(2, most_states), most_states);
    groups_ = std::min(states_, between(2, 3));
    rare_ = tiny(2, 6);
    // Nature can undo these structures, so most such models leave it out.
    const bool structured = kind_ >= Kind::periodic && kind_ <= Kind::multichain;
    nominal_ = structured || kind_ == Kind::slow ? !one_in(4) : kind_ == Kind::tiny && one_in(2);
    const Index actions =
        one_in(8) ? 1 : between(std::min<Index>(2, family_.most_actions), family_.most_actions);
    trapped_ = tuning_ == Tuning::trap && states_ > 2 && !one_in(4);
    fates_ = kind_ == Kind::extremes ? fates() : std::vector<Fate>(states_, Fate::moves);
    Draft draft(states_);
    for (Index s = 0; s < states_; ++s) {
      const Index own = family_.uneven_actions ? between(1, family_.most_actions) : actions;
      for (Index a = 0; a < own; ++a) draft[s].push_back(next_row(s, draft[s]));
    }
    if (family_.one_radius || one_in(4)) {
      const Rational shared = draft[between(0, states_ - 1)][0].radius;
      for (std::vector<Row>& rows : draft) {
        for (Row& row : rows) row.radius = shared;
      }
    }
    return draft;
  }

 private:
  /// A state that is absorbing earns the least reward there is, or the greatest.
  enum class Fate { moves, loses, wins };

  Index between(Index least, Index most) {
    return least + static_cast<Index>(random_.below(most - least + 1));
  }
  bool one_in(Index n) { return random_.below(n) == 0; }
  Rational tiny(Index least_digits, Index most_digits) {
    return {Integer(1), power_of_ten(between(least_digits, most_digits))};
  }

  /// `count` of the items, in random order.
  std::vector<Index> some_of(std::vector<Index> items, Index count) {
    const auto last = static_cast<Index>(items.size() - 1);
    for (Index i = 0; i < count; ++i) std::swap(items[i], items[between(i, last)]);
    items.resize(count);
    return items;
  }

  /// Mostly there is an absorbing state of each sort, which drives the values furthest apart.
  std::vector<Fate> fates() {
    std::vector<Index> all(states_);
    std::iota(all.begin(), all.end(), 0);
    const std::vector<Index> ends = some_of(std::move(all), std::min<Index>(states_, 2));
    std::vector<Fate> drawn(states_, Fate::moves);
    if (!one_in(8)) drawn[ends.front()] = Fate::loses;
    if (!one_in(8)) drawn[ends.back()] = Fate::wins;
    return drawn;
  }

  /// States fall into groups by their remainder. A period steps through them. Otherwise groups 0
  /// and 1 keep to themselves, and a third may choose between them.
  [[nodiscard]] bool may_follow(Index s, Index next) const {
    if (fates_[s] != Fate::moves || (trapped_ && s == 1)) return next == s;
    if (kind_ == Kind::periodic) return next % groups_ == (s + 1) % groups_;
    if (kind_ != Kind::multichain && kind_ != Kind::slow) return true;
    return s % groups_ == 2 || next % groups_ == s % groups_;
  }

  [[nodiscard]] Rational in_range(const Rational& unit) const {
    return family_.any_rewards ? 200 * unit - 100 : unit;
  }

  Rational reward() {
    if (tuning_ == Tuning::idle && !one_in(3)) return 0;
    const Index grid = kind_ == Kind::extremes ? 1 : kind_ == Kind::ties ? 2 : 100;
    return in_range({between(0, grid), grid});
  }

  std::vector<Transition> transitions(Index s) {
    std::vector<Index> allowed;
    for (Index next = 0; next < states_; ++next) {
      if (may_follow(s, next)) allowed.push_back(next);
    }
    const Index grid = kind_ == Kind::ties ? 4 : 100;
    const Index most = std::min({static_cast<Index>(allowed.size()), kMostSuccessors, grid});
    const Index few = kind_ == Kind::sparse ? 3 : kind_ == Kind::extremes ? 2 : most;
    const Index count = kind_ == Kind::dense ? most : between(1, std::min(most, few));
    std::vector<Index> cuts(grid - 1);
    std::iota(cuts.begin(), cuts.end(), 1);
    cuts = some_of(std::move(cuts), count - 1);
    cuts.insert(cuts.end(), {0, grid});
    std::ranges::sort(cuts);
    std::vector<Transition> found;
    for (const Index next : some_of(std::move(allowed), count)) {
      found.push_back({next, Rational(cuts[found.size() + 1] - cuts[found.size()], grid)});
    }
    return found;
  }

  /// Gives the row's last successor a mass, and returns the radius at which a KL or χ² ball can
  /// just remove that. For χ² it is a decimal, and for KL it is rounded either way.
  Rational at_the_brink(Row& row) {
    constexpr std::array kPercents = {20, 50, 60, 75, 80, 90};
    const Rational mass(kPercents.at(random_.below(kPercents.size())), 100);
    if (row.transitions.size() > 1) {
      const Transition last = row.transitions.back();
      row.transitions.pop_back();
      row.transitions[0].probability += last.probability;
      divert(row, last.next, mass);
    }
    if (family_.set == SetKind::chi2) return mass / (1 - mass);
    return round_to_places(Rational(-std::log(to_double(1 - mass))), family_.well_scaled ? 1 : 5);
  }

  Rational radius(Row& row) {
    if (family_.radius) return *family_.radius;
    if (nominal_) return 0;
    if (is_curved(family_.set)) {
      if (kind_ == Kind::entry) return at_the_brink(row);
      if (kind_ == Kind::wide) return one_in(4) ? 1 / tiny(0, 3) : Rational(between(5, 30), 10);
      if (kind_ == Kind::tiny && one_in(2)) return tiny(2, 12);
    }
    if (kind_ == Kind::entry) {
      const Rational& entry = row.transitions[0].probability;
      return one_in(3) ? 1 - entry : entry;
    }
    if (kind_ == Kind::wide) return one_in(4) ? Rational(1) : Rational(between(5, 9), 10);
    if (kind_ == Kind::slow) return rare_ / 2;
    if (kind_ == Kind::tiny && one_in(2)) return tiny(2, 6);
    return kind_ == Kind::ties ? Rational(between(0, 2), 4) : Rational(between(0, 30), 100);
  }

  Row fresh_row(Index s) {
    Row row{reward(), transitions(s)};
    if (fates_[s] != Fate::moves) row.reward = in_range(fates_[s] == Fate::wins ? 1 : 0);
    if (kind_ == Kind::tiny) {
      const Rational mass = one_in(3) ? tiny(7, 12) : tiny(3, 6);
      divert(row, between(0, states_ - 1), mass);
    }
    if (kind_ == Kind::slow) divert(row, (s + 1) % states_, rare_);
    if (kind_ == Kind::entry && family_.radius) {
      divert(row, between(0, states_ - 1), removable(family_.set, *family_.radius));
    }
    for (Transition& transition : row.transitions) {
      if (family_.transition_rewards && !one_in(3)) transition.reward = reward();
    }
    row.radius = radius(row);
    return row;
  }

  Row next_row(Index s, const std::vector<Row>& before) {
    if (before.empty() || (kind_ != Kind::ties && kind_ != Kind::near_ties) || one_in(2)) {
      return fresh_row(s);
    }
    Row copy = before.back();
    if (kind_ == Kind::near_ties) {
      const Rational step = tiny(3, 8);
      copy.reward += copy.reward + step <= 1 && (copy.reward < step || one_in(2)) ? step : -step;
    }
    return copy;
  }

  const ModelFamily& family_;
  Kind kind_;
  Tuning tuning_;
  RandomStream& random_;
  Index states_ = 0;
  Index groups_ = 0;
  Rational rare_;  ///< The chance of leaving a group, where the span is to be large.
  std::vector<Fate> fates_;
  bool nominal_ = false;
  bool trapped_ = false;
};

/// Every row gives state 0 more than nature can take, so that every closed set holds it.
void lead_to_first_state(Draft& draft, SetKind set) {
  for (std::vector<Row>& rows : draft) {
    for (Row& row : rows) divert(row, 0, (1 + 9 * removable(set, row.radius)) / 10);
  }
}

}  // namespace
}  // namespace generator

void check_family(const ModelFamily& family) {
  using namespace generator;
  if (family.most_states < 1 || family.most_states > kMostStates || family.most_actions < 1 ||
      family.most_actions > kMostActions) {
    throw InputError("generated models have 1 to 200 states and 1 to 20 actions");
  }
  const Rational radius = family.radius.value_or(0);
  if (const std::string fault = radius_fault(family.set, radius, to_short(radius)); !fault.empty())
    throw InputError(fault);
  if (family.intervals && family.set != SetKind::tv)
    throw InputError("a model with intervals takes no " + to_string(family.set) + " set");
  if ((family.unichain || family.proper) && radius == 1 && !is_curved(family.set) &&
      family.most_states > 1) {
    throw InputError("unichain or proper models need a radius below 1");
  }
}

GeneratedCase generate_case(const ModelFamily& family, std::uint64_t seed, std::size_t index,
                            Tuning tuning) {
  const StandardRounding rounding;
  using namespace generator;
  constexpr int kDraws = 12;
  check_family(family);
  const std::vector<Kind> kinds = kinds_of(family);
  const Kind kind = kinds[index % kinds.size()];
  const std::string_view name = kNames[static_cast<std::size_t>(kind)];
  // The first cases are small, which leaves less to shrink. One state is a case of its own.
  auto most_states = static_cast<Index>(
      std::min<std::size_t>(family.most_states, 3 + index * family.most_states / 16));
  if (index % 23 == 11) most_states = 1;
  RandomStream random(seed, index);
  Drawer drawer(family, kind, tuning, random);
  for (int draws = 1;; ++draws) {
    Draft draft = drawer.draw(most_states);
    // For a unichain family, later draws first weaken nature and at last force the structure.
    for (std::vector<Row>& rows : draft) {
      for (Row& row : rows) row.radius /= !family.radius && 2 * draws > kDraws ? 10 : 1;
    }
    if (draws == kDraws) lead_to_first_state(draft, family.set);
    Model model = to_model(draft, family);
    if (draws == kDraws || has_family_structure(model, family)) return {std::move(model), name};
  }
}

}  // namespace rmdp::auditing
