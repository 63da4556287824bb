// Proved bounds on what each action is worth. A backup keeps the order of vectors, so the backups
// at each state's two bounds enclose the backup at the truth. All is in the sign of an Mdp.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "rmdp/bellman/mdp.hpp"
#include "rmdp/bellman/potential.hpp"

namespace rmdp {

/// The level goes first. It is a gain, or the sign of an infinite total, whose value is then 0.
struct Worth {
  Rational level = 0;
  Rational value = 0;

  bool operator==(const Worth&) const = default;
  bool operator<(const Worth& other) const {
    return level != other.level ? level < other.level : value < other.value;
  }
};

/// It keeps references to its arguments.
class ActionWorths {
 public:
  struct Ends {
    Worth lower;
    Worth upper;
  };

  /// A horizon is solved again with one step less, within this time limit.
  ActionWorths(const Model& model, const Result& result,
               std::optional<double> time_limit = std::nullopt);
  ActionWorths(const ActionWorths&) = delete;
  ActionWorths& operator=(const ActionWorths&) = delete;
  ~ActionWorths();

  /// The ends are equal if sequel() is exact. For an average they serve only to compare actions.
  Ends of(Index state, Index action);
  /// The result for what follows the first step.
  [[nodiscard]] const Result& sequel() const { return shorter_ ? *shorter_ : result_; }

 private:
  struct ExactSteps;

  [[nodiscard]] bool is_exact() const { return sequel().arithmetic == Arithmetic::exact; }
  void take_values();
  void take_gains();
  void take_infinities();
  template <class T>
  bool round_steps();
  [[nodiscard]] bool meets_infinity(Index row) const;
  Worth exactly(Side side, Index state, Index row);

  const Model& model_;
  const Result& result_;
  PosedModel posed_;
  std::optional<Result> shorter_;
  bool pays_;
  Rational floor_;         ///< The least size of an entry.
  int only_infinity_ = 0;  ///< The sign of all the infinite totals, if they have just one.
  /// Lower and upper; if exact, only the first. The gains are levels.
  std::array<Potential<Rational>, 2> bounds_;
  /// For each row of an inexact result, unless it meets an infinity.
  std::array<std::vector<Rational>, 2> rounded_;
  std::unique_ptr<ExactSteps> exact_;  ///< Made when it is first needed.
};

/// The question under which an Mdp has all the model's rows as they are, with the aims of
/// `problem`. Its rewards are 0 unless it `pays`.
Problem with_every_row(const Problem& problem, bool pays);

/// The witness's triple for this side, with a whole bias, and a gain only where it is a level.
Potential<Rational> witnessed_triple(const Result& result, Side side);

/// The witness's own triple for this side.
const Witness::Triple& triple_for(const Result& result, Side side);

}  // namespace rmdp
