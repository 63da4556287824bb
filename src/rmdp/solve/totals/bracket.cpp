#include "rmdp/solve/totals/bracket.hpp"

#include <numeric>

#include "rmdp/solve/totals/bound.hpp"
#include "rmdp/support/components.hpp"

namespace rmdp::totals {
namespace {

/// A row from which nature can jump leads to one more node, and that leads to every state. So it
/// is in the last component.
template <class T>
Components components_of(const Sums<T>& sums) {
  const Mdp<T>& mdp = sums.mdp;
  const Index hub = mdp.states();
  std::vector<Index> first = {0};
  std::vector<Index> edges;
  edges.reserve(mdp.target.size() + hub);
  for (Index s = 0; s < hub; ++s) {
    for (Index row = mdp.first_row[s]; row < mdp.first_row[s + 1] && !sums.fixed[s]; ++row) {
      edges.insert(edges.end(), mdp.target.begin() + mdp.first_entry[row],
                   mdp.target.begin() + mdp.first_entry[row + 1]);
      if (mdp.sets.reaches_anywhere(row)) edges.push_back(hub);
    }
    first.push_back(static_cast<Index>(edges.size()));
  }
  for (Index s = 0; s < hub; ++s) edges.push_back(s);
  first.push_back(static_cast<Index>(edges.size()));
  Components parts = strong_components(first, edges);
  std::erase(parts.members, hub);
  --parts.first.back();
  sort_members(parts);
  return parts;
}

/// For each state, the other states of its component that can move to it.
template <class T>
Agenda::Graph moves_into(const Mdp<T>& mdp, const Components& parts) {
  const auto for_each_move = [&](auto visit) {
    for (Index s = 0; s < mdp.states(); ++s) {
      const Index end = mdp.first_entry[mdp.first_row[s + 1]];
      for (Index e = mdp.first_entry[mdp.first_row[s]]; e < end; ++e) {
        const Index next = mdp.target[e];
        if (next != s && parts.of[next] == parts.of[s]) visit(s, next);
      }
    }
  };
  Agenda::Graph into{std::vector<Index>(mdp.states() + 1), {}};
  for_each_move([&](Index, Index next) { ++into.first[next]; });
  std::partial_sum(into.first.begin(), into.first.end(), into.first.begin());
  into.source.resize(into.first.back());
  for_each_move([&](Index s, Index next) { into.source[--into.first[next]] = s; });
  return into;
}

}  // namespace

template <class T>
std::optional<Bracket<T>> bracket(const Sums<T>& sums) {
  const Components parts = components_of(sums);
  const bool jumps = sums.mdp.sets.support == Support::full && greatest(sums.mdp.sets.radius) > 0;
  Play<T> play(sums, Agenda(moves_into(sums.mdp, parts)));
  Game<T> game(sums, play);
  Bound<T> lower(sums, play, game, kLower);
  Bound<T> upper(sums, play, game, kUpper);
  for (Index c = 0; c < parts.count(); ++c) {
    const Part part{parts.members_of(c), jumps && c + 1 == parts.count()};
    if (part.states.empty() || sums.fixed[part.states.front()]) continue;
    // Doubles go on, since a small component costs them little and they are the first bound.
    if (std::is_same_v<T, Real> && Watch::expired()) return std::nullopt;
    const bool solved = game.solve(part);
    if (std::is_same_v<T, Real> && !solved && Watch::expired()) return std::nullopt;
    if (!lower.build(part, solved) || !upper.build(part, solved)) return std::nullopt;
  }
  return Bracket<T>{std::move(lower.values()), std::move(upper.values()), game.options(),
                    game.values()};
}

template std::optional<Bracket<double>> bracket(const Sums<double>&);
template std::optional<Bracket<Real>> bracket(const Sums<Real>&);

}  // namespace rmdp::totals
