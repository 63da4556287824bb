// Models of three states with their results, to be forged a key at a time and given to the checker.
#pragma once

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <string>

#include "verify/certificate.hpp"

namespace verify::cases {

using nlohmann::json;

inline json patched(json document, const std::string& keys) {
  document.merge_patch(json::parse('{' + keys + '}'));
  return document;
}

/// A model and a result, to be changed a key at a time.
struct Case {
  json model;
  json result;

  Case with(const std::string& keys) const { return {model, patched(result, keys)}; }
  Case with_problem(const std::string& keys) const { return with(R"("problem": {)" + keys + '}'); }
  Case with_lower(const std::string& keys) const {
    return with(R"("witness": {"lower": {)" + keys + "}}");
  }
  Case with_upper(const std::string& keys) const {
    return with(R"("witness": {"upper": {)" + keys + "}}");
  }
  Case with_row(std::size_t row, const std::string& keys) const {
    Case changed = *this;
    changed.model["rows"][row].update(json::parse('{' + keys + '}'));
    return changed;
  }
  Case with_model(const std::string& keys) const { return {patched(model, keys), result}; }
  Verdict verdict(const Requirements& required = {}) const {
    return check_against(model.dump(), result.dump(), required);
  }
};

inline Case case_of(const std::string& rows, const std::string& keys) {
  return {json::parse(R"({"states": 3, "support": "nominal", "rows": [)" + rows + "]}"),
          patched(json::parse(R"({"format": "rmdp-result/1", "arithmetic": "exact",
            "states": [0, 1, 2], "span": 0, "error_bound": 0})"),
                  keys)};
}

MATCHER(IsAccepted, "") {
  const Verdict verdict = arg.verdict();
  *result_listener << verdict.message;
  return verdict.status == Status::accepted;
}

MATCHER_P(IsRejectedFor, cause, "") {
  const Verdict verdict = arg.verdict();
  *result_listener << verdict.message;
  return verdict.status == Status::rejected && verdict.message.find(cause) != std::string::npos;
}

MATCHER_P(IsMalformedFor, cause, "") {
  const Verdict verdict = arg.verdict();
  *result_listener << verdict.message;
  return verdict.status == Status::malformed && verdict.message.find(cause) != std::string::npos;
}

inline const std::string kFar = "is not within";

}  // namespace verify::cases
