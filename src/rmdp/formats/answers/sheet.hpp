// What a file says about each state: numbers, actions, or both. Answers and policies are both read
// into this, so every form that serves for one serves for the other.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "rmdp/audit/submission.hpp"
#include "rmdp/formats/state_finder.hpp"
#include "rmdp/formats/table/table_reader.hpp"

namespace rmdp::auditing {

/// The columns of a table, the keys of JSON and the arrays of an archive all have these names.
enum Place : std::size_t { kState, kAction, kValue, kGain, kBias };
inline constexpr std::array kNumberPlaces = {kValue, kGain, kBias};

/// By Place. None is required.
std::vector<Column> answer_columns();

/// Each list is by state, and as long as the file makes it.
struct Sheet {
  struct Action {
    std::optional<std::string> label = std::nullopt;  ///< Empty where it is missing.
    std::size_t line = 0;
  };

  std::map<Place, std::vector<Entry>> numbers;
  std::optional<std::vector<Action>> actions;
  /// The policy, if it is randomised and has only actions that exist.
  std::optional<Policy> mixed;
  /// What holds a number for each state under a name that is not known, such as "the column 'U'".
  std::vector<std::string> unread;
  /// Whether `value` may be a gain, as in a table, whose header is often the same for both.
  bool loose_names = false;
};

/// What a sheet is read for.
struct Reading {
  const Model& model;
  /// Where entries without a name go. With kAction only a policy is wanted, and numbers are not
  /// read.
  Place unnamed;
  std::vector<std::string>& notices;
  /// Refuse a mix whose sum only nears 1.
  bool strict = false;
  /// The problem of an audit, if that is the purpose.
  const Problem* problem = nullptr;

  [[nodiscard]] bool policy_only() const { return unnamed == kAction; }
};

/// Tells the form from the content. Throws InputError for a file that cannot be understood.
Sheet read_sheet(InputFile file, const Reading& reading);

Sheet read_json_sheet(TextInput& input, const Reading& reading);
Sheet read_table_sheet(TextInput& input, const Reading& reading);
Sheet read_array_sheet(InputFile& file, const Reading& reading);
/// Entries under no header, or under one that names a single column. Empty if the text is a table.
std::optional<Sheet> read_bare_sheet(const TextInput& input, std::string_view text,
                                     const Reading& reading);
/// A model checker's line `Result: 0.7`. Empty if the text has none.
std::optional<Sheet> read_result_line_sheet(const TextInput& input, std::string_view text,
                                            const Reading& reading);
/// PRISM's lines `state=entry`. Empty if the text is not such.
std::optional<Sheet> read_assigned_sheet(const TextInput& input, std::string_view text,
                                         const Reading& reading);

/// Whether so many numbers under an unknown name could be the values: one for each state, or one
/// gain under a name that is not that of a setting or a count.
bool may_be_values(std::string_view name, std::size_t numbers, const Reading& reading);

/// The complaint about a list that is not as long as the list of states which gives its order.
std::string unlike_states(std::size_t items, std::size_t states);

/// For each place, the position among `names` of the key or array that holds it, if any. Two with
/// an equal claim to one place are refused through `fail`.
std::array<std::optional<std::size_t>, 5> places_among(
    const std::vector<std::string>& names, const std::function<void(const std::string&)>& fail);

}  // namespace rmdp::auditing
