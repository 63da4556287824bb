// Two constructions give Assumption 1. Both rule out two disjoint sets that nature can close.
//
//   funnel   Each row outside one state, the hub, gives more than its radius to the states before
//            its own. The first state of a closed set can then only be the hub. The hub may be
//            many steps away, and its own rows are free.
//   spread   Each row gives more than its radius to any half of the states, so a closed set holds
//            more than half of them. No state need lie in all closed sets.
#include "properties/generators/models.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

namespace rmdp::properties {
namespace {

enum class Layout { free, periodic, blocks, funnel, spread };

class ModelDrawer {
 public:
  ModelDrawer(Draw draw, const ModelKind& kind)
      : draw_(draw), kind_(kind), keys_(draw_.keys(kind.least_states, kind.most_states)) {
    using enum Layout;
    // One state shows little, so it is drawn less often than its share.
    if (keys_.size() == 1 && kind.most_states > 1 && draw_.part(kind.most_states).index(8) != 0) {
      keys_ = {0, std::max<Index>(keys_[0], 1)};
    }
    layout_ = kind.unichain ? draw_.pick({funnel, funnel, funnel, spread})
                            : draw_.pick({free, free, free, periodic, blocks, funnel});
    hub_ = draw_.index(states());
    shared_radius_ = draw_.one_in(3) || kind.radii != Radii::per_row;
    pays_transitions_ = draw_.one_in(3) && kind.transition_rewards;
    nominal_support_ = draw_.one_in(2) && kind.nominal_support;
  }

  Model run() {
    std::vector<std::pair<Index, Row>> rows;
    for (Index s = 0; s < states(); ++s) {
      Draw state = draw_.part(keys_[s]);
      for (const Index action : state.keys(1, kind_.most_actions)) {
        Draw own = state.part(action);
        Row drawn = row(own, s);
        // A copy of the action before, or of its reward alone, makes exact ties.
        const int copy = !rows.empty() && rows.back().first == s ? own.integer(0, 9) : 0;
        if (copy == 8) drawn.reward = rows.back().second.reward;
        rows.emplace_back(s, copy == 9 ? rows.back().second : drawn);
      }
    }
    if (shared_radius_) {
      const Rational shared = radius(draw_.next(), rows.front().second, least_limit_);
      for (auto& [state, drawn] : rows) drawn.radius = shared;
    }
    ModelBuilder builder(states());
    for (auto& [state, drawn] : rows) builder.add(state, std::move(drawn));
    return nominal_support_ ? builder.build().with_support(Support::nominal) : builder.build();
  }

 private:
  [[nodiscard]] Index states() const { return static_cast<Index>(keys_.size()); }
  /// A state's position in the funnel.
  [[nodiscard]] Index rank(Index s) const { return (s + states() - hub_) % states(); }

  Rational fraction(Draw& draw) const {
    return kind_.nasty ? draw.nasty_fraction() : draw.fraction();
  }

  [[nodiscard]] bool may_follow(Index s, Index next) const {
    const Index period = std::min<Index>(states(), 2 + hub_ % 2);
    if (layout_ == Layout::periodic) return next % period == (s + 1) % period;
    // Two closed blocks, which every third state can choose between.
    return layout_ != Layout::blocks || s % 3 == 2 || next % 3 == s % 3;
  }

  std::vector<Rational> distribution(Draw draw, Index s) const {
    std::vector<Rational> p(states());
    std::vector<Index> allowed;
    const int density = draw.integer(0, 3);
    for (Index next = 0; next < states(); ++next) {
      if (!may_follow(s, next)) continue;
      allowed.push_back(next);
      Draw entry = draw.part(keys_[next]);
      if (entry.integer(0, 2) + density > 2) p[next] = entry.integer(1, 4);
      if (p[next] != 0 && kind_.nasty && entry.one_in(5)) p[next] *= entry.tiny();
      if (layout_ == Layout::spread) p[next] += 1;
    }
    // One successor is certain to be there. It is picked by key, so that it outlasts other states.
    const Index key = draw.index(kind_.most_states);
    const auto picked = std::find_if(allowed.begin(), allowed.end() - 1,
                                     [&](Index next) { return keys_[next] >= key; });
    if (p[*picked] == 0) p[*picked] = 1;
    if (layout_ == Layout::funnel && rank(s) > 0 && exit_limit(p, s) == Rational(0)) {
      const Index before = (s + states() - 1) % states();
      p[before] = 1;
      if (draw.part(kind_.most_states).one_in(2)) p[*picked] = 0;
    }
    const Rational total = std::accumulate(p.begin(), p.end(), Rational(0));
    const bool slow = kind_.nasty && layout_ != Layout::periodic && draw.one_in(4);
    const Rational leaving = slow ? draw.tiny(9) : Rational(1);
    for (Rational& mass : p) mass *= leaving / total;
    p[s] += 1 - leaving;
    return p;
  }

  /// What the row's radius must stay below, if the layout limits it.
  [[nodiscard]] std::optional<Rational> exit_limit(std::vector<Rational> p, Index s) const {
    if (layout_ == Layout::spread && states() > 1) {
      std::sort(p.begin(), p.end());
      return std::accumulate(p.begin(), p.end() - states() / 2, Rational(0));
    }
    if (layout_ != Layout::funnel || rank(s) == 0) return std::nullopt;
    Rational earlier = 0;
    for (Index next = 0; next < states(); ++next) {
      if (rank(next) < rank(s)) earlier += p[next];
    }
    return earlier;
  }

  [[nodiscard]] Rational radius(Draw draw, const Row& row,
                                const std::optional<Rational>& limit) const {
    if (kind_.radii == Radii::zero) return 0;
    Rational drawn = fraction(draw);
    const int style = draw.integer(0, 4);
    if (style == 2) drawn /= 10;
    if (style > 2) drawn = row.transitions[draw.index(row.transitions.size())].probability;
    if (style == 4 && row.transitions.size() > 1) drawn = 1 - drawn;
    if (!limit || drawn < *limit) return drawn;
    return *limit * draw.part(0).proper_fraction(kind_.nasty);
  }

  Row row(Draw& draw, Index s) {
    Row row;
    row.reward = kind_.any_rewards ? draw.number(kind_.nasty) : fraction(draw);
    const std::vector<Rational> p = distribution(draw.next(), s);
    for (Index next = 0; next < states(); ++next) {
      if (p[next] == 0) continue;
      Transition& transition = row.transitions.emplace_back(Transition{next, p[next]});
      if (pays_transitions_) transition.reward = draw.part(keys_[next]).number(kind_.nasty);
    }
    const std::optional<Rational> limit = exit_limit(p, s);
    if (limit && (!least_limit_ || *limit < *least_limit_)) least_limit_ = limit;
    const Draw own = draw.next();
    if (!shared_radius_) row.radius = radius(own, row, limit);
    return row;
  }

  Draw draw_;
  ModelKind kind_;
  std::vector<Index> keys_;  ///< Each state's key for Draw::part.
  Layout layout_ = Layout::free;
  Index hub_ = 0;
  bool shared_radius_ = false;
  bool pays_transitions_ = false;
  bool nominal_support_ = false;
  std::optional<Rational> least_limit_;
};

}  // namespace

Model draw_model(Draw& draw, const ModelKind& kind) { return ModelDrawer(draw.next(), kind).run(); }

Model draw_paper_model(Draw& draw, Index most_states, Index most_actions) {
  return draw_model(draw, {.most_states = most_states,
                           .most_actions = most_actions,
                           .nasty = draw.one_in(2),
                           .unichain = true});
}

Model draw_any_model(Draw& draw, bool nasty, Index most_states, Index most_actions) {
  return draw_model(draw, {.most_states = most_states,
                           .most_actions = most_actions,
                           .nasty = nasty,
                           .any_rewards = draw.one_in(2),
                           .nominal_support = true,
                           .transition_rewards = true});
}

Model draw_intervals(Draw& draw, const Model& model, bool nasty) {
  Draw own = draw.next();
  const bool mixed = own.one_in(2);
  const auto share = [&](Draw& entry) { return nasty ? entry.nasty_fraction() : entry.fraction(); };
  ModelBuilder builder(model.states());
  for (Index s = 0; s < model.states(); ++s) {
    for (Index a = 0; a < model.actions(s); ++a) {
      Draw choice = own.part(s).part(a);
      Row row = model.row(s, a);
      if (!mixed || !choice.one_in(2)) {
        row.radius = 0;
        if (choice.one_in(3)) {
          const Index other = choice.index(model.states());
          if (std::ranges::count(row.transitions, other, &Transition::next) == 0)
            row.transitions.push_back({other, 0});
        }
        for (Transition& move : row.transitions) {
          Draw entry = choice.part(move.next);
          const Rational& p = move.probability;
          move.interval = Bounds{p - p * share(entry), p + (1 - p) * share(entry)};
        }
      }
      builder.add(s, std::move(row));
    }
  }
  return builder.build().with_support(model.support());
}

Policy draw_policy(Draw& draw, const Model& model, bool nasty) {
  Draw own = draw.next();
  const bool randomised = own.one_in(2);
  std::vector<std::vector<Policy::Choice>> choices(model.states());
  for (Index s = 0; s < model.states(); ++s) {
    Draw state = own.part(s);
    const Index favourite = state.index(model.actions(s));
    Rational left = 1;
    for (Index a = 0; randomised && a < model.actions(s); ++a) {
      if (a == favourite) continue;
      choices[s].push_back({a, left * (nasty ? state.nasty_fraction() : state.fraction())});
      left -= choices[s].back().probability;
    }
    choices[s].push_back({favourite, left});
  }
  return Policy::randomised(std::move(choices));
}

std::vector<Rational> draw_vector(Draw& draw, Index size, bool nasty) {
  Draw own = draw.next();
  std::vector<Rational> v(size);
  for (Index s = 0; s < size; ++s) {
    Draw entry = own.part(s);
    v[s] = s > 0 && entry.part(0).one_in(6) ? v[entry.part(1).index(s)] : entry.number(nasty);
  }
  return v;
}

}  // namespace rmdp::properties
