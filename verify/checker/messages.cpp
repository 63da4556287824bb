// The words of a verdict. Text and numbers from the files are shortened, so that no file can flood
// the output or add a line to it. A shortened number is marked "about".
#include "messages.hpp"

#include <algorithm>
#include <array>

namespace verify {
namespace {

constexpr std::size_t kLongestExactNumber = 48;
constexpr std::size_t kMostDecimalPlaces = 40;
constexpr std::size_t kMostStatesNamed = 3;

std::string value_line(const Result& result) {
  const Problem& problem = result.problem;
  const std::string quantity = objective_of(problem) == Objective::average ? "gain" : "value";
  const std::string error =
      shown(result.error_bound) + (problem.relative ? " times its own size" : "");
  const std::string distance = result.error_bound == 0 ? "exactly" : "within " + error + " of";
  const std::string truth = problem.policy ? "that of the given policy" : "the optimal one";
  return "Every " + quantity + " is " + distance + " " + truth + ".\n";
}

std::string policy_line(const Result& result) {
  if (!claims_loss(result)) return "No loss is bounded.\n";
  if (claimed_loss(result) == 0) return "The policy is optimal.\n";
  return "The policy loses at most " + shown(claimed_loss(result)) + " to an optimal one.\n";
}

std::string bias_line(const Result& result) {
  if (objective_of(result.problem) != Objective::average) return "";
  if (result.exact) return "The bias solves the Bellman equation.\n";
  return result.bias_bounds ? "" : "The bias has no error bound.\n";
}

/// What follows from bounds on every solution: bounds on its span, and on the printed bias's error.
std::string enclosure_lines(const FlatModel& model, const Result& result) {
  if (!result.bias_bounds) return "";
  const auto& [anchor, lower, upper] = *result.bias_bounds;
  mpq_class error = 0;
  for (std::size_t s = 0; s < lower.size(); ++s) {
    const mpq_class printed = *result.bias[s] - *result.bias[anchor];
    error = std::max<mpq_class>({error, *upper[s] - printed, printed - *lower[s]});
  }
  return "\nThe Bellman equation has a solution with one gain. Every solution that is 0 in state " +
         quote(model.labels[anchor]) + " lies within bias_bounds.\n" +
         "Every solution has a span from " + shown(greatest(lower) - least(upper)) + " to " +
         shown(greatest(upper) - least(lower)) + ".\nUp to a constant, the bias given is within " +
         shown(error) + " of every solution.";
}

std::string span_line(const Result& result) {
  const bool all_finite =
      std::ranges::all_of(result.value, [](const Extended& value) { return value.infinity == 0; });
  return "The span, " + shown(result.span) + ", is the greatest of the printed " +
         (all_finite ? "entries" : "finite values") + " less the least.";
}

std::string shown_extended(const Extended& x) {
  if (x.infinity == 0) return shown(*x.finite);
  return x.infinity > 0 ? "inf" : "-inf";
}

/// What the levels of a witness stand for.
std::string level_noun(const PosedModel& model) {
  return model.objective == Objective::reach ? "chance" : "gain";
}

Failure rejected(const std::string& cause) { return {Status::rejected, cause}; }

Failure rejected_at(const FlatModel& model, std::size_t s, const std::string& cause) {
  return rejected("state " + quote(model.labels[s]) + ": " + cause);
}

}  // namespace

std::string quote(std::string_view text, std::size_t longest) {
  std::string shortened(text.substr(0, longest));
  if (text.size() > longest) shortened += "...";
  for (char& character : shortened) {
    if (static_cast<unsigned char>(character) < ' ') character = '?';
  }
  return '"' + shortened + '"';
}

std::string shown(const mpq_class& number) {
  std::string exact = number.get_str();
  if (exact.size() <= kLongestExactNumber) return exact;
  const mpf_class rounded(number, 128);
  std::array<char, 64> text{};
  gmp_snprintf(text.data(), text.size(), "about %.20Fg", rounded.get_mpf_t());
  return text.data();
}

std::string shown_near_one(const mpq_class& sum) {
  mpq_class shifted = sum;
  for (std::size_t places = 1; places <= kMostDecimalPlaces; ++places) {
    shifted *= 10;
    if (shifted.get_den() != 1) continue;
    std::string digits = shifted.get_str();
    if (sum < 1) digits.insert(0, "0");
    return digits.insert(1, ".");
  }
  if (sum.get_str().size() <= kLongestExactNumber) return sum.get_str();
  return (sum < 1 ? "1 minus " : "1 plus ") + shown(abs(sum - 1));
}

std::string state_set(const FlatModel& model, const std::vector<std::size_t>& states) {
  if (states.empty()) return "no state";
  std::string text =
      std::to_string(states.size()) + (states.size() == 1 ? " state (" : " states (");
  for (std::size_t i = 0; i < std::min(states.size(), kMostStatesNamed); ++i) {
    text += (i == 0 ? "" : ", ") + quote(model.labels[states[i]]);
  }
  return text + (states.size() > kMostStatesNamed ? ", ...)" : ")");
}

std::string threshold_words(const Threshold& threshold) {
  return kRelations.at(static_cast<std::size_t>(threshold.relation)) +
         (" " + shown(threshold.bound));
}

std::string row_name(const FlatModel& model, RowPlace place) {
  return "state " + quote(model.labels[place.state]) + ", action " +
         quote(model.rows[place.state][place.action].action);
}

std::string established(const FlatModel& model, const Result& result) {
  return value_line(result) + policy_line(result) + bias_line(result) + span_line(result) +
         enclosure_lines(model, result);
}

namespace rejection {

Failure negative_error_bound() { return rejected("error_bound is negative"); }

Failure negative_loss_bound() { return rejected("policy_loss_bound is negative"); }

Failure exact_with_an_error() { return rejected("an exact result must have error_bound 0"); }

Failure another_policy() { return rejected("policy is not the one that the problem gives"); }

Failure least_bias_not_zero() { return rejected("the least bias is not 0"); }

Failure wrong_span() { return rejected("span is not that of the bias or value given"); }

Failure level_rises(const PosedModel& model, std::size_t s) {
  return rejected_at(model, s,
                     "an action leads to a better " + level_noun(model) + " than is claimed here");
}

Failure level_falls(const PosedModel& model, std::size_t s) {
  return rejected_at(model, s,
                     "the policy leads to a worse " + level_noun(model) + " than is claimed here");
}

Failure total_rises(const FlatModel& model, std::size_t s) {
  return rejected_at(model, s, "an action does better than the witness's gain, bias and slope");
}

Failure total_falls(const FlatModel& model, std::size_t s) {
  return rejected_at(model, s, "the policy does worse than the witness's gain, bias and slope");
}

Failure ranks_not_allowed(const PosedModel& model) {
  if (model.complemented)
    return rejected("ranks can prove only an upper bound on the chance of staying");
  return rejected("ranks can prove only a bound on a total, or a lower bound on a chance");
}

Failure level_is_no_chance(const FlatModel& model, std::size_t s) {
  return rejected_at(model, s, "in a triple with ranks, the gain must be from 0 to 1");
}

Failure ranked_below_one(const PosedModel& model, std::size_t s) {
  return rejected_at(
      model, s,
      std::string("a ranked state must have the gain ") + (model.complemented ? "0" : "1"));
}

Failure rank_and_level_differ(const FlatModel& model, std::size_t s, int direction) {
  return rejected_at(model, s,
                     std::string("in a triple with ranks, the gain must be ") +
                         (direction > 0 ? "positive" : "negative") +
                         " in a ranked state, and 0 in any other");
}

Failure reward_against_rank(const FlatModel& model, RowPlace place, int direction) {
  return rejected(row_name(model, place) + ": a ranked state must have no " +
                  (direction > 0 ? "negative" : "positive") + " reward");
}

Failure no_progress(const FlatModel& model, std::size_t s) {
  return rejected_at(model, s, "the play need not make progress by the witness's gain and rank");
}

Failure negative_level(const FlatModel& model, std::size_t s) {
  return rejected_at(model, s, "the witness's gain must not be negative");
}

Failure not_zero_on_arrival(const FlatModel& model, std::size_t s) {
  return rejected_at(model, s, "the witness's gain and bias must be 0 in the set to arrive at");
}

Failure may_arrive(const FlatModel& model, std::size_t s) {
  return rejected_at(model, s, "the lower gain does not prove that a run may never arrive");
}

Failure arrives_for_less(const FlatModel& model, std::size_t s) {
  return rejected_at(model, s, "the play may earn less than the lower bias");
}

Failure need_not_arrive(const FlatModel& model, std::size_t s) {
  return rejected_at(
      model, s,
      "the play may earn more than the upper bias, or need not arrive by its gain and rank");
}

Failure error_not_proved(const FlatModel& model, const Result& result, std::size_t s,
                         const Extended& one_bound, const Extended& other_bound) {
  const Extended& value = result.value[s];
  std::string distance;
  if (value.infinity == 0 && one_bound.infinity == 0 && other_bound.infinity == 0) {
    const mpq_class to_one = abs(*value.finite - *one_bound.finite);
    const mpq_class to_other = abs(*value.finite - *other_bound.finite);
    distance = "; its distance from the further one is " + shown(std::max(to_one, to_other));
  }
  return rejected_at(model, s,
                     shown_extended(value) + " is not within " +
                         (result.problem.relative ? "the relative " : "") +
                         "error_bound of both proved bounds, " + shown_extended(one_bound) +
                         " and " + shown_extended(other_bound) + distance);
}

Failure loss_not_proved(const FlatModel& model, std::size_t s, const Extended& earned,
                        const Extended& optimum) {
  const bool finite = earned.infinity == 0 && optimum.infinity == 0;
  return rejected_at(model, s,
                     "policy_loss_bound is below the proved " +
                         (finite ? shown(abs(*optimum.finite - *earned.finite)) : "inf"));
}

Failure anchor_not_zero(const FlatModel& model, std::size_t anchor) {
  return rejected_at(model, anchor, "bias_bounds must be 0 at their anchor");
}

Failure bias_bounds_cross(const FlatModel& model, std::size_t s) {
  return rejected_at(model, s, "in bias_bounds, \"lower\" is above \"upper\"");
}

Failure bias_not_proved(const FlatModel& model, std::size_t s, const std::string& list) {
  return rejected_at(model, s,
                     "in bias_bounds, " + quote(list) +
                         " is not proved: a Bellman step does not move it strictly inward");
}

Failure verdict_not_proved(Truth claimed, Truth found) {
  const auto word = [](Truth truth) { return quote(kTruths.at(static_cast<std::size_t>(truth))); };
  return rejected("the verdict is " + word(claimed) + ", but the proved bounds give " +
                  word(found));
}

Failure not_within(const Result& result, const mpq_class& required) {
  return rejected("error_bound is " + shown(result.error_bound) + ", but at most " +
                  shown(required) + " is required");
}

}  // namespace rejection
}  // namespace verify
