// Where each entry of a transition array belongs. Its rows, one for each state-action pair, are
// numbered in the order in which the array has them.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "rmdp/error.hpp"
#include "rmdp/formats/arrays/array_model.hpp"

namespace rmdp {

/// There are as many actions as states, and no layout was given.
class SquareShape : public InputError {
 public:
  using InputError::InputError;
};

/// Empty if no order of three axes fits the shape, or several do and it matters which.
std::optional<Layout> only_layout(const Shape& shape);
/// Such as "sas".
std::string_view name_of(Layout layout);

/// Reads the arrays from their start, and adds to the notices.
using LayoutReader = std::function<Model(std::optional<Layout>, std::vector<std::string>&)>;

/// A square shape is read in every layout, and refused if two of them give different models.
Model in_the_one_layout(std::optional<Layout> asked, std::vector<std::string>& notices,
                        const LayoutReader& read);

class Axes {
 public:
  struct Pair {
    Index state = 0;
    Index action = 0;
  };
  /// How many entries another array has for the model's.
  enum class Grain { whole, state, pair, transition };

  /// Settles the layout. Refuses a shape that has none, and one that has all as a SquareShape.
  Axes(const ModelArrays& arrays, std::optional<Layout> asked);

  /// Call it next, once rows() is known to be within the limits.
  void read_pairs(const ModelArrays& arrays);

  [[nodiscard]] std::size_t states() const { return states_; }
  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] Pair pair(std::size_t row) const;
  /// Every row, in the order of the states and then in its own.
  [[nodiscard]] std::vector<std::size_t> rows_by_state() const;
  /// row × states + successor, for a position in the array.
  [[nodiscard]] std::size_t cell(std::size_t position) const;
  /// Whether the array's positions are its cells.
  [[nodiscard]] bool rows_are_whole() const { return layout_ != Layout::ssa; }

  /// Refuses a shape that fits no grain up to `finest`, which is `pair` or `transition`.
  [[nodiscard]] Grain grain_of(const ArrayReader& array, Grain finest = Grain::transition) const;
  /// The position of a row's entry in an array of this grain, which is not `transition`.
  [[nodiscard]] std::size_t position_of(std::size_t row, Grain grain) const;

 private:
  void settle_layout(const ModelArrays& arrays, std::optional<Layout> asked);

  Shape shape_;
  Layout layout_ = Layout::ass;
  std::size_t states_ = 0;
  std::size_t actions_ = 1;
  std::size_t rows_ = 0;
  std::vector<Pair> pairs_;  ///< If the rows are listed.
};

}  // namespace rmdp
