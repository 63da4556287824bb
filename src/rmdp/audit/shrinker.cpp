// Shrinks a failing model by edits, the largest first: fewer states, fewer actions, fewer
// successors, plainer numbers. Each edit makes the model strictly simpler, so the search ends. Mass
// is moved and never rescaled, so decimals stay decimals.
#include "rmdp/audit/shrinker.hpp"

#include <algorithm>

#include "rmdp/io.hpp"
#include "rmdp/numbers/decimal.hpp"

namespace rmdp::auditing {
namespace shrinker {
namespace {

using Edits = std::vector<Edit>;

/// Edits come in rounds: these, and then one for each row.
enum Round : std::size_t { kStates, kActions, kRadii, kFirstRow };

/// How many states are tried as the heir of one that goes.
constexpr Index kHeirs = 6;

/// 0 is plainer than 1, that than 1/2 and −1, and the rest go by their length.
std::size_t intricacy(const Rational& x) {
  if (x == 0 || x == 1) return x == 0 ? 0 : 1;
  return x == Rational(1, 2) || x == -1 ? 2 : 3 + decimal_places(x).value_or(1000);
}

std::vector<Rational> plainer_than(const Rational& x) {
  std::vector<Rational> plainer = {0, 1, Rational(1, 2)};
  if (x < 0) plainer.emplace_back(-1);
  if (x != 0) plainer.insert(plainer.end(), {round_to_places(x, 1), round_to_digits(x, 1)});
  std::erase_if(plainer, [&](const Rational& y) { return intricacy(y) >= intricacy(x); });
  return plainer;
}

/// Drops the states from `first` up to `last`. What led to them leads to `heir`, or without one
/// stays where it was.
void drop_states(TracedDraft& traced, Index first, Index last, std::optional<Index> heir) {
  auto& [draft, origins] = traced;
  for (Index s = 0; s < draft.size(); ++s) {
    for (Row& row : draft[s]) {
      for (Transition& transition : row.transitions) {
        Index& next = transition.next;
        if (next >= first && next < last) {
          next = heir.value_or(s);
          // Merged successors share a mean reward, which need not be a decimal.
          const auto merged = std::ranges::find(row.transitions, next, &Transition::next);
          for (Transition& other : row.transitions) {
            if (other.next == next) other.reward = merged->reward;
          }
        }
      }
      for (Transition& transition : row.transitions) {
        if (transition.next >= last) transition.next -= last - first;
      }
    }
  }
  draft.erase(draft.begin() + first, draft.begin() + last);
  origins.erase(origins.begin() + first, origins.begin() + last);
}

/// Unless the state lacks it, or has no other.
void drop_action(TracedDraft& draft, Index s, Index a) {
  if (draft.rows[s].size() == 1 || a >= draft.rows[s].size()) return;
  draft.rows[s].erase(draft.rows[s].begin() + a);
  draft.origins[s].erase(draft.origins[s].begin() + a);
}

/// All states but one, then half of them, a quarter, and so on down to single ones.
Edits fewer_states(Index states) {
  Edits edits;
  for (Index run = states - 1; run > 0; run = run == 1 ? 0 : (run + 1) / 2) {
    for (Index first = 0; first < states; first += run) {
      const Index start = std::min(first, states - run);
      const auto add = [&](std::optional<Index> heir) {
        edits.emplace_back(
            [=](TracedDraft& draft) { drop_states(draft, start, start + run, heir); });
      };
      add(std::nullopt);
      for (Index i = 0; i < std::min(states - run, kHeirs); ++i) add((start + run + i) % states);
    }
  }
  return edits;
}

/// An action goes in all states, or in one alone. Where states must have equally many, one state
/// may instead keep it and lose the next.
Edits fewer_actions(const Draft& given, const ModelFamily& family) {
  const auto states = static_cast<Index>(given.size());
  const auto most = static_cast<Index>(std::ranges::max(given, {}, &std::vector<Row>::size).size());
  Edits edits;
  for (Index a = 0; a < most; ++a) {
    edits.emplace_back([=](TracedDraft& draft) {
      for (Index s = 0; s < states; ++s) drop_action(draft, s, a);
    });
  }
  for (Index a = 0; a < most; ++a) {
    for (Index one = 0; one < states; ++one) {
      edits.emplace_back([=, uneven = family.uneven_actions](TracedDraft& draft) {
        if (uneven) return drop_action(draft, one, a);
        for (Index s = 0; s < states; ++s) drop_action(draft, s, s == one ? (a + 1) % most : a);
      });
    }
  }
  return edits;
}

/// Of all rows at once, which keeps a shared radius shared.
Edits plainer_radii(const Draft& given, const ModelFamily& family) {
  if (family.radius) return {};
  Rational worst = 0;
  for (const std::vector<Row>& rows : given) {
    for (const Row& row : rows) worst = std::ranges::max(worst, row.radius, {}, intricacy);
  }
  Edits edits;
  for (const Rational& radius : plainer_than(worst)) {
    edits.emplace_back([=](TracedDraft& draft) {
      for (std::vector<Row>& rows : draft.rows) {
        for (Row& row : rows) {
          if (intricacy(radius) < intricacy(row.radius)) row.radius = radius;
        }
      }
    });
  }
  return edits;
}

std::vector<Row> plainer_rows(const Row& row, const ModelFamily& family) {
  std::vector<Row> rows;
  const std::vector<Transition>& all = row.transitions;
  const auto heaviest = static_cast<std::size_t>(
      std::ranges::max_element(all, {}, &Transition::probability) - all.begin());
  for (std::size_t i = 0; i < all.size(); ++i) {
    const std::size_t other = i == heaviest ? (i + 1) % all.size() : heaviest;
    for (const Rational& mass : plainer_than(all[i].probability)) {
      const Rational rest = all[other].probability + all[i].probability - mass;
      if (rest < 0 || (mass > 0 && intricacy(rest) > intricacy(all[other].probability))) continue;
      if (other == i) continue;
      std::vector<Transition>& changed = rows.emplace_back(row).transitions;
      changed[i].probability = mass;
      changed[other].probability = rest;
    }
    for (const Rational& reward : plainer_than(all[i].reward)) {
      rows.emplace_back(row).transitions[i].reward = reward;
    }
  }
  for (const Rational& reward : plainer_than(row.reward)) rows.emplace_back(row).reward = reward;
  if (family.radius || family.one_radius) return rows;
  for (const Rational& radius : plainer_than(row.radius)) rows.emplace_back(row).radius = radius;
  return rows;
}

Edits edits_of_round(std::size_t round, const Draft& given, const ModelFamily& family) {
  if (round == kStates) return fewer_states(static_cast<Index>(given.size()));
  if (round == kActions) return fewer_actions(given, family);
  if (round == kRadii) return plainer_radii(given, family);
  std::size_t a = round - kFirstRow;
  Index s = 0;
  for (; a >= given[s].size(); ++s) a -= given[s].size();
  Edits edits;
  for (const Row& row : plainer_rows(given[s][a], family)) {
    edits.emplace_back([=](TracedDraft& draft) { draft.rows[s][a] = row; });
  }
  return edits;
}

}  // namespace
}  // namespace shrinker

Shrinks::Shrinks(Model model, ModelFamily family)
    : model_(std::move(model)), family_(std::move(family)), origins_(model_.states()) {
  for (Index s = 0; s < model_.states(); ++s) {
    for (Index a = 0; a < model_.actions(s); ++a) origins_[s].push_back({s, a});
  }
}

std::optional<Shrinks> Shrinks::next() {
  if (draft_.empty()) {
    draft_ = to_draft(model_);
    seen_.emplace(to_json(model_), origins_);
  }
  const std::size_t rounds = shrinker::kFirstRow + model_.pairs();
  while (!edits_.empty() || rounds_begun_ < rounds) {
    if (edits_.empty()) {
      round_ = (first_round_ + rounds_begun_++) % rounds;
      edits_ = shrinker::edits_of_round(round_, draft_, family_);
      std::ranges::reverse(edits_);
      continue;
    }
    TracedDraft edited{draft_, origins_};
    edits_.back()(edited);
    edits_.pop_back();
    const Model model = to_model(edited.rows, family_);
    if (!seen_.emplace(to_json(model), edited.origins).second) continue;
    if (!has_family_structure(model, family_)) continue;
    Shrinks simpler(model, family_);
    simpler.origins_ = std::move(edited.origins);
    simpler.first_round_ = round_ == shrinker::kActions ? shrinker::kStates : round_;
    return simpler;
  }
  return std::nullopt;
}

void shrink(const Model& failing, const ModelFamily& family,
            const std::function<Retry(const Model&)>& attempt) {
  Shrinks shrinks(failing, family);
  std::set<std::string> offered;
  while (std::optional<Shrinks> simpler = shrinks.next()) {
    if (!offered.insert(to_json(simpler->model())).second) continue;
    const Retry outcome = attempt(simpler->model());
    if (outcome == Retry::give_up) return;
    if (outcome == Retry::fails) shrinks = std::move(*simpler);
  }
}

}  // namespace rmdp::auditing
