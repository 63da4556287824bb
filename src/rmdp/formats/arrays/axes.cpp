#include "rmdp/formats/arrays/axes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "rmdp/formats/labels.hpp"
#include "rmdp/support/limits.hpp"

namespace rmdp {
namespace axes {
namespace {

struct Order {
  Layout layout;
  std::string_view flag;
  std::string_view words;
  std::size_t action_axis;

  [[nodiscard]] std::size_t states_in(const Shape& shape) const {
    return shape[action_axis == 0 ? 1 : 0];
  }
  [[nodiscard]] bool fits(const Shape& shape) const {
    return states_in(shape) == shape[action_axis == 2 ? 1 : 2];
  }
};

constexpr std::array<Order, 3> kOrders = {{{Layout::ass, "ass", "(actions, states, states)", 0},
                                           {Layout::sas, "sas", "(states, actions, states)", 1},
                                           {Layout::ssa, "ssa", "(states, states, actions)", 2}}};

const Order& order_of(Layout layout) { return *std::ranges::find(kOrders, layout, &Order::layout); }

bool is_square(const Shape& shape) { return shape[0] > 1 && shape == Shape(3, shape[0]); }

/// Each entry, as an integer below `bound`.
std::vector<Index> indices_in(ArrayReader& array, std::size_t count, std::size_t bound) {
  if (array.shape() != Shape{count}) {
    array.fail(fmt::format("the shape is {}, and the transitions have {} rows",
                           shown_shape(array.shape()), count));
  }
  std::vector<Index> indices(count);
  while (array.next_nonzero()) {
    const std::int64_t index = spelt_integer(array.entry()).value_or(-1);
    if (index < 0 || static_cast<std::size_t>(index) >= bound) {
      array.fail(fmt::format("the entry [{}] is {}, not a whole number from 0 to {}",
                             array.position(), array.entry(), bound - 1));
    }
    indices[array.position()] = static_cast<Index>(index);
  }
  return indices;
}

}  // namespace
}  // namespace axes

Axes::Axes(const ModelArrays& arrays, std::optional<Layout> asked)
    : shape_(arrays.transitions.shape()) {
  const ArrayReader& p = arrays.transitions;
  const bool listed = arrays.pair_states != nullptr;
  if (p.size() > 0 && shape_.size() == 3 && !listed) {
    settle_layout(arrays, asked);
    rows_ = states_ * actions_;
    return;
  }
  if (p.size() == 0 || shape_.size() != 2 || (!listed && shape_[0] != shape_[1])) {
    p.fail(fmt::format("the shape is {}; it must be {}", shown_shape(shape_),
                       listed ? "(pairs, states), to go with 's_indices' and 'a_indices'"
                              : "(actions, states, states) in some order, (states, states) for a "
                                "chain, or (pairs, states) beside 's_indices' and 'a_indices'"));
  }
  if (asked) p.fail("--layout goes only with an array of three axes");
  rows_ = shape_[0];
  states_ = shape_[1];
}

std::optional<Layout> only_layout(const Shape& shape) {
  if (shape.size() != 3 || axes::is_square(shape)) return std::nullopt;
  for (const axes::Order& order : axes::kOrders) {
    if (order.fits(shape)) return order.layout;
  }
  return std::nullopt;
}

std::string_view name_of(Layout layout) { return axes::order_of(layout).flag; }

void Axes::settle_layout(const ModelArrays& arrays, std::optional<Layout> asked) {
  using namespace axes;
  std::optional<Layout> layout = asked ? asked : only_layout(shape_);
  if (!layout && is_square(shape_)) {
    if (!arrays.usual_layout)
      throw SquareShape(fmt::format("{}: the shape {}", arrays.name, shown_shape(shape_)));
    layout = arrays.usual_layout;
  }
  const Order& order = order_of(layout.value_or(Layout::ass));
  if (!order.fits(shape_)) {
    arrays.transitions.fail(
        fmt::format("the shape is {}, not {}", shown_shape(shape_),
                    asked ? fmt::format("{} as --layout {} says", order.words, order.flag)
                          : "(actions, states, states) in any order"));
  }
  layout_ = order.layout;
  states_ = order.states_in(shape_);
  actions_ = shape_[order.action_axis];
}

Model in_the_one_layout(std::optional<Layout> asked, std::vector<std::string>& notices,
                        const LayoutReader& read) try {
  return read(asked, notices);
} catch (const SquareShape& square) {
  std::optional<Model> found;
  std::vector<std::string> told;
  std::string first_fault;
  std::vector<std::string> choices;
  bool differ = false;
  for (const axes::Order& order : axes::kOrders) {
    try {
      std::vector<std::string> own;
      const Model model = read(order.layout, own);
      choices.push_back(fmt::format("--layout {} for {}", order.flag, order.words));
      differ = differ || (found && to_json(*found) != to_json(model));
      if (!found) std::tie(found, told) = std::pair(model, std::move(own));
    } catch (const InputError& error) {
      if (first_fault.empty()) first_fault = error.what();
    }
  }
  if (!found) throw InputError(first_fault + "; no other order of the axes fits either");
  if (differ) {
    throw InputError(fmt::format("{} allows orders of the axes that give different models; give {}",
                                 square.what(), fmt::join(choices, ", or ")));
  }
  notices.insert(notices.end(), told.begin(), told.end());
  return *found;
}

void Axes::read_pairs(const ModelArrays& arrays) {
  if (arrays.pair_states == nullptr) return;
  const std::vector<Index> states = axes::indices_in(*arrays.pair_states, rows_, states_);
  const std::vector<Index> actions =
      axes::indices_in(*arrays.pair_actions, rows_, limits::kTransitions);
  std::vector<std::pair<Index, Index>> sorted;
  sorted.reserve(rows_);
  for (std::size_t row = 0; row < rows_; ++row) {
    pairs_.push_back({states[row], actions[row]});
    sorted.emplace_back(states[row], actions[row]);
  }
  std::ranges::sort(sorted);
  if (const auto twice = std::ranges::adjacent_find(sorted); twice != sorted.end()) {
    arrays.pair_actions->fail(
        fmt::format("state {} has action {} twice", twice->first, twice->second));
  }
}

Axes::Pair Axes::pair(std::size_t row) const {
  if (!pairs_.empty()) return pairs_[row];
  const auto index = [](std::size_t i) { return static_cast<Index>(i); };
  if (layout_ == Layout::sas) return {index(row / actions_), index(row % actions_)};
  return {index(row % states_), index(row / states_)};
}

std::vector<std::size_t> Axes::rows_by_state() const {
  std::vector<std::size_t> next(states_ + 1);
  for (std::size_t row = 0; row < rows_; ++row) ++next[pair(row).state + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<std::size_t> order(rows_);
  for (std::size_t row = 0; row < rows_; ++row) order[next[pair(row).state]++] = row;
  return order;
}

std::size_t Axes::cell(std::size_t position) const {
  if (rows_are_whole()) return position;
  return position % actions_ * states_ * states_ + position / actions_;
}

Axes::Grain Axes::grain_of(const ArrayReader& array, Grain finest) const {
  const Shape& shape = array.shape();
  const Shape of_pairs = pairs_.empty() ? Shape{states_, actions_} : Shape{rows_};
  if (shape == of_pairs) return Grain::pair;
  if (shape == shape_ && finest == Grain::transition) return finest;
  if (shape == Shape{states_}) return Grain::state;
  if (shape.empty()) return Grain::whole;
  const std::string finer =
      finest == Grain::pair ? fmt::format(" or {}", shown_shape(of_pairs))
                            : fmt::format(", {} or {}", shown_shape(of_pairs), shown_shape(shape_));
  array.fail(fmt::format(
      "the shape is {}; with {} states and {} it must be {}{}{}", shown_shape(shape), states_,
      pairs_.empty() ? fmt::format("{} actions", actions_) : fmt::format("{} pairs", rows_),
      shown_shape({states_}), finer, shape == Shape{actions_, states_} ? "; transpose it" : ""));
}

std::size_t Axes::position_of(std::size_t row, Grain grain) const {
  if (grain == Grain::whole) return 0;
  const auto [state, action] = pair(row);
  if (grain == Grain::state) return state;
  return pairs_.empty() ? state * actions_ + action : row;
}

}  // namespace rmdp
