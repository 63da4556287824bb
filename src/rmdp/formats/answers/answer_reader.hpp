// Reads another solver's answer: JSON, a table, one number a line, or a .npy array. A file that
// cannot be understood is an InputError. An entry that is missing or not finite is the solver's
// fault, not the file's, and becomes a defect of the submission.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "rmdp/audit/submission.hpp"
#include "rmdp/formats/state_finder.hpp"
#include "rmdp/formats/text/text_input.hpp"

namespace rmdp::auditing {

class AnswerReader {
 public:
  /// Appends to `notices` what the user should be told. All three must outlive the reader.
  AnswerReader(const Model& model, const Problem& problem, std::vector<std::string>& notices)
      : model_(model), problem_(problem), notices_(notices) {}

  /// "-" is standard input.
  [[nodiscard]] Submission read(const std::filesystem::path& path) const;
  /// Messages call the bytes `name`.
  [[nodiscard]] Submission parse(std::string_view bytes, const std::string& name) const;

 private:
  [[nodiscard]] Submission read_text(TextInput& input) const;

  const Model& model_;
  const Problem& problem_;
  std::vector<std::string>& notices_;
};

Submission read_json_answer(TextInput& input, const Model& model, const Problem& problem,
                            std::vector<std::string>& notices);
Submission read_table_answer(TextInput& input, const Model& model, const Problem& problem,
                             std::vector<std::string>& notices);

/// "value", "gain", "bias" or "policy" if a table's column of this name would be one; else empty.
std::string_view part_named(std::string_view name);

}  // namespace rmdp::auditing
