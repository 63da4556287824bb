// Rows of intervals. Such a row must hold a distribution. One whose ends miss that by no more than
// a rounded sum may is left with just those ends, which are then divided by their sum like any
// other row's.
#include <fmt/format.h>

#include <algorithm>

#include "rmdp/formats/assembler.hpp"
#include "rmdp/numbers/decimal.hpp"

namespace rmdp {

Packed Assembler::upper_end(Packed lower, Packed upper, std::size_t line) const {
  const NumberPool& numbers = data_.numbers;
  const int order = numbers.compare(lower, upper);
  if (order > 0 || lower.is_negative() || numbers.compare(upper, Packed::one()) > 0) {
    input_.fail(line, fmt::format("the interval [{}, {}] {}", to_short(numbers.exact(lower), 17),
                                  to_short(numbers.exact(upper), 17),
                                  order > 0 ? "has its lower end above its upper end"
                                            : "does not lie within 0 and 1"));
  }
  return order == 0 ? kAsLower : upper;
}

/// The ends add up. A mean reward would depend on nature, so the rewards must agree.
Assembler::Entry Assembler::merged_interval(std::span<const Entry> repeats, Index run) {
  Entry merged{repeats.front().next, {}, {}};
  for (const Entry& entry : repeats) {
    if (!is_possible(entry.weight, entry.upper)) continue;
    if (!merged.upper.is_zero() && !data_.numbers.equal(entry.reward, merged.reward)) {
      fail(run, fmt::format("the successor {} is repeated with another reward, which a row of "
                            "intervals cannot average",
                            shown_state(merged.next)));
    }
    merged.reward = entry.reward;
    merged.weight = sum(merged.weight, entry.weight, run_line_[run]);
    merged.upper =
        sum(merged.upper, entry.upper.is_zero() ? entry.weight : entry.upper, run_line_[run]);
  }
  if (data_.numbers.compare(merged.upper, Packed::one()) > 0) merged.upper = Packed::one();
  if (data_.numbers.compare(merged.upper, merged.weight) <= 0) merged.upper = Packed();
  return merged;
}

/// Leaves every possible entry with an upper end, or none.
void Assembler::settle_intervals(Index run) {
  if (!data_.radius[run].is_zero()) {
    fail(run, "the row has intervals and a positive radius; give it the radius 0");
  }
  if (std::ranges::all_of(entries_, &Packed::is_zero, &Entry::upper)) return;
  Packed lower;
  Packed upper;
  for (Entry& entry : entries_) {
    if (entry.upper.is_zero()) entry.upper = entry.weight;
    lower = sum(lower, entry.weight, run_line_[run]);
    upper = sum(upper, entry.upper, run_line_[run]);
  }
  const bool too_much = data_.numbers.compare(lower, Packed::one()) > 0;
  if (!too_much && data_.numbers.compare(upper, Packed::one()) >= 0) return;
  const Rational total = data_.numbers.exact(too_much ? lower : upper);
  if (classify_sum(total) == RowSum::far || options_.strict) {
    fail(run, fmt::format("the intervals hold no distribution: their {} ends sum to {}",
                          too_much ? "lower" : "upper", shown_sum(total)));
  }
  for (Entry& entry : entries_) {
    if (!too_much) entry.weight = entry.upper;
    entry.upper = Packed();
  }
}

}  // namespace rmdp
