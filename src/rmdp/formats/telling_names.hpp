// Columns and arrays beside a model's own whose names show that they bear on the answer. A reader
// reads each of these, or says why it does not; it passes over only the others.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rmdp/error.hpp"
#include "rmdp/formats/table/table_reader.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::telling {

/// A flag on a transition after which nothing is earned.
inline Column ending() {
  return {{"terminated", "done"},
          false,
          Column::Holds::numbers,
          {"terminal", "is_terminal", "is_done", "is_terminated", "dones", "terminals",
           "terminations", "terminates", "episode_end", "terminal_states", "terminal_state"}};
}

inline const std::vector<std::string_view> kRadius = {"radius", "radii", "tv_radius"};

inline const std::vector<std::string_view> kDiscount = {"discount", "gamma", "discount_factor",
                                                        "beta"};

/// The file's own discount. A number out of range is some other gamma, and gets a notice.
inline std::optional<Rational> own_discount(const std::string& file, const std::string& text,
                                            std::vector<std::string>& notices) {
  try {
    if (Rational discount = parse_number(text); discount > 0 && discount <= 1) return discount;
  } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): what is no number is no discount
  }
  notices.push_back(file + ": ignored the discount " + cited(text) +
                    ", which is not above 0 and at most 1");
  return std::nullopt;
}

inline const std::vector<std::string_view> kLower = {
    "lower", "p_lower", "p_low", "p_min", "prob_lower", "probability_lower", "lower_bound"};
inline const std::vector<std::string_view> kUpper = {
    "upper", "p_upper", "p_high", "p_max", "prob_upper", "probability_upper", "upper_bound"};

inline const std::vector<std::string_view> kRewardEnd = {
    "reward_lower", "reward_upper", "r_lower",    "r_upper",
    "reward_min",   "reward_max",   "reward_low", "reward_high"};
inline constexpr std::string_view kNoRewardIntervals =
    "rewards that are intervals are not read, so give the end that your question needs";

inline const std::vector<std::string_view> kActionMask = {
    "mask", "action_mask", "valid_actions", "available_actions", "legal_actions", "feasible"};

}  // namespace rmdp::telling
