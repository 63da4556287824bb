// The words of a verdict: what an accepted result establishes, and why another was rejected.
// Nothing here decides anything. A message about malformed input stands where that input is read.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "failure.hpp"
#include "flat_model.hpp"
#include "pose.hpp"
#include "result.hpp"

namespace verify {

/// As a result writes them, in the order of Threshold::Relation, of Truth and of SetKind.
inline constexpr std::array<const char*, 4> kRelations = {"<", "<=", ">=", ">"};
inline constexpr std::array<const char*, 3> kTruths = {"holds", "refuted", "undecided"};
inline constexpr std::array<const char*, 4> kSetKinds = {"tv", "kl", "chi2", "contamination"};

inline const char* set_name(SetKind kind) { return kSetKinds.at(static_cast<std::size_t>(kind)); }

/// Quotes text from a file, cut short and without control characters.
std::string quote(std::string_view text, std::size_t longest = 60);

/// A number, exact where that is short, and otherwise to 20 digits.
std::string shown(const mpq_class& number);

/// A row's sum: as a decimal where that is short, and never so rounded that it looks like 1.
std::string shown_near_one(const mpq_class& sum);

/// Such as `2 states ("a", "b")`. Only the first few are named.
std::string state_set(const FlatModel& model, const std::vector<std::size_t>& states);

/// Such as `>= 99/100`.
std::string threshold_words(const Threshold& threshold);

/// Such as `state "a", action "go"`.
std::string row_name(const FlatModel& model, RowPlace place);

/// What an accepted result has been shown to say about its problem.
std::string established(const FlatModel& model, const Result& result);

/// One Failure for each way to break the rule. `s` is the state where it was broken.
namespace rejection {

// Claim 1.
Failure negative_error_bound();
Failure negative_loss_bound();
Failure exact_with_an_error();

// Claim 2.
Failure another_policy();

// Claim 3.
Failure least_bias_not_zero();
Failure wrong_span();

// The witness proves no upper bound, or no lower bound.
Failure level_rises(const PosedModel& model, std::size_t s);
Failure level_falls(const PosedModel& model, std::size_t s);
Failure total_rises(const FlatModel& model, std::size_t s);
Failure total_falls(const FlatModel& model, std::size_t s);

// Its ranks prove nothing. `direction` is 1 for the user's `lower` triple, and −1 for `upper`.
Failure ranks_not_allowed(const PosedModel& model);
Failure level_is_no_chance(const FlatModel& model, std::size_t s);
Failure ranked_below_one(const PosedModel& model, std::size_t s);
Failure rank_and_level_differ(const FlatModel& model, std::size_t s, int direction);
Failure reward_against_rank(const FlatModel& model, RowPlace place, int direction);
Failure no_progress(const FlatModel& model, std::size_t s);

// It proves no bound on the cost to arrive.
Failure negative_level(const FlatModel& model, std::size_t s);
Failure not_zero_on_arrival(const FlatModel& model, std::size_t s);
Failure may_arrive(const FlatModel& model, std::size_t s);
Failure arrives_for_less(const FlatModel& model, std::size_t s);
Failure need_not_arrive(const FlatModel& model, std::size_t s);

// Claim 4. The bounds are in the user's sign.
Failure error_not_proved(const FlatModel& model, const Result& result, std::size_t s,
                         const Extended& one_bound, const Extended& other_bound);

// Claim 5. So are these.
Failure loss_not_proved(const FlatModel& model, std::size_t s, const Extended& earned,
                        const Extended& optimum);

// Claim 6. `list` is the key, in the user's sign, of the list that fails.
Failure anchor_not_zero(const FlatModel& model, std::size_t anchor);
Failure bias_bounds_cross(const FlatModel& model, std::size_t s);
Failure bias_not_proved(const FlatModel& model, std::size_t s, const std::string& list);

// Claim 7.
Failure verdict_not_proved(Truth claimed, Truth found);

// The result is not as accurate as its reader requires.
Failure not_within(const Result& result, const mpq_class& required);

}  // namespace rejection
}  // namespace verify
