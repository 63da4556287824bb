// What rapidcheck.hpp needs from the library, in terms that need no RapidCheck. Nothing in
// rmdp::detail is public, and any release may change it.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "rmdp/audit.hpp"
#include "rmdp/model.hpp"
#include "rmdp/solve.hpp"

namespace rmdp::gen {

/// A kind of problem. `horizon` is a sum of rewards, or any of the chances, within so many steps.
enum class Question { average, discounted, total, reach, horizon, arrive, stay, occupy };

}  // namespace rmdp::gen

namespace rmdp::detail {

/// A value with its shrinks. Every chain of shrinks ends.
template <class T>
struct Drawn {
  using Next = std::function<std::optional<Drawn>()>;

  T value;
  /// Each call gives another shrink, until there is none. A copy goes on by itself.
  Next next_simpler;
};

// Each depends on its arguments alone. `size` is RapidCheck's, nominally from 0 to 100.
Drawn<Model> draw_model(const ModelFamily& family, std::uint64_t seed, int size);
Drawn<Policy> draw_policy(const Model& model, std::uint64_t seed);
Drawn<Policy> draw_deterministic_policy(const Model& model, std::uint64_t seed);
Drawn<Problem> draw_problem(const Model& model, const std::vector<gen::Question>& questions,
                            std::uint64_t seed);

/// As JSON.
std::string shown(const Policy& policy);
/// As the flags of `rmdp solve`, for Bash.
std::string shown(const Problem& problem);

}  // namespace rmdp::detail
