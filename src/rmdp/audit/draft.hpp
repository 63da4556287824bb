// A small model in a form that can be edited: what the generator draws and the shrinker simplifies.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

#include "rmdp/audit.hpp"

namespace rmdp::auditing {

/// For each state, its rows.
using Draft = std::vector<std::vector<Row>>;

/// A model of balls, which to_draft can read back.
Model to_model(const Draft& draft, const ModelFamily& family);
Draft to_draft(const Model& model);

/// Such a model as the solver gets it, with the family's intervals and labels.
Model presented(const Model& model, const ModelFamily& family);

/// The problem without the states that the model lacks. A set that loses all keeps the last state.
Problem within(const Model& model, Problem problem);

/// False if the family is unichain or proper, and the model is not proved to be.
bool has_family_structure(const Model& model, const ModelFamily& family);

/// Throws InputError for a family out of range.
void check_family(const ModelFamily& family);

struct GeneratedCase {
  Model model;
  std::string_view kind;
};

/// What keeps a question from having the same answer on nearly every model.
enum class Tuning {
  none,
  idle,  ///< Most rewards are 0, so that many totals are finite.
  trap,  ///< State 1 mostly leads only to itself, so that many chances are below 1.
};

/// It depends on its arguments alone. Throws InputError for a family out of range.
GeneratedCase generate_case(const ModelFamily& family, std::uint64_t seed, std::size_t index,
                            Tuning tuning = Tuning::none);

enum class Retry { fails, passes, give_up };

/// Offers ever simpler models of the family to `attempt`, none of them twice, and goes on from each
/// that fails. So the last to fail is the simplest.
void shrink(const Model& failing, const ModelFamily& family,
            const std::function<Retry(const Model&)>& attempt);

}  // namespace rmdp::auditing
