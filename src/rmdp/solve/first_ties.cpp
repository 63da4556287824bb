// With a discount or an average, any tied actions attain the value. Elsewhere they may wait for
// ever. So a batch of states is held to its first tied actions, and the model is solved again. If
// the values stand, so does the batch, and the next is larger. If not, it is halved, and a single
// state moves on to its next tied action.
#include "rmdp/solve/first_ties.hpp"

#include <numeric>

#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/error.hpp"
#include "rmdp/linear/exact/budget.hpp"
#include "rmdp/solve/action_worths.hpp"
#include "rmdp/support/deadline.hpp"

namespace rmdp {
namespace first_ties {
namespace {

/// There are at least so many further solves, and as many as this work pays for.
constexpr double kLeastSolves = 2;
constexpr double kWorkOnTies = 1e9;
constexpr Index kFree = ~Index{0};

using Solve = std::function<Result(const Model&, const Problem&)>;

/// The model in which each state that is not kFree has only that action.
Model held_to(const Model& model, const std::vector<Index>& held) {
  const ModelData& all = ModelData::of(model);
  ModelData data = all;
  data.first_row = data.first_entry = {0};
  for (auto* list : {&data.action, &data.target, &data.terminal_rows, &data.ending_rows})
    list->clear();
  for (auto* list :
       {&data.reward, &data.radius, &data.weight, &data.upper, &data.transition_reward})
    list->clear();
  const auto copy_entries = [&](auto& to, const auto& from, Index row) {
    if (!from.empty()) std::ranges::copy(all.of_row(from, row), std::back_inserter(to));
  };
  for (Index s = 0; s < model.states(); ++s) {
    for (Index row = all.first_row[s]; row < all.first_row[s + 1]; ++row) {
      if (held[s] != kFree && row != all.first_row[s] + held[s]) continue;
      if (all.is_fixed(row)) {
        (all.is_terminal(row) ? data.terminal_rows : data.ending_rows)
            .push_back(static_cast<Index>(data.action.size()));
      }
      data.action.push_back(all.action[row]);
      data.reward.push_back(all.reward[row]);
      data.radius.push_back(all.radius[row]);
      copy_entries(data.target, all.target, row);
      copy_entries(data.weight, all.weight, row);
      copy_entries(data.upper, all.upper, row);
      copy_entries(data.transition_reward, all.transition_reward, row);
      data.first_entry.push_back(static_cast<Index>(data.target.size()));
    }
    data.first_row.push_back(static_cast<Index>(data.action.size()));
  }
  if (std::ranges::all_of(data.upper, &Packed::is_zero)) data.upper.clear();
  if (std::ranges::all_of(data.transition_reward, &Packed::is_zero)) data.transition_reward.clear();
  const Model made = ModelData::to_model(std::move(data), model);
  return ModelData::settled(model.radius_override() ? made.with_radius(*model.radius_override())
                                                    : made);
}

class Search {
 public:
  Search(const Model& model, Result& result, const Solve& solve)
      : model_(model),
        result_(result),
        solve_(solve),
        posed_(model, result.problem),
        worths_(model, result),
        held_(model.states(), kFree) {
    for (Index s = 0; s < model.states(); ++s) wanted_.push_back(next_tie(s, 0));
  }

  void run(double solves) {
    if (wanted_ == result_.policy.actions()) return;
    // To wait does no harm to a chance that is to be small, and its proof asks only for a tie.
    const Objective& asked = posed_.objective();
    if (asked.shows_solution() || (asked.is_lasting_chance() && posed_.sign() < 0)) {
      result_.policy = Policy::deterministic(std::move(wanted_));
      return;
    }
    std::vector<Index> order(model_.states());
    std::iota(order.begin(), order.end(), Index{0});
    std::span<Index> left(order);
    std::vector<bool> attained;
    if (holds(left, &attained)) return;
    // Where the first actions all together attain the value, they are in no other state's way.
    auto batch = static_cast<std::size_t>(
        std::stable_partition(left.begin(), left.end(), [&](Index s) { return attained[s]; }) -
        left.begin());
    for (; solves > 1; --solves) {
      for (; !left.empty() && wanted_[left[0]] == result_.policy.actions()[left[0]];
           left = left.subspan(1)) {
        held_[left[0]] = wanted_[left[0]];
        if (batch > 0) --batch;
      }
      if (left.empty()) return;
      batch = std::clamp<std::size_t>(batch, 1, left.size());
      if (holds(left.first(batch))) {
        batch *= 3;  // of which this batch is done
      } else if (batch > 1) {
        batch /= 2;
      } else {
        wanted_[left[0]] = next_tie(left[0], wanted_[left[0]] + 1);
      }
    }
  }

 private:
  /// From this action on. The policy's own is tied, and must not come before it.
  Index next_tie(Index state, Index from) {
    const Index chosen = result_.policy.actions()[state];
    if (from == chosen) return chosen;
    const Worth best = worths_.of(state, chosen).lower;
    for (Index a = from; a < chosen; ++a) {
      if (!waits_in_vain(state, a) && worths_.of(state, a).lower == best) return a;
    }
    return chosen;
  }

  /// Whether the action only stays and pays nothing, where that cannot attain the value. It would
  /// be found out anyway, but by a solve for each state.
  [[nodiscard]] bool waits_in_vain(Index state, Index action) const {
    const Objective& asked = posed_.objective();
    const Index row = posed_.data().first_row[state] + action;
    if (asked.shows_solution() || !posed_.plays(state) || !posed_.only_stays(state, row) ||
        reaches_anywhere(model_, row))
      return false;
    if (asked.must_arrive()) return infinity_at(result_, state) == 0;
    if (posed_.pays_to_stay(state, row)) return false;
    return infinity_at(result_, state) != 0 ||
           result_.value[state] != (asked.is_complement() ? 1 : 0);
  }

  /// Whether the values stand once these states too take the actions wanted. If so, the result gets
  /// such a policy, and its side of the witness.
  bool holds(std::span<const Index> states, std::vector<bool>* attained = nullptr) {
    std::vector<Index> held = held_;
    for (const Index s : states) held[s] = wanted_[s];
    Result found = solve_(held_to(model_, held), without_threshold(result_.problem));
    bool everywhere = true;
    for (Index s = 0; s < model_.states(); ++s) {
      const bool here =
          found.value[s] == result_.value[s] && infinity_at(found, s) == infinity_at(result_, s);
      everywhere = everywhere && here;
      if (attained != nullptr) attained->push_back(here);
      if (held[s] == kFree) held[s] = found.policy.actions()[s];
    }
    if (!everywhere) return false;
    Witness witness{result_.witness.lower, result_.witness.for_upper()};
    (result_.problem.minimize ? witness.upper.value() : witness.lower) =
        triple_for(found, Side::lower);
    result_.policy = Policy::deterministic(std::move(held));
    result_.witness = std::move(witness);
    return true;
  }

  const Model& model_;
  Result& result_;
  const Solve& solve_;
  PosedModel posed_;
  ActionWorths worths_;
  std::vector<Index> held_;    ///< For each state its final action, which the policy has, or kFree.
  std::vector<Index> wanted_;  ///< For each state, the first action that is not ruled out.
};

}  // namespace
}  // namespace first_ties

void take_first_ties(const Model& model, Result& result, double work,
                     const std::function<Result(const Model&, const Problem&)>& solve) {
  using namespace first_ties;
  if (result.problem.policy || greatest(result.policy.actions()) == 0) return;
  const double of_a_solve = work + 10 * kFractionWork * static_cast<double>(model.transitions());
  try {
    Deadline::in_time([&] {
      Search(model, result, solve).run(std::max(kLeastSolves, kWorkOnTies / of_a_solve));
    });
  } catch (const LimitError&) {
    // The policy that was last found stands, with its witness.
  }
}

}  // namespace rmdp
