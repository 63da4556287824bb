// A whole model at once, from arrays in memory. They mean what those of a .npz file do, which
// docs/reference/formats.md describes.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "rmdp/io.hpp"
#include "rmdp/model.hpp"

namespace rmdp {

/// A view of the caller's numbers. A float is read as the shortest decimal that rounds to it, so
/// 0.1 is 1/10. A text is one for parse_number, or "-inf".
struct Array {
  using Entries =
      std::variant<std::span<const double>, std::span<const float>, std::span<const std::int64_t>,
                   std::span<const bool>, std::span<const Rational>, std::span<const std::string>>;

  /// Empty for one number.
  std::vector<std::size_t> shape = {};
  /// In C order, where the last index varies fastest.
  Entries entries = {};
  /// Of a sparse array: each entry's position in that order. They may come in any order, and all
  /// other entries are 0.
  std::optional<std::span<const std::int64_t>> positions = std::nullopt;
  /// What messages call it. By default, the name of its field.
  std::string name = {};
};

struct Arrays {
  /// It may be left out beside `lower` and `upper`, and must otherwise lie between them.
  std::optional<Array> transitions = std::nullopt;
  /// One number, (states), (states, actions), or shaped as the transitions. An action whose reward
  /// is −∞ is one that its state lacks.
  Array rewards = {};
  /// It is needed where neither the shape nor the content tells.
  std::optional<Layout> layout = std::nullopt;
  /// One number, (states) or (states, actions).
  std::optional<Array> radius = std::nullopt;
  /// The ends of each transition's interval. Only a row whose ends are all equal may have a radius.
  std::optional<Array> lower = std::nullopt;
  std::optional<Array> upper = std::nullopt;
  /// Where episodes end. It is shaped as the rewards may be, or lists the terminal states.
  std::optional<Array> terminated = std::nullopt;
  /// With these, the transitions are (pairs, states), and these say which pair each row is.
  std::optional<Array> s_indices = std::nullopt;
  std::optional<Array> a_indices = std::nullopt;
  StateLabels labels = {};
  /// Every array that is shaped as the transitions is sparse and lists the same positions. Each is
  /// an outcome, like a line of a table, so a position may repeat.
  bool lists_outcomes = false;
  /// These two are as in ReadOptions.
  bool strict = false;
  std::optional<SetKind> set = std::nullopt;
};

/// Actions are labelled with their index in the arrays. Appends to `notices` what the user should
/// be told. Throws InputError.
Model model_from_arrays(const Arrays& arrays, std::vector<std::string>* notices = nullptr);

}  // namespace rmdp
