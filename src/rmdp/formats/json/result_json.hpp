// The parts of a result's document that other documents share.
#pragma once

#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/solve.hpp"

namespace rmdp {

/// The key `problem`.
JsonObject problem_json(const Model& model, const Problem& problem);

/// The key `states`.
JsonText labels_json(const Model& model);

/// A whole rmdp-result/1 document.
JsonObject result_json(const Model& model, const Result& result);

}  // namespace rmdp
