#include "rmdp/formats/answers/sheet.hpp"

#include <fmt/format.h>

#include "rmdp/formats/arrays/npz_archive.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/state_set.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::auditing {
namespace sheets {
namespace {

/// Text is tried in several forms, so all of it is decoded first.
std::string_view whole_text(TextInput& input) {
  std::size_t line_start = 0;
  for (std::size_t searched = 0; input.more(); searched = input.pending().size()) {
    const std::size_t end = input.pending().substr(searched).rfind('\n');
    if (end != std::string_view::npos) line_start = searched + end;
    if (input.pending().size() - line_start > limits::kToken) {
      input.fail(0, fmt::format("a line is past the limit of {} bytes", limits::kToken));
    }
  }
  return input.pending();
}

Sheet read_any_form(InputFile file, const Reading& reading) {
  if (has_npy_magic(file.start()) || is_npz(file)) return read_array_sheet(file, reading);
  const bool named_json = file.extension() == ".json" && reading.policy_only();
  TextInput input(std::move(file));
  input.require_content();
  const char first = input.first_character();
  if (first == '{' || first == '[' || named_json) return read_json_sheet(input, reading);
  const std::string_view text = whole_text(input);
  // PRISM's log may hold every state's value above its result.
  std::optional<Sheet> sheet = read_assigned_sheet(input, text, reading);
  if (!sheet) sheet = read_result_line_sheet(input, text, reading);
  if (!sheet) sheet = read_bare_sheet(input, text, reading);
  if (!sheet) sheet = read_table_sheet(input, reading);
  sheet->loose_names = true;
  return std::move(*sheet);
}

/// The states that were added for the ends of episodes are unknown to other solvers, and earn 0.
void add_ended_states(Sheet& sheet, const Model& model) {
  const Index own = ModelData::of(model).own_states();
  for (auto& [place, entries] : sheet.numbers) {
    if (entries.size() == own) entries.resize(model.states(), kMissing);
    for (Index s = own; s < model.states() && entries.size() == model.states(); ++s) {
      if (entries[s] == Entry(kMissing)) entries[s] = Rational(0);
    }
  }
  if (sheet.actions && sheet.actions->size() == own) sheet.actions->resize(model.states());
}

}  // namespace
}  // namespace sheets

std::vector<Column> answer_columns() {
  constexpr auto kNumbers = Column::Holds::numbers;
  return {columns::state().called("idstate").required_if(false),
          columns::choice().required_if(false),
          {{"value", "values", "v", "val", "value_function", "state_value"},
           false,
           kNumbers,
           {"u", "utility", "v_star", "optimal_value", "cost_to_go"}},
          {{"gain", "gains", "g", "rho", "average_reward"},
           false,
           kNumbers,
           {"avg_reward", "mean_reward", "average_cost", "avg_cost"}},
          {{"bias", "h", "relative_value"}, false}};
}

std::array<std::optional<std::size_t>, 5> places_among(
    const std::vector<std::string>& names, const std::function<void(const std::string&)>& fail) {
  constexpr std::array<std::string_view, 5> kProper = {"states", "policy", "value", "gain", "bias"};
  std::vector<Column> all = answer_columns();
  all[kAction].rare_names.emplace_back("sigma");  // QuantEcon's
  std::array<std::optional<std::size_t>, 5> places;
  for (std::size_t place = 0; place < places.size(); ++place) {
    Column& column = all[place];
    column.names.insert(column.names.begin(), kProper[place]);
    std::vector<std::size_t> found = column.find_in(names);
    // A name spelt exactly as ours outranks its other spellings.
    if (const auto own = std::ranges::find(names, kProper[place]); own != names.end()) {
      found = {static_cast<std::size_t>(own - names.begin())};
    }
    if (found.empty()) continue;
    if (found.back() != found.front()) {
      fail(fmt::format("{} and {} both mean '{}'; remove or rename one",
                       cited(names[found.front()]), cited(names[found.back()]), kProper[place]));
    }
    places[place] = found.front();
  }
  return places;
}

bool may_be_values(std::string_view name, std::size_t numbers, const Reading& reading) {
  const Model& model = reading.model;
  if (numbers > 1) return numbers == model.states() || numbers == ModelData::of(model).own_states();
  if (reading.unnamed != kGain && model.states() > 1 && initial_states(model).empty()) return false;
  const std::string lower = lower_case(name);
  for (const std::string_view word :
       {"iter",      "sweep",    "step",    "time",     "second", "elapsed", "eps",
        "tol",       "residual", "error",   "delta",    "seed",   "version", "status",
        "converged", "states",   "actions", "discount", "gamma",  "radius",  "sigma"}) {
    if (lower.find(word) != std::string::npos) return false;
  }
  return numbers == 1;
}

std::string unlike_states(std::size_t items, std::size_t states) {
  return fmt::format("the list has {} and 'states' has {}", counted(items, "item"), states);
}

Sheet read_sheet(InputFile file, const Reading& reading) {
  Sheet sheet = sheets::read_any_form(std::move(file), reading);
  sheets::add_ended_states(sheet, reading.model);
  return sheet;
}

}  // namespace rmdp::auditing
