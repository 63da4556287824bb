// Tells an answer's format from its content, and holds what the formats share.
#include "rmdp/formats/answers/answer_reader.hpp"

#include <fmt/format.h>

#include <fstream>

#include "rmdp/error.hpp"
#include "rmdp/formats/arrays/npy.hpp"
#include "rmdp/formats/labels.hpp"

namespace rmdp::auditing {
namespace answer_reader {
namespace {

/// Only a regular file can be looked into without using it up.
bool is_npy_file(const std::filesystem::path& path) {
  std::error_code ignored;
  if (path == "-" || !std::filesystem::is_regular_file(path, ignored)) return false;
  std::string start(8, '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return has_npy_magic(start);
}

Submission from_array(const NpyArray& array, const std::string& name, const Model& model,
                      const Problem& problem) {
  if (std::ranges::count_if(array.shape, [](std::size_t size) { return size != 1; }) > 1) {
    throw InputError(fmt::format("{}: the array has shape {}; an answer has one number a state",
                                 name, shown_shape(array.shape)));
  }
  std::vector<Entry> entries;
  entries.reserve(array.entries.size());
  for (const std::string& text : array.entries) {
    const std::optional<Flaw> flaw = flaw_spelt(text);
    entries.push_back(flaw ? Entry(*flaw) : Entry(parse_number(text)));
  }
  Submission submission;
  submit_numbers(submission, model, main_part(problem), std::move(entries));
  return submission;
}

}  // namespace
}  // namespace answer_reader

Submission AnswerReader::read(const std::filesystem::path& path) const {
  if (answer_reader::is_npy_file(path)) {
    return answer_reader::from_array(read_npy(path), path.string(), model_, problem_);
  }
  TextInput input(path);
  return read_text(input);
}

Submission AnswerReader::parse(std::string_view bytes, const std::string& name) const {
  if (has_npy_magic(bytes)) {
    return answer_reader::from_array(parse_npy(bytes, name), name, model_, problem_);
  }
  TextInput input(name, bytes);
  return read_text(input);
}

Submission AnswerReader::read_text(TextInput& input) const {
  input.require_content();
  const char first = input.first_character();
  const auto reader = first == '{' || first == '[' ? read_json_answer : read_table_answer;
  Submission submission = reader(input, model_, problem_, notices_);
  if (!submission.value && !submission.bias && !submission.policy && submission.defects.empty()) {
    input.fail(0, fmt::format("there is nothing to judge; an answer has a {}{}{}, under that name",
                              name_of(main_part(problem_)),
                              belongs_to(Part::bias, problem_) ? " or a bias" : "",
                              problem_.policy ? "" : " or a policy"));
  }
  return submission;
}

}  // namespace rmdp::auditing
