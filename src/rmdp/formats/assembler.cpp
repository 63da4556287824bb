// The assembler's first half: it takes records, and settles which state each label means.
#include "rmdp/formats/assembler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "rmdp/error.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace {

constexpr Packed kFileRadius = Packed::decimal(-1, 0);

}  // namespace

Index Assembler::add_action(LabelKey key, bool is_name) {
  actions_.add(key);
  data_.action_labels.push_back(is_name ? Label(action_keys_.text(key)) : action_keys_.label(key));
  return actions_.find(key);
}

void Assembler::keep_choice_name(Index state, Index choice, const std::string& name) {
  const auto [known, is_new] =
      choice_texts_.try_emplace(name, static_cast<Index>(choice_texts_.size()));
  if (is_new) data_.notes.choice_texts.push_back(name);
  data_.notes.choice_names.push_back({state, choice, known->second});
}

void Assembler::declare_state(Label label, std::size_t line) {
  const LabelKey key = state(to_string(label));
  if (!listed_.add(key)) {
    input_.fail(line, fmt::format("two states are called {}", state_keys_.shown(key)));
  }
  if (listed_.keys().size() > limits::kStates) {
    input_.fail(line, fmt::format("the states are past the limit of {}", limits::kStates));
  }
  data_.state_labels.push_back(std::move(label));
  declared_ = static_cast<Index>(data_.state_labels.size());
}

std::vector<LabelKey>& Assembler::label(const std::string& name, std::size_t line) {
  label_lines_.try_emplace(name, line);
  return data_.labels[name];
}

void Assembler::doubt_rewards(const std::string& message) {
  if (!options_.rewards_unused) throw InputError(message);
  if (data_.notes.reward_doubt.empty()) data_.notes.reward_doubt = message;
}

void Assembler::charge(const Rational& x, std::size_t line, std::size_t copies) {
  try {
    data_.numbers.charge(x, copies);
  } catch (const InputError& error) {
    input_.fail(line, error.what());
  }
}

Packed Assembler::sum(Packed a, Packed b, std::size_t line) {
  if (a.is_zero()) std::swap(a, b);
  if (b.is_zero() && (a.is_decimal() || a.is_fraction())) return a;
  if (const std::optional<Packed> quick = short_sum(a, b)) return *quick;
  const Rational total = data_.numbers.exact(a) + data_.numbers.exact(b);
  charge(total, line);
  return b.is_zero() ? a : data_.numbers.pack(total);
}

void Assembler::add_row(const RowHead& head, std::span<const Entry> entries) {
  whole_rows_ = true;
  open_run(head);
  for (const Entry& entry : entries) append(entry);
  if (!entries.empty()) return;
  append({head.state, Packed::decimal(1, 0), {}});
  ++data_.notes.rows_without_next;
}

void Assembler::add_transition(const RowHead& head, const Entry& entry) {
  if (run_state_.empty() || run_state_.back() != head.state || data_.action.back() != head.action ||
      data_.radius.back() != head.radius.value_or(kFileRadius)) {
    open_run({head.state, head.action, entry.reward, head.radius, head.line});
  }
  // A run holds its reward itself for as long as its entries agree on it.
  const Packed shared = data_.reward.back();
  if (!shared.is_zero()) {
    if (entry.reward == shared || data_.numbers.equal(shared, entry.reward)) {
      return append({entry.next, entry.weight, {}, entry.ends, entry.upper});
    }
    data_.transition_reward.reserve(data_.target.capacity());
    data_.transition_reward.resize(data_.target.size());
    std::fill(data_.transition_reward.begin() + data_.first_entry.end()[-2],
              data_.transition_reward.end(), shared);
    data_.reward.back() = Packed();
  }
  append(entry);
}

[[gnu::flatten]] void Assembler::open_run(const RowHead& head) {
  run_state_.push_back(head.state);
  run_line_.push_back(static_cast<Index>(head.line));
  data_.action.push_back(head.action);
  data_.reward.push_back(head.reward);
  data_.radius.push_back(head.radius.value_or(kFileRadius));
  data_.first_entry.push_back(data_.first_entry.back());
}

[[gnu::flatten]] void Assembler::append(const Entry& entry) {
  if (data_.target.size() == data_.target.capacity()) make_room();
  if (!entry.reward.is_zero() || !data_.transition_reward.empty()) {
    data_.transition_reward.reserve(data_.target.capacity());
    data_.transition_reward.resize(data_.target.size());
    data_.transition_reward.push_back(entry.reward);
  }
  if (!entry.upper.is_zero() || !data_.upper.empty()) {
    data_.upper.reserve(data_.target.capacity());
    data_.upper.resize(data_.target.size());
    data_.upper.push_back(entry.upper);
  }
  if (entry.ends && is_possible(entry.weight, entry.upper))
    endings_.push_back(data_.first_entry.back());
  data_.target.push_back(entry.next);
  data_.weight.push_back(entry.weight);
  ++data_.first_entry.back();
}

void Assembler::reserve(std::size_t rows, std::size_t entries) {
  data_.target.reserve(std::min(entries, limits::kTransitions));
  data_.weight.reserve(data_.target.capacity());
  rows = std::min(rows, limits::kTransitions);
  for (auto* array : {&run_state_, &run_line_, &data_.action}) array->reserve(rows);
  for (auto* array : {&data_.reward, &data_.radius}) array->reserve(rows);
  data_.first_entry.reserve(rows + 1);
}

[[gnu::noinline]] void Assembler::make_room() {
  const std::size_t size = data_.target.size();
  if (size >= limits::kTransitions) {
    input_.fail(input_.line(),
                fmt::format("the transitions are past the limit of {}", limits::kTransitions));
  }
  const auto grown = [growth = input_.growth(size)](std::size_t count) {
    return static_cast<std::size_t>(static_cast<double>(count) * growth) + 16;
  };
  reserve(grown(run_state_.size()), grown(size));
}

void Assembler::note_radius(Packed radius, std::string_view text, std::size_t line) {
  if (std::exchange(noted_radius_, radius) == radius) return;
  const bool is_negative = radius.is_negative();
  if (!is_negative && data_.numbers.compare(radius, Packed::one()) <= 0) return;
  std::optional<WrittenRadius>& first = is_negative ? first_negative_ : first_above_one_;
  if (!first) first = {data_.numbers.exact(radius), cited(text), line};
}

void Assembler::check_radii() const {
  for (const auto* radius : {&first_negative_, &first_above_one_}) {
    if (!*radius) continue;
    const std::string fault = radius_fault(kind(), (*radius)->value, (*radius)->text);
    if (!fault.empty()) input_.fail((*radius)->line, fault);
  }
}

/// Before repeats are merged at their mean. A run's entries have its reward, or each its own.
void Assembler::note_observed_rewards() {
  std::optional<std::pair<Packed, Packed>> ends;
  for (Index run = 0; run < run_state_.size(); ++run) {
    for (Index e = data_.first_entry[run]; e < data_.first_entry[run + 1]; ++e) {
      const Packed own = data_.transition_reward.empty() ? Packed() : data_.transition_reward[e];
      const Packed paid = own.is_zero() ? data_.reward[run] : own;
      if (!ends) ends = {paid, paid};
      if (data_.numbers.compare(paid, ends->first) < 0) ends->first = paid;
      if (data_.numbers.compare(paid, ends->second) > 0) ends->second = paid;
    }
  }
  data_.notes.observed = {
      {data_.numbers.exact(ends.value().first), data_.numbers.exact(ends.value().second)}};
}

Model Assembler::finish(std::vector<std::string>& notices) && {
  if (run_state_.empty()) input_.fail(0, "the model has no rows");
  check_radii();
  charge(data_.numbers.exact(radius_), 0, run_state_.size());
  std::replace(data_.radius.begin(), data_.radius.end(), kFileRadius, radius_);
  if (options_.observations) note_observed_rewards();
  resolve_states();
  check_declared_endings();
  end_episodes(notices);
  order_runs();
  build_rows(notices);
  add_terminal_rows(notices);
  fix_ending_rows();
  if (auto& observed = data_.notes.observed)
    observed->has_random_rewards = data_.notes.state_with_lost_reward.has_value();
  if (!data_.notes.reward_doubt.empty()) note_reward_structure("", 0);
  for (std::vector<Packed>* array : {&data_.transition_reward, &data_.upper}) {
    if (std::ranges::all_of(*array, &Packed::is_zero)) *array = std::vector<Packed>();
  }
  if (kind() != SetKind::tv && !data_.upper.empty()) {
    input_.fail(options_.set ? 0 : kind_line_,
                fmt::format("a model with intervals takes no {} set", to_string(kind())));
  }
  const Model model = ModelData::to_model(std::move(data_));
  return options_.set ? model.with_set(*options_.set) : model;
}

/// In numeric order if all are integers; else those with rows first, as they appear.
KeyPositions Assembler::states_that_appear() {
  const std::size_t dense = 2 * data_.target.size() + 1024;
  KeyPositions seen(dense);
  for (const LabelKey key : run_state_) seen.add(key);
  for (const LabelKey key : data_.target) {
    if (seen.find(key) == KeyPositions::kAbsent) seen.add(key);
  }
  if (seen.keys().size() > limits::kStates) {
    input_.fail(0, fmt::format("the states are past the limit of {}", limits::kStates));
  }
  std::vector<std::pair<std::int64_t, LabelKey>> numbered;
  numbered.reserve(seen.keys().size());
  for (const LabelKey key : seen.keys()) {
    const std::optional<std::int64_t> value =
        key < LabelKeys::kFirstNamed ? key : numeric_id(state_keys_.text(key));
    if (!value) return seen;
    numbered.emplace_back(*value, key);
  }
  if (std::is_sorted(numbered.begin(), numbered.end())) return seen;
  std::sort(numbered.begin(), numbered.end());
  KeyPositions sorted(dense);
  for (const auto& [value, key] : numbered) sorted.add(key);
  return sorted;
}

void Assembler::resolve_states() {
  if (!declared_) listed_ = states_that_appear();
  const std::vector<LabelKey>& keys = listed_.keys();
  states_ = declared_.value_or(static_cast<Index>(keys.size()));
  bool counted_from_0 = true;
  bool by_position = true;
  for (Index s = 0; s < keys.size(); ++s) {
    counted_from_0 &= keys[s] == s && (!declared_ || data_.state_labels[s].index() == 0);
    by_position &= !state_keys_.integer(keys[s]);
  }
  if (counted_from_0) {
    data_.state_labels = std::vector<Label>();
  } else if (!declared_) {
    data_.state_labels.reserve(states_);
    for (const LabelKey key : keys) data_.state_labels.push_back(state_keys_.label(key));
  }

  const auto find = [&](LabelKey key) {
    const Index listed = counted_from_0 ? KeyPositions::kAbsent : listed_.find(key);
    const bool position = (counted_from_0 || by_position) && key < states_;
    return listed == KeyPositions::kAbsent && position ? key : listed;
  };
  const auto find_respelt = [&](LabelKey key, std::size_t line, std::string_view role) {
    const std::optional<std::int64_t> value = spelt_integer(state_keys_.text(key));
    const Index found = value ? find(state(std::to_string(*value))) : KeyPositions::kAbsent;
    if (found != KeyPositions::kAbsent) return found;
    input_.fail(line, fmt::format("the {} {} is not among the model's states{}", role,
                                  state_keys_.shown(key),
                                  counted_from_0 ? fmt::format(", 0 to {}", states_ - 1) : ""));
  };
  const auto resolve = [&](Index& key, std::size_t line, std::string_view role) {
    const Index found = find(key);
    key = found != KeyPositions::kAbsent ? found : find_respelt(key, line, role);
  };
  const auto is_position = [states = states_](LabelKey key) { return key < states; };
  const bool resolved = counted_from_0 && std::ranges::all_of(run_state_, is_position) &&
                        std::ranges::all_of(data_.target, is_position);
  for (Index run = 0; run < run_state_.size() && !resolved; ++run) {
    resolve(run_state_[run], run_line_[run], "state");
    for (Index e = data_.first_entry[run]; e < data_.first_entry[run + 1]; ++e) {
      resolve(data_.target[e], run_line_[run], "successor");
    }
  }
  for (auto& [name, members] : data_.labels) {
    const std::size_t line = label_lines_[name];
    for (Index& key : members) resolve(key, line, "labelled state");
  }
  for (Index& key : final_states_) resolve(key, 0, "terminal state");
  for (Index& key : data_.ended_in) resolve(key, 0, "twinned state");
  listed_ = KeyPositions();
  state_keys_ = LabelKeys();
}

std::string Assembler::shown_state(Index state) const {
  if (data_.state_labels.empty()) return std::to_string(state);
  const Label& label = data_.state_labels[state];
  return label.index() == 0 ? to_string(label) : cited(to_string(label));
}

std::string Assembler::shown_row(Index run) const {
  return fmt::format("state {}, action {}", shown_state(run_state_[run]),
                     action_keys_.shown(actions_.keys()[data_.action[run]]));
}

void Assembler::fail(Index run, std::string_view cause) const {
  input_.fail(run_line_[run], fmt::format("{}: {}", shown_row(run), cause));
}

}  // namespace rmdp
