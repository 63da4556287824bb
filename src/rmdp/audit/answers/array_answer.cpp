// An answer as one NumPy array, or as an archive of named ones.
#include <fmt/format.h>

#include <algorithm>

#include "rmdp/audit/answers/raw_answer.hpp"
#include "rmdp/error.hpp"
#include "rmdp/formats/arrays/npz_archive.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::auditing {
namespace array_answer {
namespace {

/// A wrong length is the solver's fault. But one far past the model's is not unpacked to show that.
std::vector<std::string> list_in(NpyReader& array, const Model& model) {
  constexpr std::size_t kSpareEntries = 100'000;
  const auto axes =
      std::ranges::count_if(array.shape(), [](std::size_t size) { return size != 1; });
  if (axes > 1 || array.size() > model.states() + kSpareEntries) {
    array.fail(fmt::format("the array has shape {}; it must have one entry for each of {}",
                           shown_shape(array.shape()), counted(model.states(), "state")));
  }
  return whole_array(array).entries;
}

bool is_policy_matrix(const Shape& shape, const Model& model) {
  return shape.size() == 2 && counts_states(shape[0], model) && shape[1] > 1 &&
         may_count_actions(shape[1], model);
}

/// `order`, unless empty, has the state of each entry.
void take(RawAnswer& answer, Place place, NpyReader array, const std::string& name,
          const Reading& reading, const std::vector<Index>& order = {}) {
  const Model& model = reading.model;
  if (place == kAction &&
      (may_go_by_step(array.shape(), reading) || is_policy_matrix(array.shape(), model)))
    return take_policy_array(answer, whole_array(array), order, name, reading);
  std::vector<std::string> texts = list_in(array, model);
  if (!order.empty() && (texts.size() > 1 || (place != kGain && place < kLower))) {
    if (texts.size() != order.size()) array.fail(unlike_states(texts.size(), order.size()));
    std::vector<std::string> by_state(model.states());
    for (std::size_t i = 0; i < order.size(); ++i) by_state[order[i]] = std::move(texts[i]);
    texts = std::move(by_state);
  }
  if (place == kAction) answer.actions.emplace();
  if (place != kAction) answer.numbers[place] = {};
  for (std::string& text : texts) {
    const std::optional<Flaw> flaw = flaw_spelt(text);
    if (place == kAction) {
      answer.actions->push_back({flaw ? std::nullopt : std::optional(std::move(text))});
    } else {
      answer.numbers[place].push_back(flaw ? Entry(*flaw) : Entry(parse_number(text)));
    }
  }
}

std::vector<Index> order_in(NpyReader states, const Model& model) {
  if (states.shape().empty()) return {};  // a count
  const StateFinder finder(model);
  std::vector<Index> order;
  std::vector<bool> seen(model.states());
  for (const std::string& text : list_in(states, model)) {
    const std::optional<Index> state = finder.find(text);
    if (!state) states.fail(finder.unknown(text));
    if (seen[*state]) states.fail(state_name(model, *state) + " is repeated");
    seen[*state] = true;
    order.push_back(*state);
  }
  return order;
}

/// False unless the array is a matrix of about the model's size.
bool take_q(RawAnswer& answer, NpyReader array, const Model& model,
            const std::vector<Index>& order) {
  const Shape shape = array.shape();
  if (shape.size() != 2 || !counts_states(shape[0], model) || !may_count_actions(shape[1], model))
    return false;
  if (!order.empty() && order.size() != shape[0]) array.fail(unlike_states(shape[0], order.size()));
  const std::vector<std::string> texts = whole_array(array).entries;
  QLists& lists = answer.q.emplace(shape[0], std::vector<Entry>(shape[1], kMissing));
  for (std::size_t at = 0; at < texts.size(); ++at) {
    const std::size_t s = order.empty() ? at / shape[1] : order[at / shape[1]];
    if (s < lists.size()) lists[s][at % shape[1]] = entry_spelt(texts[at]).value_or(kMissing);
  }
  return answer.q_is_matrix = true;
}

/// An array that cannot be read may hold anything, unless it is one of strings.
bool may_hold_values(NpzArchive& archive, std::size_t array, const Reading& reading) try {
  const NpyReader numbers = archive.open(array);
  const std::string& name = archive.names()[array];
  return may_be_values(name, numbers.size(), reading) ||
         std::ranges::any_of(numbers.shape(), [&](std::size_t axis) {
           return axis > 1 && may_be_values(name, axis, reading);
         });
} catch (const InputError& error) {
  return std::string_view(error.what()).find("strings (dtype") == std::string_view::npos;
}

RawAnswer read_archive(InputFile& file, const Reading& reading) {
  NpzArchive archive(file);
  const std::vector<std::string>& names = archive.names();
  auto places =
      places_among(names, [&](const std::string& cause) { archive.fail("the arrays " + cause); });
  if (names.size() == 1 && names[0] == "arr_0") places[reading.unnamed] = 0;
  if (places[kAction] && names[*places[kAction]] == "sigma") {
    // QuantEcon's policy is a list of integers. Any other sigma is a radius.
    const NpyReader sigma = archive.open(*places[kAction]);
    if (sigma.shape().size() != 1 || sigma.is_float()) places[kAction].reset();
  }
  const std::vector<Index> order = places[kState]
                                       ? order_in(archive.open(*places[kState]), reading.model)
                                       : std::vector<Index>();
  RawAnswer answer;
  for (const Place place : kPartPlaces) {
    if (!places[place] || (reading.policy_only() && place != kAction)) continue;
    take(answer, place, archive.open(*places[place]), file.name(), reading, order);
  }
  for (std::size_t i = 0; i < names.size() && !reading.policy_only(); ++i) {
    if (std::ranges::count(places, std::optional(i)) > 0) continue;
    if (reading.unnamed == kValue && !answer.q && q_column().is_named(names[i]) &&
        take_q(answer, archive.open(i), reading.model, order))
      continue;
    const std::string what = "the array " + cited(names[i]);
    reading.notices.push_back(fmt::format("{}: ignored {}", file.name(), what));
    (may_hold_values(archive, i, reading) ? answer.unread : answer.others).push_back(what);
  }
  return answer;
}

}  // namespace
}  // namespace array_answer

RawAnswer read_array_answer(InputFile& file, const Reading& reading) {
  if (!has_npy_magic(file.start())) return array_answer::read_archive(file, reading);
  RawAnswer answer;
  array_answer::take(
      answer, reading.unnamed,
      NpyReader(file.name(), [&](std::span<char> buffer) { return file.read(buffer); }),
      file.name(), reading);
  return answer;
}

}  // namespace rmdp::auditing
