// A file and a question can sometimes be read in two ways that give different answers. Every call
// that answers a question refuses those, and names what settles it.
#pragma once

#include <optional>

#include "rmdp/solve.hpp"

namespace rmdp {

/// Throws InputError if the problem does not fit the model, or has two readings on it. Returns the
/// model marked as settled, so that the solves made on the way to the answer pass at once. Only a
/// row that crosses its radius takes solves to judge, and `time_limit` is for each of those.
Model with_one_reading(const Model& model, const Problem& problem,
                       std::optional<double> time_limit = std::nullopt);

}  // namespace rmdp
