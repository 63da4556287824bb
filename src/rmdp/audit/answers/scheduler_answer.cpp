// Storm's schedulers. As text, a state's line has its choice's index within the state:
//
//     Fully defined memoryless randomized scheduler:
//     model state:    choice(s)
//                0    1 {go}
//                1    0.5: (0 {go})   +    0.5: (1 {stay})
//
// As JSON, the index counts through the whole model: [{"s": 0, "c": [{"index": 1, "prob": 1}]}, …].
#include <fmt/format.h>

#include "rmdp/audit/answers/raw_answer.hpp"
#include "rmdp/formats/table/table_cells.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::auditing {
namespace scheduler_answer {
namespace {

using Mix = std::vector<Policy::Choice>;

constexpr std::string_view kHasMemory =
    "the scheduler has memory, and only one without is judged; export it for the model that it ran "
    "on";

/// Empty if the state has no such choice, or the index and the name point to different ones.
std::optional<Index> position_of(const Model& model, Index state, std::optional<std::int64_t> index,
                                 std::string_view name) {
  const std::optional<Index> named =
      plain_integer(name) ? std::nullopt : find_action(model, state, name);
  if (!index || *index < 0 || *index >= model.actions(state)) return named;
  if (named && *named != *index) return std::nullopt;
  return static_cast<Index>(*index);
}

std::string no_such_choice(const Model& model, Index state, std::string_view written) {
  return fmt::format("{} has no choice {}; is the scheduler of this model?",
                     state_name(model, state), cited(written));
}

/// "1 {go}", or in a mix "0.5: (1 {go})".
Policy::Choice choice_in(std::string_view text, const TextInput& input, std::size_t line,
                         const Model& model, Index state) {
  Entry chance = Rational(1);
  if (const std::size_t colon = text.find(": (");
      colon != std::string_view::npos && text.ends_with(')')) {
    chance = entry_spelt(text.substr(0, colon)).value_or(kMissing);
    text = text.substr(colon + 3, text.size() - colon - 4);
  }
  const std::size_t open = text.find('{');
  const std::string_view name = open != std::string_view::npos && text.ends_with('}')
                                    ? text.substr(open + 1, text.size() - open - 2)
                                    : "";
  const std::optional<Index> action =
      position_of(model, state, plain_integer(trimmed(text.substr(0, open))), name);
  if (!action) input.fail(line, no_such_choice(model, state, text));
  if (!std::holds_alternative<Rational>(chance)) input.fail(line, "a chance is not a number");
  return {*action, std::get<Rational>(std::move(chance))};
}

Mix mix_in(std::string_view text, const TextInput& input, std::size_t line, const Model& model,
           Index state) {
  constexpr std::string_view kBetween = " + ";
  Mix mix;
  while (!text.empty() && text != "undefined.") {
    const std::string_view part = text.substr(0, text.find(kBetween));
    mix.push_back(choice_in(trimmed(part), input, line, model, state));
    text.remove_prefix(std::min(text.size(), part.size() + kBetween.size()));
  }
  return mix;
}

Policy::Choice choice_in(const Json& choice, const Model& model, Index state) {
  const Json* const labels = choice.find("labels");
  std::optional<std::int64_t> index = plain_integer(choice.at("index").text());
  if (index && *index >= 0) *index -= ModelData::of(model).first_row[state];
  const std::optional<Index> action = position_of(
      model, state, index,
      labels != nullptr && labels->items().size() == 1 ? labels->items().front().text() : "");
  if (!action) choice.fail(no_such_choice(model, state, choice.at("index").text()));
  const Json* const chance = choice.find("prob");
  return {*action, chance != nullptr ? chance->number() : 1};
}

}  // namespace
}  // namespace scheduler_answer

std::optional<RawAnswer> read_scheduler_text(const TextInput& input, std::string_view text,
                                             const Reading& reading) {
  using namespace scheduler_answer;
  const auto is_rule = [](std::string_view line) {
    return line.find_first_not_of('_') == std::string_view::npos;
  };
  std::size_t number = 0;
  std::string_view title;
  for (; !text.empty() && is_rule(title); ++number) title = take_line(text);
  if (!title.starts_with("Fully defined ") && !title.starts_with("Partially defined "))
    return std::nullopt;
  if (title.find("memoryless") == std::string_view::npos) input.fail(number, kHasMemory);
  const Model& model = reading.model;
  const StateFinder finder(model);
  std::vector<Mix> mixes(model.states());
  std::vector<bool> seen(model.states());
  while (!text.empty()) {
    const std::string_view line = take_line(text);
    ++number;
    if (is_rule(line) || line.starts_with("model state:") || line.starts_with("Skipped ")) continue;
    const std::string_view word = line.substr(0, line.find_first_of(": \t"));
    const std::optional<Index> state = finder.find(word);
    if (!state) input.fail(number, finder.unknown(word));
    if (seen[*state]) input.fail(number, state_name(model, *state) + " is repeated");
    seen[*state] = true;
    std::string_view rest = line.substr(word.size());
    // The state's variables may follow it, as in "0: [x=0 & y=1]".
    if (rest.starts_with(':')) rest.remove_prefix(std::min(rest.find(']'), rest.size() - 1) + 1);
    mixes[*state] = mix_in(trimmed(rest), input, number, model, *state);
  }
  RawAnswer answer;
  take_mixes(answer, std::move(mixes), input.name(), reading);
  return answer;
}

std::optional<RawAnswer> read_scheduler_json(const TextInput& input, const Json& document,
                                             const Reading& reading) {
  using namespace scheduler_answer;
  const auto has_choices = [](const Json& record) {
    if (record.kind() != JsonKind::object || record.find("s") == nullptr) return false;
    const Json* const choices = record.find("c");
    return choices != nullptr && choices->kind() == JsonKind::list;
  };
  if (document.kind() != JsonKind::list || std::ranges::none_of(document.items(), has_choices))
    return std::nullopt;
  const Model& model = reading.model;
  const StateFinder finder(model);
  std::vector<Mix> mixes(model.states());
  std::vector<bool> seen(model.states());
  for (const Json& record : document.items()) {
    if (record.find("m") != nullptr) record.fail(kHasMemory);
    const Index state = finder.take(record.at("s"), seen);
    if (!has_choices(record)) continue;  // Storm writes "undefined".
    for (const Json& choice : record.at("c").items())
      mixes[state].push_back(choice_in(choice, model, state));
  }
  RawAnswer answer;
  take_mixes(answer, std::move(mixes), input.name(), reading);
  return answer;
}

}  // namespace rmdp::auditing
