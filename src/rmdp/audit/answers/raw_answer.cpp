#include "rmdp/audit/answers/raw_answer.hpp"

#include <fmt/format.h>

#include <boost/algorithm/string/replace.hpp>

#include "rmdp/error.hpp"
#include "rmdp/formats/arrays/npz_archive.hpp"
#include "rmdp/formats/table/table_cells.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/state_set.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::auditing {
namespace raw_answers {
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

/// Without a terminal's codes for colours, such as ESC[1;32m.
std::string uncoloured(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text.substr(at).starts_with("\033[")) {
      const std::size_t end = text.find_first_not_of("0123456789;", at + 2);
      if (end != std::string_view::npos && text[end] == 'm') {
        at = end;
        continue;
      }
    }
    plain += text[at];
  }
  return plain;
}

/// What a model checker prints is often pasted or captured, with no-break spaces or colours.
std::optional<RawAnswer> read_printout(const TextInput& input, std::string_view text,
                                       const Reading& reading) {
  constexpr std::string_view kNoBreak = "\u00A0";
  std::string plain;  // Most texts need no copy, and a table may be large.
  if (text.find(kNoBreak) != std::string_view::npos)
    text = plain = boost::replace_all_copy(std::string(text), kNoBreak, " ");
  if (text.find('\033') != std::string_view::npos) text = plain = uncoloured(text);
  if (std::optional<RawAnswer> answer = read_scheduler_text(input, text, reading)) return answer;
  return read_log_answer(input, text, reading);
}

RawAnswer read_any_form(InputFile file, const Reading& reading) {
  if (has_npy_magic(file.start()) || is_npz(file)) return read_array_answer(file, reading);
  const bool named_json = file.extension() == ".json" && reading.policy_only();
  TextInput input(std::move(file));
  input.require_content();
  const char first = input.first_character();
  if (first == '{' || first == '[' || named_json) return read_json_answer(input, reading);
  const std::string_view text = whole_text(input);
  std::optional<RawAnswer> answer = read_assigned_answer(input, text, reading);
  if (!answer) answer = read_printout(input, text, reading);
  if (!answer) answer = read_bare_answer(input, text, reading);
  if (!answer) answer = read_q_table(input, reading);
  if (!answer) answer = read_table_answer(input, reading);
  answer->loose_names = true;
  return std::move(*answer);
}

/// The states that were added for the ends of episodes are unknown to other solvers, and earn 0.
void add_ended_states(RawAnswer& answer, const Model& model) {
  const Index own = ModelData::of(model).own_states();
  for (auto& [place, entries] : answer.numbers) {
    if (!answer.states.empty()) break;
    if (entries.size() == own) entries.resize(model.states(), kMissing);
    for (Index s = own; s < model.states() && entries.size() == model.states(); ++s) {
      if (entries[s] == Entry(kMissing)) entries[s] = Rational(0);
    }
  }
  if (answer.actions && answer.actions->size() == own) answer.actions->resize(model.states());
}

}  // namespace
}  // namespace raw_answers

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
          {{"bias", "h", "relative_value"}, false},
          {{"lower", "lower_bound", "lower_bounds", "lb", "value_lower", "lower_value", "v_lower"},
           false},
          {{"upper", "upper_bound", "upper_bounds", "ub", "value_upper", "upper_value", "v_upper"},
           false},
          {{"error_bound", "error_bounds"}, false}};
}

std::array<std::optional<std::size_t>, kPlaces> places_among(
    const std::vector<std::string>& names, const std::function<void(const std::string&)>& fail) {
  constexpr std::array<std::string_view, kPlaces> kProper = {
      "states", "policy", "value", "gain", "bias", "lower", "upper", "error_bound"};
  std::vector<Column> all = answer_columns();
  all[kAction].rare_names.emplace_back("sigma");  // QuantEcon's
  std::array<std::optional<std::size_t>, kPlaces> places;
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

bool names_a_setting(std::string_view name) {
  const std::string lower = lower_case(name);
  return std::ranges::any_of(
      std::array{"iter",      "sweep",    "step",    "time",     "second", "elapsed", "eps",
                 "tol",       "residual", "error",   "delta",    "seed",   "version", "status",
                 "converged", "states",   "actions", "discount", "gamma",  "radius",  "sigma"},
      [&](const char* word) { return lower.find(word) != std::string::npos; });
}

bool may_be_values(std::string_view name, std::size_t numbers, const Reading& reading) {
  const Model& model = reading.model;
  if (numbers > 1) return counts_states(numbers, model);
  if (reading.unnamed != kGain && model.states() > 1 && initial_states(model).empty()) return false;
  return numbers == 1 && !names_a_setting(name);
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return trimmed(line);
}

std::optional<Entry> entry_spelt(std::string_view word) try {
  if (word.empty()) return std::nullopt;
  const std::optional<Flaw> flaw = flaw_spelt(word);
  return flaw ? Entry(*flaw) : Entry(parse_number(word));
} catch (const InputError&) {
  return std::nullopt;
}

std::optional<bool> verdict_spelt(std::string_view word) {
  const std::string plain = lower_case(word);
  if (plain == "holds" || plain == "true") return true;
  return plain == "refuted" || plain == "false" ? std::optional(false) : std::nullopt;
}

void keep_states(RawAnswer& answer, const std::vector<bool>& marked, const Model& model) {
  const Index own = ModelData::of(model).own_states();
  if (std::count(marked.begin(), marked.begin() + own, true) == own) return;
  for (Index s = 0; s < marked.size(); ++s) {
    if (marked[s]) answer.states.push_back(s);
  }
  for (auto& [place, entries] : answer.numbers) {
    std::vector<Entry> kept;
    kept.reserve(answer.states.size());
    for (const Index s : answer.states) kept.push_back(std::move(entries[s]));
    entries = std::move(kept);
  }
}

std::string unlike_states(std::size_t items, std::size_t states) {
  return fmt::format("the list has {} and 'states' has {}", counted(items, "item"), states);
}

RawAnswer read_raw_answer(InputFile file, const Reading& reading) {
  RawAnswer answer = raw_answers::read_any_form(std::move(file), reading);
  raw_answers::add_ended_states(answer, reading.model);
  return answer;
}

}  // namespace rmdp::auditing
