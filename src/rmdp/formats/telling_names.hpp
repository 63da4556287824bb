// Columns and arrays beside a model's own whose names show that they bear on the answer. A reader
// reads each of these, or says why it does not; it passes over only the others.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "rmdp/formats/table/table_reader.hpp"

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

inline const std::vector<std::string_view> kDiscount = {"discount", "gamma", "discount_factor"};

inline std::string unused_discount(const std::string& file, const std::string& discount) {
  return file + ": the discount " + discount + " in the file is not used; only --discount sets one";
}

inline const std::vector<std::string_view> kIntervalEnd = {
    "lower",  "upper", "p_lower", "p_upper",    "p_low",
    "p_high", "p_min", "p_max",   "prob_lower", "prob_upper"};
inline constexpr std::string_view kNoIntervals =
    "intervals are not total-variation balls, and are not read; give the nominal model and "
    "--radius";

inline const std::vector<std::string_view> kActionMask = {
    "mask", "action_mask", "valid_actions", "available_actions", "legal_actions", "feasible"};

}  // namespace rmdp::telling
