// The rows of a bounding model. bounding_model.hpp has the idea.
#pragma once

#include <vector>

#include "rmdp/learn/bounding_model.hpp"
#include "rmdp/model/data.hpp"

namespace rmdp {

/// Writes a model's states in order: first those of the caller, then the ways, and then the hubs.
/// The caller's first states are `copies` copies of the true ones.
class BoundingRows {
 public:
  BoundingRows(const Model& model, End end, bool doubt_is_natures, Index copies, Index own_states);

  /// A row that stands for this true one, and lands in this copy of the states.
  void add_pair(Index row, const PlausibleRows& plausible, Index copy);
  /// A row that leads to the states from `first` on, with these probabilities.
  void add_mix(Index first, const std::vector<Policy::Choice>& mix);
  void end_state();

  Model finish() &&;

 private:
  struct Move {
    Index target = 0;
    Mass lower = 0;
    Mass upper = 0;
    Packed reward = {};
  };
  /// What a pair's steps pay, each toward the bound.
  struct Pays {
    Packed row = {};
    std::vector<Packed> seen = {};  ///< Empty if all are 0.
    Packed any_seen = {};
    Packed anywhere = {};

    [[nodiscard]] Packed of(std::size_t i) const { return seen.empty() ? Packed() : seen[i]; }
  };
  /// It leads to the hub_targets_ up to `end`, from the previous hub's.
  struct Hub {
    bool is_natures = false;
    std::size_t end = 0;
  };

  Pays pays_of(Index row, const PlausibleRows& plausible, bool are_averaged);
  Mass mass_of(Packed radius);
  void fill_intervals(const PlausibleRows& plausible, const Pays& pays, Mass radius);
  void fill_centre(const PlausibleRows& plausible, const Pays& pays, Mass removed);
  void let_nature_jump(Mass radius);

  [[nodiscard]] Index way(Index state) const { return first_way_ + copy_ * states_ + state; }
  Index hub_of_seen(const PlausibleRows& plausible);
  Index hub_of_all(bool is_natures);
  Index end_hub(bool is_natures);

  void write_row(Packed reward, Packed radius = {});
  void write_entry(Index target, Packed weight, Packed upper = {}, Packed reward = {});
  void end_row(Packed reward = {}, Packed radius = {});
  void write_hub(bool is_natures, std::span<const Index> targets);

  const Model& model_;
  const ModelData& known_;
  End end_;
  bool doubt_is_natures_;
  /// Whether rows are balls of the model's kind. If not, they are intervals.
  bool keeps_balls_;
  Index states_;
  Index first_way_;
  Index first_hub_;
  Index copy_ = 0;

  ModelData data_;
  std::optional<Packed> forced_radius_;
  std::pair<Packed, Mass> last_radius_;
  std::vector<Move> moves_;
  std::vector<Hub> hubs_;
  std::vector<Index> hub_targets_;
  std::map<std::pair<Index, bool>, Index> hubs_of_all_;  ///< By copy and owner.
};

}  // namespace rmdp
