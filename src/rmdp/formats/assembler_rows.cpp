// Merges the assembler's ordered runs into the rows that ModelData promises. Merging only ever
// shortens the arrays, so each row is written at or before the place it was read from.
#include <fmt/format.h>

#include <algorithm>

#include "rmdp/formats/assembler.hpp"
#include "rmdp/formats/row_sum.hpp"
#include "rmdp/support/tick.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {

/// Whether the run is a row as it stands, once sorted: its successors are distinct, and have
/// positive weights and nothing else. Most are, and those need not be gathered.
bool Assembler::sort_plain_run(Index run) {
  constexpr Index kShortRow = 16;
  const Index first = data_.first_entry[run];
  const Index last = data_.first_entry[run + 1];
  for (const auto* array : {&data_.transition_reward, &data_.upper}) {
    if (!array->empty() && !std::ranges::all_of(data_.of_row(*array, run), &Packed::is_zero))
      return false;
  }
  Index* const target = data_.target.data();
  Packed* const weight = data_.weight.data();
  for (Index e = first; e < last; ++e) {
    if (weight[e].is_zero() || weight[e].is_negative()) return false;
    for (Index at = e; at > first && target[at - 1] >= target[at]; --at) {
      if (target[at - 1] == target[at] || last - first > kShortRow) return false;
      std::swap(target[at - 1], target[at]);
      std::swap(weight[at - 1], weight[at]);
    }
  }
  return true;
}

/// Writes the row's entries from `out` on, and returns its reward.
Packed Assembler::move_plain_run(Index run, Index& out) {
  const Index first = data_.first_entry[run];
  const Index last = data_.first_entry[run + 1];
  if (out == first) out = last;
  for (Index e = first; e < last && out != last; ++e, ++out) {
    if (!data_.transition_reward.empty()) data_.transition_reward[out] = Packed();
    if (!data_.upper.empty()) data_.upper[out] = Packed();
    data_.target[out] = data_.target[e];
    data_.weight[out] = data_.weight[e];
  }
  const Packed reward = data_.reward[run];
  return add_up_repeats_ && !reward.is_decimal() ? sum(reward, Packed(), run_line_[run]) : reward;
}

/// The same for the gathered entries.
Packed Assembler::move_gathered(Index run, Index& out) {
  const Packed shared = whole_rows_ && !add_up_repeats_ ? Packed() : shared_reward();
  Packed reward = whole_rows_ ? data_.reward[run] : shared;
  if (whole_rows_ && add_up_repeats_) reward = sum(reward, shared, run_line_[run]);
  for (const Packed dropped : dropped_rewards_) {
    if (!data_.numbers.equal(dropped, shared)) note_lost_reward(run_state_[run]);
  }
  for (const Entry& entry : entries_) {
    if (!entry.reward.is_zero()) data_.transition_reward.resize(data_.target.size());
    if (!data_.transition_reward.empty()) data_.transition_reward[out] = entry.reward;
    if (!data_.upper.empty()) data_.upper[out] = entry.upper;
    data_.target[out] = entry.next;
    data_.weight[out++] = entry.weight;
  }
  return reward;
}

/// Reads the entries of these runs, which make one row, and merges them.
void Assembler::gather(Index first_run, Index last_run) {
  if (whole_rows_ && last_run > first_run + 1) {
    fail(first_run + 1, fmt::format("this row repeats the one on line {}", run_line_[first_run]));
  }
  entries_.clear();
  has_interval_ = false;
  for (Index run = first_run; run < last_run; ++run) {
    if (run > first_run && !data_.numbers.equal(data_.radius[run], data_.radius[first_run])) {
      fail(run, fmt::format("the radius differs from that on line {}", run_line_[first_run]));
    }
    for (Index e = data_.first_entry[run]; e < data_.first_entry[run + 1]; ++e) {
      Packed reward = data_.transition_reward.empty() ? Packed() : data_.transition_reward[e];
      if (!whole_rows_ && reward.is_zero()) reward = data_.reward[run];
      const Packed upper = data_.upper.empty() ? Packed() : data_.upper[e];
      has_interval_ = has_interval_ || !upper.is_zero();
      entries_.push_back(
          {data_.target[e], data_.weight[e], reward, false, upper == kAsLower ? Packed() : upper});
    }
  }
  const auto before = [](const Entry& a, const Entry& b) {
    return a.next != b.next ? a.next < b.next : a.weight != kRewardOnly && b.weight == kRewardOnly;
  };
  if (!std::is_sorted(entries_.begin(), entries_.end(), before)) {
    std::sort(entries_.begin(), entries_.end(), before);
  }
  merge_entries(first_run);
  if (has_interval_) settle_intervals(first_run);
  dropped_rewards_.clear();
  std::erase_if(entries_, [&](const Entry& entry) {
    if (is_possible(entry.weight, entry.upper)) return false;
    dropped_rewards_.push_back(entry.reward);
    return true;
  });
}

void Assembler::merge_entries(Index run) {
  auto out = entries_.begin();
  for (auto first = out, last = out; first != entries_.end(); first = last) {
    while (last != entries_.end() && last->next == first->next) ++last;
    Entry merged = *first;
    if (merged.weight == kRewardOnly) {
      fail(run, fmt::format("state {} has a transition reward but is not in 'next'",
                            shown_state(merged.next)));
    }
    if (last - first > 1 && whole_rows_ && !add_up_repeats_) {
      if (last - first > 2 || first[1].weight != kRewardOnly || !merged.reward.is_zero()) {
        fail(run, fmt::format("the successor {} is repeated", shown_state(merged.next)));
      }
      merged.reward = first[1].reward;
    } else if (last - first > 1 && has_interval_) {
      merged = merged_interval({first, last}, run);
    } else if (last - first > 1) {
      merged = merged_points({first, last}, run);
    }
    *out++ = merged;
  }
  entries_.erase(out, entries_.end());
}

/// The weights add up, at their mean reward.
Assembler::Entry Assembler::merged_points(std::span<const Entry> repeats, Index run) {
  const Entry& first = repeats.front();
  std::optional<Packed> quick;
  if (first.reward.is_decimal() || first.reward.is_fraction()) quick = Packed();
  for (const Entry& entry : repeats) {
    quick = quick && entry.reward == first.reward ? short_sum(*quick, entry.weight) : std::nullopt;
  }
  if (quick) return {first.next, *quick, first.reward};
  NumberPool& numbers = data_.numbers;
  Rational weight = 0;
  Rational paid = 0;
  for (const Entry& entry : repeats) {
    if (!numbers.equal(entry.reward, first.reward)) note_lost_reward(run_state_[run]);
    weight += numbers.exact(entry.weight);
    paid += numbers.exact(entry.weight) * numbers.exact(entry.reward);
    for (const Rational* part : {&weight, &paid}) charge(*part, run_line_[run]);
  }
  if (weight == 0) return first;
  return {first.next, numbers.pack(weight), numbers.pack(paid / weight)};
}

/// Takes from the gathered entries the reward that they all have; 0 if they differ.
Packed Assembler::shared_reward() {
  const Packed reward = entries_.empty() ? Packed() : entries_.front().reward;
  for (const Entry& entry : entries_) {
    if (!data_.numbers.equal(entry.reward, reward)) return {};
  }
  for (Entry& entry : entries_) entry.reward = Packed();
  return reward;
}

/// Charges each partial sum, for the work here, and the size of the row once divided by its sum.
RowSum Assembler::classify_row(std::span<const Packed> weights, Index run) {
  if (weights.size() == 1 && weights[0] == Packed::one()) return RowSum::one;
  if (const std::optional<RowSum> sum = classify_short_sum(weights)) return *sum;
  Rational total = 0;
  for (const Packed weight : weights) charge(total += data_.numbers.exact(weight), run_line_[run]);
  if (total != 1) charge(total, run_line_[run], weights.size());
  return classify_sum(total);
}

/// Whether the run that was just gathered is the line that we write for a state without actions.
bool Assembler::only_names_its_state(Index run) const {
  const Index state = run_state_[run];
  const bool alone = (run == 0 || run_state_[run - 1] != state) &&
                     (run + 1 == run_state_.size() || run_state_[run + 1] != state);
  return alone && entries_.empty() && dropped_rewards_ == std::vector{Packed()} &&
         data_.target[data_.first_entry[run]] == state;
}

void Assembler::build_rows(std::vector<std::string>& notices) {
  const auto runs = static_cast<Index>(run_state_.size());
  Index rows = 0;
  Index out = 0;
  std::size_t rescaled = 0;
  std::size_t dropped = 0;
  bool rescaling_matters = false;
  std::string first_rescaled;
  std::string first_dropped;
  for (Index run = 0, last = 0; run < runs; run = last) {
    while (last < runs && run_state_[last] == run_state_[run] &&
           data_.action[last] == data_.action[run]) {
      ++last;
    }
    tick();
    const bool plain = last == run + 1 && sort_plain_run(run);
    if (!plain) gather(run, last);
    if (!plain && !dropped_rewards_.empty() && !only_names_its_state(run)) note_more_in_file();
    const auto place = [&] {
      return (run_line_[run] == 0 ? "" : fmt::format("line {}, ", run_line_[run])) + shown_row(run);
    };
    if (!plain && entries_.empty() && !whole_rows_) {
      if (dropped++ == 0) first_dropped = place();
      continue;
    }
    const Index start = out;
    const Packed reward = plain ? move_plain_run(run, out) : move_gathered(run, out);
    const std::span<const Packed> weights(data_.weight.data() + start, out - start);
    const bool intervals = out > start && !data_.upper.empty() && !data_.upper[start].is_zero();
    const RowSum fit =
        intervals || options_.observations ? RowSum::one : classify_row(weights, run);
    const auto total = [&] { return shown_sum(exact_sum(weights, data_.numbers)); };
    if (fit == RowSum::far || (fit == RowSum::near && options_.strict)) {
      fail(run, fmt::format("the probabilities sum to {}, not 1{}", total(),
                            fit == RowSum::near ? ", and --strict is given" : sum_explanation_));
    }
    if (fit == RowSum::near) {
      const bool first_to_matter = !rescaling_matters && !is_one_in_doubles(weights, data_.numbers);
      if (rescaled++ == 0 || first_to_matter)
        first_rescaled = fmt::format("{}, sums to {}", place(), total());
      rescaling_matters |= first_to_matter;
    }
    if (!plain && !whole_rows_ && !dropped_rewards_.empty())
      data_.notes.rows_with_zero_lines.push_back(rows);
    run_state_[rows] = run_state_[run];
    data_.action[rows] = data_.action[run];
    data_.radius[rows] = data_.radius[run];
    data_.reward[rows] = reward;
    data_.first_entry[rows++] = start;
  }
  if (rows == 0) input_.fail(0, "every probability is 0");
  data_.first_entry[rows] = out;
  run_line_ = std::vector<Index>();
  const auto shorten = [](auto& array, std::size_t size) {
    const bool wasteful = size < array.size() / 2;
    array.resize(std::min(size, array.size()));
    if (wasteful) array.shrink_to_fit();
  };
  shorten(data_.first_entry, rows + 1);
  for (auto* array : {&run_state_, &data_.action}) shorten(*array, rows);
  for (auto* array : {&data_.reward, &data_.radius}) shorten(*array, rows);
  shorten(data_.target, out);
  for (auto* array : {&data_.weight, &data_.upper, &data_.transition_reward}) shorten(*array, out);
  if (rescaled > 0) {
    data_.notes.rescaling = fmt::format(
        "{}: probabilities that do not sum to exactly 1 were divided by their sum in {} (the "
        "first, {}); --strict refuses such rows",
        input_.name(), counted(rescaled, "row"), first_rescaled);
  }
  if (rescaling_matters) notices.push_back(data_.notes.rescaling);
  if (dropped > 0) {
    notices.push_back(fmt::format("{}: dropped {} whose probabilities are all 0 (the first, {})",
                                  input_.name(), counted(dropped, "row"), first_dropped));
  }
}

}  // namespace rmdp
