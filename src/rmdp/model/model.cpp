#include "rmdp/model.hpp"

#include <array>

#include <fmt/format.h>

#include "rmdp/error.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/support/state_set.hpp"

namespace rmdp {
namespace {

Index row_index(const Model& model, Index state, Index action) {
  if (action >= model.actions(state)) {
    throw InputError(fmt::format("state {} has no action at position {}", state, action));
  }
  return ModelData::of(model).first_row[state] + action;
}

void require_state(const Model& model, Index state) {
  if (state >= model.states()) {
    throw InputError(fmt::format("there is no state {} among {}", state, model.states()));
  }
}

/// Makes intervals of the row's lower ends, and puts its probabilities the same share of the way
/// along each.
void fill_intervals(Row& row, std::span<const Packed> upper, const NumberPool& numbers) {
  Rational spare = 1;
  Rational room = 0;
  for (std::size_t i = 0; i < upper.size(); ++i) {
    Transition& move = row.transitions[i];
    const Bounds& ends = move.interval.emplace(Bounds{move.probability, numbers.exact(upper[i])});
    spare -= ends.lower;
    room += ends.upper - ends.lower;
  }
  for (std::size_t i = 0; i < upper.size(); ++i) {
    Rational& probability = row.transitions[i].probability;
    probability += (numbers.exact(upper[i]) - probability) * spare / room;
  }
}

}  // namespace

std::string to_string(const Label& label) {
  const auto* const name = std::get_if<std::string>(&label);
  return name != nullptr ? *name : std::to_string(std::get<std::int64_t>(label));
}

Model ModelData::to_model(ModelData&& data) {
  for (auto& [name, states] : data.labels) states = as_set(std::move(states));
  return Model(std::make_shared<const ModelData>(std::move(data)));
}

void ModelData::require_rewards() const {
  if (!notes.reward_doubt.empty()) throw InputError(notes.reward_doubt);
}

Packed ModelData::transition_reward_to(Index row, Index next) const {
  if (transition_reward.empty()) return {};
  const std::span<const Index> targets = of_row(target, row);
  const auto listed = std::ranges::lower_bound(targets, next);
  if (listed == targets.end() || *listed != next) return {};
  return of_row(transition_reward, row)[listed - targets.begin()];
}

Rational ModelData::reward_of_step(Index row, Index next) const {
  Rational paid = numbers.exact(reward[row]);
  if (const Packed more = transition_reward_to(row, next); !more.is_zero())
    paid += numbers.exact(more);
  return paid;
}

Index Model::states() const { return static_cast<Index>(data_->first_row.size() - 1); }

Index Model::actions(Index state) const {
  require_state(*this, state);
  return data_->first_row[state + 1] - data_->first_row[state];
}

std::size_t Model::pairs() const { return data_->reward.size(); }

std::size_t Model::transitions() const { return data_->target.size(); }

Label Model::state_label(Index state) const {
  require_state(*this, state);
  return data_->state_labels.empty() ? Label(std::int64_t{state}) : data_->state_labels[state];
}

const Label& Model::action_label(Index state, Index action) const {
  return data_->action_labels[data_->action[row_index(*this, state, action)]];
}

Row Model::row(Index state, Index action) const {
  const ModelData& data = *data_;
  const Index at = row_index(*this, state, action);
  Row result{data.numbers.exact(data.reward[at]), {}, data.radius_of(at, radius_, [&](Packed x) {
               return data.numbers.exact(x);
             })};
  Rational total = 0;
  for (Index e = data.first_entry[at]; e < data.first_entry[at + 1]; ++e) {
    const Packed bonus = data.transition_reward.empty() ? Packed() : data.transition_reward[e];
    result.transitions.push_back(
        {data.target[e], data.numbers.exact(data.weight[e]), data.numbers.exact(bonus)});
    total += result.transitions.back().probability;
  }
  if (data.has_intervals(at)) {
    fill_intervals(result, data.of_row(data.upper, at), data.numbers);
  } else if (total != 1) {
    for (Transition& transition : result.transitions) transition.probability /= total;
  }
  return result;
}

std::string to_string(SetKind kind) {
  return std::array{"tv", "kl", "chi2", "contamination"}.at(static_cast<std::size_t>(kind));
}

std::string radius_fault(SetKind kind, const Rational& radius, std::string_view text) {
  if (radius >= 0 && (radius <= 1 || is_curved(kind))) return "";
  if (is_curved(kind)) return fmt::format("the radius {} is negative", text);
  return fmt::format("the radius {} is not between 0 and 1; {}", text,
                     kind == SetKind::tv ? "in total variation it is half the L1 distance"
                                         : "it is the share of a row that is contaminated");
}

Model ModelData::to_model(ModelData&& data, const Model& model) {
  data.set = model.set();
  return to_model(std::move(data)).with_support(model.support_.value_or(of(model).support));
}

Support Model::support() const {
  return is_curved(set()) ? Support::nominal : support_.value_or(data_->support);
}

SetKind Model::set() const { return set_.value_or(data_->set); }

Rational Model::largest_radius() const {
  if (radius_) return *radius_;
  Rational largest = 0;
  Packed previous;
  for (const Packed radius : data_->radius) {
    if (radius != previous) largest = std::max(largest, data_->numbers.exact(radius));
    previous = radius;
  }
  return largest;
}

bool Model::has_intervals() const { return !data_->upper.empty(); }

const StateLabels& Model::labels() const { return data_->labels; }

const std::vector<Index>& Model::twinned_states() const { return data_->ended_in; }

Model Model::with_discount(std::optional<Rational> discount) const {
  if (discount && (*discount <= 0 || *discount > 1)) {
    throw InputError(
        fmt::format("the discount {} is not above 0 and at most 1", to_fraction(*discount)));
  }
  Model copy = *this;
  copy.discount_ = std::move(discount);
  return copy;
}

Model Model::with_radius(const Rational& radius) const {
  if (const std::string fault = radius_fault(set(), radius, to_fraction(radius)); !fault.empty())
    throw InputError(fault);
  if (radius > 0 && (has_intervals() || data_->widening)) {
    throw InputError("a model with intervals takes no positive radius");
  }
  Model copy = *this;
  copy.radius_ = radius;
  return copy;
}

Model Model::with_radii(const std::vector<Rational>& radii) const {
  if (radii.size() != pairs())
    throw InputError(fmt::format("there are {} radii for {} pairs", radii.size(), pairs()));
  ModelData data = *data_;
  data.radii_are_replaced = true;
  for (Index s = 0; s < states(); ++s) {
    for (Index row = data.first_row[s]; row < data.first_row[s + 1]; ++row) {
      const Rational& radius = radii[row];
      std::string fault = radius_fault(set(), radius, to_fraction(radius));
      if (radius > 0 && (data.has_intervals(row) || data.widening))
        fault = "a row with intervals takes no positive radius";
      if (!fault.empty()) {
        throw InputError(fmt::format("state {}, action {}: {}", to_string(state_label(s)),
                                     to_string(data.action_labels[data.action[row]]), fault));
      }
      if (!data.is_fixed(row)) data.radius[row] = data.numbers.pack(radius);
    }
  }
  Model copy = ModelData::with_data(*this, std::move(data));
  copy.radius_.reset();
  return copy;
}

Model Model::with_set(SetKind set) const {
  if (set != SetKind::tv && (has_intervals() || data_->widening))
    throw InputError(fmt::format("a model with intervals takes no {} set", to_string(set)));
  const Rational radius = largest_radius();
  if (const std::string fault = radius_fault(set, radius, to_fraction(radius)); !fault.empty())
    throw InputError(fault);
  Model copy = *this;
  copy.set_ = set;
  return copy;
}

Model Model::with_support(Support support) const {
  Model copy = *this;
  copy.support_ = support;
  return copy;
}

}  // namespace rmdp
