// Makes a model from what any reader finds in a file, in any order. Records go straight into the
// arrays of the model to be, with label keys for states; finish() then resolves, orders, merges
// and checks them in place. Only a file whose rows are out of order is copied, an array at a time.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "rmdp/formats/labels.hpp"
#include "rmdp/formats/row_sum.hpp"
#include "rmdp/formats/text/text_input.hpp"
#include "rmdp/io.hpp"
#include "rmdp/model/data.hpp"

namespace rmdp {

class Assembler {
 public:
  struct Entry {
    LabelKey next = 0;
    Packed weight;  ///< Not negative, unless it is kRewardOnly.
    Packed reward;
    bool ends = false;  ///< Nothing is earned after this transition.
    /// From upper_end(), where the weight is an interval's lower end; else 0.
    Packed upper = {};
  };
  /// The weight of an entry that only gives a reward to a successor listed in another.
  static constexpr Packed kRewardOnly = Packed::decimal(-1, 0);

  struct RowHead {
    LabelKey state = 0;
    Index action = 0;  ///< From action().
    Packed reward;
    std::optional<Packed> radius;
    std::size_t line = 0;
  };

  /// Messages name `input`, and its progress tells how much room to reserve.
  Assembler(const TextInput& input, const ReadOptions& options) : input_(input), options_(options) {
    data_.support_is_stated = false;
  }

  NumberPool& numbers() { return data_.numbers; }
  [[nodiscard]] const NumberPool& numbers() const { return data_.numbers; }
  LabelKey state(std::string_view text) { return state_keys_.key(text); }
  /// With `is_name`, an action such as "3" stays a string.
  Index action(std::string_view text, bool is_name = false) {
    return action_with(action_keys_.key(text), is_name);
  }
  Index numbered_action(Index number) { return action_with(action_keys_.key(number), false); }
  /// For a reader that has counted what it will add.
  void reserve(std::size_t rows, std::size_t entries);

  /// Without one of these two, the states are those that appear.
  void declare_states(Index count) { declared_ = count; }
  void declare_state(Label label, std::size_t line);
  void set_support(Support support) {
    data_.support = support;
    data_.support_is_stated = true;
  }
  /// The file's own kind of set. ReadOptions::set comes first.
  void set_kind(SetKind kind, std::size_t line) {
    data_.set = kind;
    kind_line_ = line;
  }
  [[nodiscard]] SetKind kind() const { return options_.set.value_or(data_.set); }
  /// For each radius as it is written. finish() judges them, since the kind may come after them.
  void note_radius(Packed radius, std::string_view text, std::size_t line);
  /// See ReaderNotes::file_has_more, ReaderNotes::variables and ReaderNotes::reward_name.
  void note_more_in_file() { data_.notes.file_has_more = true; }
  void set_variables(VariableSource source) { data_.notes.variables = std::move(source); }
  void note_reward_structure(std::string name, std::size_t number) {
    data_.notes.reward_name = std::move(name);
    data_.notes.reward_number = static_cast<Index>(number);
  }
  /// Throws an InputError with this whole message, unless the rewards are unused. Then only a
  /// question about rewards does.
  void doubt_rewards(const std::string& message);
  /// For a file that has its episodes worked in already: the states in which they end, and those
  /// whose twins are the last states.
  std::vector<LabelKey>& terminal_states() { return final_states_; }
  std::vector<LabelKey>& twinned_states() { return data_.ended_in; }
  /// For the rows that have none of their own.
  void set_radius(Packed radius) { radius_ = radius; }
  /// Lets add_row take a successor twice, and move a reward that all successors share to the row.
  void add_up_repeats() { add_up_repeats_ = true; }
  /// Ends the message about a row whose sum is far from 1.
  void explain_sums(std::string text) { sum_explanation_ = std::move(text); }
  /// See ReaderNotes::state_with_lost_reward. The state is a position.
  void note_lost_reward(Index state) {
    if (!data_.notes.state_with_lost_reward) data_.notes.state_with_lost_reward = state;
  }
  /// Keeps the name of a choice that is labelled by its number. States come in order.
  void keep_choice_name(Index state, Index choice, const std::string& name);
  /// The states of this name, to which a reader adds.
  std::vector<LabelKey>& label(const std::string& name, std::size_t line);
  /// The `upper` of an entry with this interval. Refuses ends out of order, or not within 0 and 1.
  Packed upper_end(Packed lower, Packed upper, std::size_t line) const;
  /// a + b, counted against the limit on long numbers.
  Packed sum(Packed a, Packed b, std::size_t line);

  /// A reader calls either add_row or add_transition. Here a row or a successor that comes twice
  /// is an error, and a row without entries stays in its state.
  void add_row(const RowHead& head, std::span<const Entry> entries);
  /// Here repeats add up, at their mean reward, and a reward that a whole row shares becomes the
  /// row's own. The head's reward is not used, and a row's transitions must agree on its radius.
  void add_transition(const RowHead& head, const Entry& entry);

  Model finish(std::vector<std::string>& notices) &&;

 private:
  /// The upper end of an interval that holds one number.
  static constexpr Packed kAsLower = Packed::decimal(-1, 0);

  /// Whether an entry can have a positive probability.
  static bool is_possible(Packed weight, Packed upper) {
    return !weight.is_zero() || (!upper.is_zero() && upper != kAsLower);
  }

  Index action_with(LabelKey key, bool is_name) {
    const Index known = actions_.find(key);
    return known != KeyPositions::kAbsent ? known : add_action(key, is_name);
  }
  Index add_action(LabelKey key, bool is_name);
  void open_run(const RowHead& head);
  void append(const Entry& entry);
  void make_room();
  void charge(const Rational& x, std::size_t line, std::size_t copies = 1);

  void check_radii() const;
  void note_observed_rewards();
  KeyPositions states_that_appear();
  void resolve_states();
  [[nodiscard]] std::vector<bool> inert_states() const;
  void label_ended_states();
  void check_declared_endings();
  void end_episodes(std::vector<std::string>& notices);
  void fix_ending_rows();
  void order_runs();
  [[nodiscard]] bool only_names_its_state(Index run) const;
  void build_rows(std::vector<std::string>& notices);
  bool sort_plain_run(Index run);
  Packed move_plain_run(Index run, Index& out);
  Packed move_gathered(Index run, Index& out);
  void gather(Index first_run, Index last_run);
  void merge_entries(Index run);
  Entry merged_points(std::span<const Entry> repeats, Index run);
  Entry merged_interval(std::span<const Entry> repeats, Index run);
  void settle_intervals(Index run);
  Packed shared_reward();
  RowSum classify_row(std::span<const Packed> weights, Index run);
  void add_terminal_rows(std::vector<std::string>& notices);

  [[nodiscard]] std::string shown_state(Index state) const;
  [[nodiscard]] std::string shown_row(Index run) const;
  [[noreturn]] void fail(Index run, std::string_view cause) const;

  const TextInput& input_;
  ReadOptions options_;
  bool whole_rows_ = false;
  bool add_up_repeats_ = false;
  std::string sum_explanation_;
  std::optional<Index> declared_;
  Packed radius_;
  Packed noted_radius_;
  struct WrittenRadius {
    Rational value;
    std::string text;
    std::size_t line = 0;
  };
  std::optional<WrittenRadius> first_negative_;
  std::optional<WrittenRadius> first_above_one_;
  std::size_t kind_line_ = 0;
  LabelKeys state_keys_;
  LabelKeys action_keys_;
  KeyPositions listed_;
  KeyPositions actions_;
  std::unordered_map<std::string, Index> choice_texts_;

  /// Until build_rows, its rows are runs: stretches of the file with one state and action.
  ModelData data_;
  std::map<std::string, std::size_t> label_lines_;
  bool has_interval_ = false;  ///< The file wrote one in the row being tidied.
  std::vector<Index> run_state_;
  std::vector<Index> run_line_;
  std::vector<Index> endings_;           ///< The entries that end an episode.
  std::vector<Index> final_states_;      ///< The file's own states in which one ends.
  std::vector<Entry> entries_;           ///< Of the row being tidied.
  std::vector<Packed> dropped_rewards_;  ///< Of its entries that cannot happen.
  Index states_ = 0;
};

}  // namespace rmdp
