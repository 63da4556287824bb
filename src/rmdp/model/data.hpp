// How a model is stored: flat arrays, with the rows of a state and the entries of a row adjacent.
#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "rmdp/model.hpp"
#include "rmdp/model/reader_notes.hpp"
#include "rmdp/numbers/packed.hpp"

namespace rmdp {

/// Whether its ball has no corners. Its values are then irrational.
inline bool is_curved(SetKind kind) { return kind == SetKind::kl || kind == SetKind::chi2; }

/// Why no set of this kind has this radius, which `text` spells; empty if one has.
std::string radius_fault(SetKind kind, const Rational& radius, std::string_view text);

/// Whoever fills this in guarantees: every state has a row; every row has an entry; a row's
/// targets are ascending and distinct; weights are positive; radii lie in their set's range. A row
/// of intervals has radius 0, holds a distribution, and has an interval whose ends differ.
struct ModelData {
  NumberPool numbers;
  Support support = Support::full;  ///< Model::support_override comes first.
  SetKind set = SetKind::tv;        ///< Model::set_override comes first.
  bool support_is_stated = true;    ///< False where it is only a reader's default.

  std::vector<Label> state_labels;     ///< Empty if the states are 0, 1, 2, ….
  std::vector<Index> first_row = {0};  ///< For each state, and one past the end.

  std::vector<Label> action_labels;      ///< The distinct ones.
  std::vector<Index> action;             ///< For each row, a position in action_labels.
  std::vector<Packed> reward;            ///< For each row.
  std::vector<Packed> radius;            ///< For each row. Model::radius_override comes first.
  std::vector<Index> first_entry = {0};  ///< For each row, and one past the end.

  std::vector<Index> target;
  /// A probability is its weight over the sum of the row's weights, so counts serve as they are.
  /// In a row of intervals it is the lower end, which may be 0.
  std::vector<Packed> weight;
  /// For each entry: the upper end in a row of intervals, and else 0. Empty if there is no such
  /// row.
  std::vector<Packed> upper;
  std::vector<Packed> transition_reward;  ///< For each entry; empty if all are 0.

  StateLabels labels;
  /// The argument of Model::widened, if the model came from it.
  std::optional<Rational> widening;
  /// Whether `radius` came from Model::with_radii.
  bool radii_are_replaced = false;

  /// Ascending: the rows that stand in for states without actions. Each is a self-loop with reward
  /// 0 and radius 0, which no override changes.
  std::vector<Index> terminal_rows;
  /// Ascending: the rows of the states in which episodes end. They too keep the radius 0.
  std::vector<Index> ending_rows;
  /// The last states stand for "the episode has ended in this state", for each of these.
  std::vector<Index> ended_in;

  ReaderNotes notes;

  /// Throws InputError unless they were read whole.
  void require_rewards() const;
  [[nodiscard]] bool has_intervals(Index row) const {
    return !upper.empty() && !upper[first_entry[row]].is_zero();
  }
  /// The row's part of an array that has an item for each entry.
  template <class T>
  [[nodiscard]] std::span<const T> of_row(const std::vector<T>& array, Index row) const {
    return std::span(array).subspan(first_entry[row], first_entry[row + 1] - first_entry[row]);
  }
  /// That of the row's transition to this state, or 0 if the row does not list it.
  [[nodiscard]] Packed transition_reward_to(Index row, Index next) const;
  /// The same plus the row's own reward.
  [[nodiscard]] Rational reward_of_step(Index row, Index next) const;
  [[nodiscard]] bool is_terminal(Index row) const {
    return std::binary_search(terminal_rows.begin(), terminal_rows.end(), row);
  }
  /// Whether the row's radius is 0, whatever the override.
  [[nodiscard]] bool is_fixed(Index row) const {
    return is_terminal(row) || std::binary_search(ending_rows.begin(), ending_rows.end(), row);
  }
  /// The states that the file has, which come before those that were added for endings.
  [[nodiscard]] Index own_states() const {
    return static_cast<Index>(first_row.size() - 1 - ended_in.size());
  }
  [[nodiscard]] Index state_of(Index row) const {
    return static_cast<Index>(std::ranges::upper_bound(first_row, row) - first_row.begin() - 1);
  }
  [[nodiscard]] bool has_actions(Index state) const { return !is_terminal(first_row[state]); }
  /// A row's radius, given the model's override and a way to unpack the stored one.
  template <class T, class Unpack>
  [[nodiscard]] T radius_of(Index row, const std::optional<T>& forced, Unpack unpack) const {
    return forced && !is_fixed(row) ? *forced : unpack(radius[row]);
  }

  /// Puts each label's states in order, without repeats.
  static Model to_model(ModelData&& data);
  /// The same, with the support and the kind of set that are in force in `model`.
  static Model to_model(ModelData&& data, const Model& model);
  /// The model with other data, and all its overrides.
  static Model with_data(Model model, ModelData&& data) {
    model.data_ = std::make_shared<const ModelData>(std::move(data));
    return model;
  }
  static const ModelData& of(const Model& model) { return *model.data_; }
  /// By the file or by the caller.
  static bool states_support(const Model& model) {
    return of(model).support_is_stated || model.support_override() || is_curved(model.set());
  }
  /// Whether the model is known to have one reading; see solve/readings.hpp.
  static bool is_settled(const Model& model) { return model.is_settled_; }
  static Model settled(Model model) {
    model.is_settled_ = true;
    return model;
  }
};

}  // namespace rmdp
