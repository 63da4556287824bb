// What the readers of an answer's table and of its bare numbers share.
#pragma once

#include <map>

#include "rmdp/formats/answers/answer_reader.hpp"
#include "rmdp/formats/table/table_reader.hpp"

namespace rmdp::auditing::table_answer {

enum Place : std::size_t { kState, kAction, kValue, kGain, kBias };

/// By Place.
std::vector<Column> answer_columns();

/// What the columns held, by state.
struct Cells {
  std::map<std::size_t, std::vector<Entry>> numbers;
  std::optional<std::vector<std::optional<std::string>>> actions;
};

/// Numbers under no header go to the place `unnamed`. Empty if the text is a table.
std::optional<Cells> read_bare(const TextInput& input, std::string_view text, const Model& model,
                               Place unnamed, std::vector<std::string>& notices);

}  // namespace rmdp::auditing::table_answer
