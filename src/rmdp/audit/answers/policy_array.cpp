// A policy from an array of several axes. Under a horizon, programs order the steps and the states
// in either way, and one step's chances may have the same shape. So every reading is tried, and
// only one may fit.
#include <fmt/format.h>

#include "rmdp/audit/answers/raw_answer.hpp"
#include "rmdp/audit/q_values.hpp"
#include "rmdp/error.hpp"
#include "rmdp/formats/row_sum.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::auditing {
namespace policy_array {
namespace {

class Reader {
 public:
  Reader(const WholeArray& array, const std::vector<Index>& order, const std::string& name,
         const Reading& reading)
      : array_(array), order_(order), name_(name), reading_(reading), model_(reading.model) {}

  Policy run() {
    if (array_.shape.size() == 3 || !may_go_by_step(array_.shape, reading_)) return of_chances();
    const std::optional<Policy> by_rows = of_actions(0);
    const std::optional<Policy> by_columns = of_actions(1);
    const bool has_chances = rows_are_chances();
    if (by_rows && by_columns && *by_rows != *by_columns)
      refuse("its rows may be the steps or the states");
    if (has_chances && (by_rows || by_columns))
      refuse("its rows may hold actions by step, or the chances of the actions");
    if (!by_rows && !by_columns && !has_chances) throw InputError(name_ + ": " + fault_);
    return by_rows ? *by_rows : by_columns ? *by_columns : of_chances();
  }

 private:
  [[noreturn]] void refuse(std::string_view doubt) const {
    throw InputError(fmt::format(
        "{}: the policy has shape {}, so {}; give a table with the columns step, state and action",
        name_, shown_shape(array_.shape), doubt));
  }

  [[nodiscard]] Index state_at(std::size_t position, std::size_t size) const {
    if (order_.empty()) return static_cast<Index>(position);
    if (order_.size() != size) throw InputError(name_ + ": " + unlike_states(size, order_.size()));
    return order_[position];
  }

  [[nodiscard]] std::optional<Rational> number_at(std::size_t at) const {
    const std::optional<Entry> entry = entry_spelt(array_.entries[at]);
    const Rational* const number = entry ? std::get_if<Rational>(&*entry) : nullptr;
    return number != nullptr ? std::optional(*number) : std::nullopt;
  }

  /// With the steps along this axis. Empty if that does not fit.
  std::optional<Policy> of_actions(std::size_t axis) {
    const std::size_t steps = array_.shape[axis];
    const std::size_t states = array_.shape[1 - axis];
    if (steps != reading_.horizon || !counts_states(states, model_)) return std::nullopt;
    std::vector<Policy> each;
    for (std::size_t step = 0; step < steps; ++step) {
      std::vector<Index> actions(model_.states());
      for (std::size_t i = 0; i < states; ++i) {
        const Index s = state_at(i, states);
        if (!ModelData::of(model_).has_actions(s)) continue;
        const std::string& label = array_.entries[axis == 0 ? step * states + i : i * steps + step];
        const std::optional<Index> action = find_action(model_, s, label);
        if (!action) {
          fault_ = fmt::format("at step {}, {}", step, no_such_action(model_, s, label));
          return std::nullopt;
        }
        actions[s] = *action;
      }
      each.push_back(Policy::deterministic(std::move(actions)));
    }
    return Policy::by_step(each);
  }

  [[nodiscard]] bool rows_are_chances() const {
    const std::size_t rows = array_.shape[0];
    const std::size_t columns = array_.shape[1];
    if (!counts_states(rows, model_) || columns < 2) return false;
    for (std::size_t row = 0; row < rows; ++row) {
      const Index s = state_at(row, rows);
      if (columns < model_.actions(s)) return false;
      Rational sum = 0;
      for (std::size_t a = 0; a < columns; ++a) {
        const std::optional<Rational> chance = number_at(row * columns + a);
        if (!chance || *chance < 0 ||
            (*chance > 0 && a >= ModelData::of(model_).action_labels.size()))
          return false;
        sum += *chance;
      }
      if (classify_sum(sum) == RowSum::far && (sum != 0 || model_.actions(s) > 1)) return false;
    }
    return true;
  }

  /// The last two axes are the states and the actions.
  [[nodiscard]] Policy of_chances() const {
    const std::size_t columns = array_.shape.back();
    const std::size_t states = array_.shape[array_.shape.size() - 2];
    const std::vector<std::string> labels = column_labels(model_, columns);
    if (labels.empty()) {
      throw InputError(fmt::format("{}: the policy has {} and the model has {}", name_,
                                   counted(columns, "column"),
                                   counted(distinct_actions(model_).size(), "action")));
    }
    MixSums sums(reading_.strict ? nullptr : &reading_.notices);
    std::vector<Policy> each;
    for (std::size_t first = 0; first < array_.entries.size(); first += states * columns) {
      const std::string place =
          array_.shape.size() == 2 ? name_ : fmt::format("{}: at step {}", name_, each.size());
      std::vector<std::vector<Policy::Choice>> mixes(model_.states());
      for (std::size_t at = 0; at < states * columns; ++at) {
        const Index s = state_at(at / columns, states);
        const std::string& label = labels[at % columns];
        const std::optional<Rational> chance = number_at(first + at);
        if (!chance) {
          throw InputError(fmt::format("{}: {}: {} is not a probability", place,
                                       state_name(model_, s), cited(array_.entries[first + at])));
        }
        if (*chance == 0 || !ModelData::of(model_).has_actions(s)) continue;
        const std::optional<Index> action = find_action(model_, s, label);
        if (!action) throw InputError(place + ": " + no_such_action(model_, s, label));
        mixes[s].push_back({*action, *chance});
      }
      each.push_back(policy_of_mixes(std::move(mixes), sums, place, model_));
    }
    sums.finish();
    return Policy::by_step(each);
  }

  const WholeArray& array_;
  const std::vector<Index>& order_;
  const std::string& name_;
  const Reading& reading_;
  const Model& model_;
  std::string fault_;  ///< Of the last reading that had the right shape.
};

}  // namespace
}  // namespace policy_array

bool counts_states(std::size_t size, const Model& model) {
  return size == model.states() || size == ModelData::of(model).own_states();
}

bool may_count_actions(std::size_t columns, const Model& model) {
  constexpr std::size_t kSpareColumns = 1000;
  return columns > 0 && columns <= ModelData::of(model).action_labels.size() + kSpareColumns;
}

bool may_go_by_step(const Shape& shape, const Reading& reading) {
  const Model& model = reading.model;
  const auto fits = [&](std::size_t steps, std::size_t states) {
    return steps > 0 && steps == reading.horizon && counts_states(states, model);
  };
  if (shape.size() == 2) return fits(shape[0], shape[1]) || fits(shape[1], shape[0]);
  return shape.size() == 3 && fits(shape[0], shape[1]) && may_count_actions(shape[2], model);
}

void take_policy_array(RawAnswer& answer, const WholeArray& array, const std::vector<Index>& order,
                       const std::string& name, const Reading& reading) {
  set_policy(answer, policy_array::Reader(array, order, name, reading).run(), reading.model);
}

}  // namespace rmdp::auditing
