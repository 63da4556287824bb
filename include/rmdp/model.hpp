// A robust MDP with exact numbers, and policies for it.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "rmdp/number.hpp"

namespace rmdp {

/// The position of a state in its model, or of an action among its state's actions.
using Index = std::uint32_t;

/// What a file calls a state or an action.
using Label = std::variant<std::int64_t, std::string>;

std::string to_string(const Label& label);

/// Named sets of states, each ascending. Model checkers call the initial states "init".
using StateLabels = std::map<std::string, std::vector<Index>>;

/// Where nature may put mass: on any state, or on a row's successors of positive probability.
enum class Support { full, nominal };

/// What a radius σ measures. Given a row's probabilities q, nature picks any p with:
enum class SetKind {
  tv,    ///< Σ |p − q| / 2 ≤ σ, for σ up to 1.
  kl,    ///< Σ p log(p / q) ≤ σ. It keeps to the row's successors, whatever the support.
  chi2,  ///< Σ (p − q)² / q ≤ σ. Likewise.
  contamination,  ///< p = (1 − σ) q + σ u, for σ up to 1 and any distribution u within the support.
};

/// "tv", "kl", "chi2" or "contamination".
std::string to_string(SetKind kind);

/// The least and the greatest probability that nature may give a successor.
struct Bounds {
  Rational lower = 0;
  Rational upper = 0;
};

struct Transition {
  Index next = 0;
  Rational probability = 0;
  Rational reward = 0;  ///< Paid on top of the row's reward.
  /// Where this is given, ModelBuilder does not read `probability`.
  std::optional<Bounds> interval = std::nullopt;
};

/// One state-action pair. Nature may move the row by `radius`, as the model's SetKind measures it.
/// A row with an interval has radius 0, and nature picks any distribution within its intervals.
struct Row {
  Rational reward = 0;
  std::vector<Transition> transitions = {};
  Rational radius = 0;
};

struct ModelData;
struct ShrinkTrace;

/// Immutable, and cheap to copy. Every state has at least one action.
class Model {
 public:
  [[nodiscard]] Index states() const;
  [[nodiscard]] Index actions(Index state) const;
  /// The number of state-action pairs.
  [[nodiscard]] std::size_t pairs() const;
  [[nodiscard]] std::size_t transitions() const;
  [[nodiscard]] Label state_label(Index state) const;
  [[nodiscard]] const Label& action_label(Index state, Index action) const;
  /// Successors are distinct and ascending; their probabilities are positive and sum to 1. In a row
  /// with intervals every successor has one. The probabilities then lie equally far along each
  /// interval, and may be 0.
  [[nodiscard]] Row row(Index state, Index action) const;
  /// It is nominal for KL and χ².
  [[nodiscard]] Support support() const;
  [[nodiscard]] SetKind set() const;
  [[nodiscard]] Rational largest_radius() const;
  [[nodiscard]] bool has_intervals() const;
  [[nodiscard]] const StateLabels& labels() const;
  /// The states in which an episode ends though they would go on. The model's last states are their
  /// twins, in this order, and belong in any set that they are in.
  [[nodiscard]] const std::vector<Index>& twinned_states() const;
  /// The discount that the model's file names. It is never used: a solve for the long-run average
  /// is refused while the model has one, so ask for it, or drop it with with_discount.
  [[nodiscard]] const std::optional<Rational>& discount() const { return discount_; }

  /// Throws InputError unless it is empty, or above 0 and at most 1.
  [[nodiscard]] Model with_discount(std::optional<Rational> discount) const;
  /// The same model with this radius on every row. Radius 0 gives the nominal model, but keeps any
  /// intervals. Throws InputError for a positive radius on a model with intervals, or one that is
  /// out of its set's range.
  [[nodiscard]] Model with_radius(const Rational& radius) const;
  /// Likewise with a radius for each state-action pair, by state and then by action.
  [[nodiscard]] Model with_radii(const std::vector<Rational>& radii) const;
  [[nodiscard]] Model with_support(Support support) const;
  /// The radii then measure this. Throws InputError if one is out of its range, or the model has
  /// intervals and this is not total variation.
  [[nodiscard]] Model with_set(SetKind set) const;
  /// Each positive probability p becomes the interval from p − width to p + width, within 0 and 1.
  /// Throws InputError if the model has a positive radius or an interval. A result records the
  /// width, so it is checked against the model as it was before.
  [[nodiscard]] Model widened(const Rational& width) const;
  /// The argument of with_radius, if this model came from it.
  [[nodiscard]] const std::optional<Rational>& radius_override() const { return radius_; }
  /// The argument of with_support, if this model came from it.
  [[nodiscard]] const std::optional<Support>& support_override() const { return support_; }
  /// The argument of with_set, if this model came from it.
  [[nodiscard]] const std::optional<SetKind>& set_override() const { return set_; }

 private:
  friend struct ModelData;
  friend struct ShrinkTrace;
  explicit Model(std::shared_ptr<const ModelData> data) : data_(std::move(data)) {}

  std::shared_ptr<const ModelData> data_;
  std::shared_ptr<const ShrinkTrace> trace_;
  std::optional<Rational> radius_;
  std::optional<Support> support_;
  std::optional<SetKind> set_;
  std::optional<Rational> discount_;
  bool is_settled_ = false;
};

/// Builds a model with full support. Every method throws InputError for what no model can hold.
class ModelBuilder {
 public:
  explicit ModelBuilder(Index states, SetKind set = SetKind::tv);
  explicit ModelBuilder(std::vector<Label> states, SetKind set = SetKind::tv);

  /// Gives `state` its next action, by default labelled with its position. The probabilities must
  /// sum to 1, or the intervals hold some that do. Repeated successors are merged, and those of
  /// probability 0 dropped.
  ModelBuilder& add(Index state, Row row, std::optional<Label> action = std::nullopt);

  /// Adds these states to the set of this name.
  ModelBuilder& label(const std::string& name, const std::vector<Index>& states);

  [[nodiscard]] Model build() const;

 private:
  std::vector<Label> labels_;
  std::vector<std::vector<std::pair<Label, Row>>> rows_;
  StateLabels sets_;
  SetKind kind_;
  std::optional<Index> lost_reward_;
};

/// A policy. Actions are positions among a state's actions, not labels. Under a horizon it may
/// depend on the step: it is then its first step's choices, and the changes that follow.
class Policy {
 public:
  struct Choice {
    Index action = 0;
    Rational probability = 0;
    bool operator==(const Choice&) const = default;
  };

  /// From this step on, the state takes this action; or the mix, if that is not empty.
  struct Change {
    Index step = 0;
    Index state = 0;
    Index action = 0;
    std::vector<Choice> mix = {};
    bool operator==(const Change&) const = default;
  };

  Policy() = default;
  static Policy deterministic(std::vector<Index> actions);
  /// Each state's probabilities must sum to 1. Choices of probability 0 are dropped.
  static Policy randomised(std::vector<std::vector<Choice>> choices);
  /// One policy for each step, from step 0.
  static Policy by_step(const std::vector<Policy>& steps);
  /// Its first step's choices, and then these changes. Their steps must be positive.
  [[nodiscard]] Policy with_changes(std::vector<Change> changes) const;

  /// By step, and then by state. Empty for a stationary policy.
  [[nodiscard]] const std::vector<Change>& changes() const { return changes_; }
  /// The stationary policy that makes this step's choices.
  [[nodiscard]] Policy at_step(Index step) const;

  // The rest is about the first step.
  [[nodiscard]] Index states() const { return static_cast<Index>(actions_.size()); }
  [[nodiscard]] bool is_deterministic() const { return choices_.empty(); }
  /// Each state's action; for a randomised policy, its first of positive probability.
  [[nodiscard]] const std::vector<Index>& actions() const { return actions_; }
  /// The actions of positive probability, ascending.
  [[nodiscard]] std::vector<Choice> choices(Index state) const;

  bool operator==(const Policy&) const = default;

 private:
  std::vector<Index> actions_;
  std::vector<std::vector<Choice>> choices_;
  std::vector<Change> changes_;
};

}  // namespace rmdp
