// An answer in JSON: an object with a key for each part, such as one of our own results; a list
// of records, one for each state, as Storm and pandas write; or one part alone. No key is passed
// over in silence.
#include <fmt/format.h>

#include <set>
#include <span>

#include "rmdp/audit/answers/raw_answer.hpp"
#include "rmdp/audit/q_values.hpp"
#include "rmdp/formats/json/policy_json.hpp"
#include "rmdp/formats/table/table_cells.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/support/state_set.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::auditing {
namespace json_answer {
namespace {

/// By state; null where a state has no item.
using Items = std::vector<const Json*>;
/// By Place; null for one that an object lacks.
using Parts = std::array<const Json*, kPlaces>;

bool is_absent(const Json* value) { return value == nullptr || value->kind() == JsonKind::null; }
bool is_plural(const Json& value) {
  return value.kind() == JsonKind::list || value.kind() == JsonKind::object;
}

const std::vector<Json>& children(const Json& value) {
  return value.kind() == JsonKind::list ? value.items() : value.members();
}

Entry entry_in(const Json* item) {
  if (is_absent(item)) return kMissing;
  const std::optional<Flaw> flaw = flaw_spelt(item->text());
  return flaw ? Entry(*flaw) : Entry(item->number());
}

/// At any depth.
std::size_t numbers_in(const Json& value) {
  if (!is_plural(value)) {
    return value.kind() == JsonKind::number ||
                   (value.kind() == JsonKind::string && looks_numeric(value.text()))
               ? 1
               : 0;
  }
  std::size_t count = 0;
  for (const Json& child : children(value)) count += numbers_in(child);
  return count;
}

/// Empty unless the value is lists within lists, of equal lengths, down to single words.
std::optional<WholeArray> array_in(const Json& value) {
  WholeArray array;
  Items level = {&value};
  while (level.front()->kind() == JsonKind::list && !level.front()->items().empty()) {
    array.shape.push_back(level.front()->items().size());
    Items inner;
    for (const Json* list : level) {
      if (list->kind() != JsonKind::list || list->items().size() != array.shape.back())
        return std::nullopt;
      for (const Json& item : list->items()) inner.push_back(&item);
    }
    level = std::move(inner);
  }
  if (array.shape.size() < 2 ||
      std::ranges::any_of(level, [](const Json* item) { return is_plural(*item); }))
    return std::nullopt;
  for (const Json* item : level) array.entries.push_back(is_absent(item) ? "" : item->text());
  return array;
}

/// QuantEcon's policy `sigma` is a list of integers. Any other is a radius.
bool is_radius(const Json& member) {
  const auto is_integer = [](const Json& item) {
    return item.kind() == JsonKind::number && plain_integer(item.text());
  };
  return member.key() == "sigma" &&
         (!is_plural(member) || !std::ranges::all_of(children(member), is_integer));
}

/// The first member under each key that any of these objects has.
Items members_of(std::span<const Json> objects) {
  Items members;
  std::set<std::string_view> keys;
  for (const Json& object : objects) {
    for (const Json& member : object.members()) {
      if (keys.insert(member.key()).second) members.push_back(&member);
    }
  }
  return members;
}

Parts parts_among(const Items& members) {
  std::vector<std::string> keys;
  for (const Json* member : members) keys.push_back(is_radius(*member) ? "" : member->key());
  const auto places = places_among(
      keys, [&](const std::string& cause) { members.front()->fail("the keys " + cause); });
  Parts parts = {};
  for (std::size_t i = 0; i < parts.size(); ++i)
    parts[i] = places[i] ? members[*places[i]] : nullptr;
  return parts;
}

class Reader {
 public:
  Reader(const std::string& name, const Reading& reading)
      : name_(name), reading_(reading), model_(reading.model), finder_(model_) {}

  RawAnswer run(const Json& document) && {
    if (is_records(document)) {
      read_records(document.items());
    } else if (document.kind() == JsonKind::object && !is_keyed_by_state(document)) {
      read_parts(document);
    } else if (!reading_.policy_only() || !take_steps(document)) {
      take(reading_.unnamed, by_state(document));
    }
    return std::move(answer_);
  }

 private:
  void note(std::string_view text) {
    reading_.notices.push_back(fmt::format("{}: {}", name_, text));
  }

  /// A policy's list may hold objects too, whose keys are actions.
  [[nodiscard]] bool is_records(const Json& document) const {
    if (document.kind() != JsonKind::list || document.items().empty()) return false;
    const Json& first = document.items().front();
    if (first.kind() != JsonKind::object) return false;
    const auto is_action = [&](const Json& member) {
      return find_action(model_, 0, member.key()).has_value();
    };
    if (reading_.policy_only() && std::ranges::any_of(first.members(), is_action)) return false;
    return parts_among(members_of({&first, 1})) != Parts{};
  }

  [[nodiscard]] bool is_keyed_by_state(const Json& object) const {
    constexpr std::array<std::string_view, 4> kParts = {"value", "gain", "bias", "policy"};
    return !object.members().empty() &&
           std::ranges::all_of(object.members(), [&](const Json& member) {
             return finder_.find(member.key()) && std::ranges::count(kParts, member.key()) == 0;
           });
  }

  void read_records(const std::vector<Json>& records) {
    const Items members = members_of(records);
    const Parts first = parts_among(members);
    std::array<Items, kPlaces> columns;
    std::vector<bool> seen(model_.states());
    for (std::size_t row = 0; row < records.size(); ++row) {
      std::size_t at = row;
      if (first[kState] != nullptr) at = finder_.take(records[row].at(first[kState]->key()), seen);
      for (const Place place : kPartPlaces) {
        if (first[place] == nullptr) continue;
        columns[place].resize(first[kState] != nullptr ? model_.states() : records.size());
        columns[place][at] = records[row].find(first[place]->key());
      }
    }
    for (const Place place : kPartPlaces) {
      if (first[place] != nullptr) take(place, columns[place]);
    }
    // Storm exports the states that its filter picks, which are by default the initial ones.
    const bool from_storm = records[0].find("s") != nullptr && records[0].find("v") != nullptr;
    if (from_storm && !answer_.actions && have_a_label(seen)) keep_states(answer_, seen, model_);
    for (const Json* member : members) {
      if (std::ranges::count(first, member) > 0) continue;
      if (from_storm && (member->key() == "l" || member->key() == "rew")) continue;
      if (first[kAction] != nullptr && answer_.numbers.empty() &&
          columns::probability().is_named(member->key())) {
        member->fail("a record holds one action; write a mix as {action: probability}");
      }
      pass_over(*member, numbers_in(*member) > 0, true);
    }
    answer_.loose_names = true;
  }

  /// Any other set may be a list that lacks some states.
  [[nodiscard]] bool have_a_label(const std::vector<bool>& seen) const {
    const auto count = std::ranges::count(seen, true);
    return std::ranges::any_of(ModelData::of(model_).labels, [&](const auto& label) {
      return count == std::ssize(label.second) &&
             std::ranges::all_of(label.second, [&](Index s) { return seen[s]; });
    });
  }

  /// `rmdp learn` prints the least and the greatest bound beside each state's.
  static bool is_summary(const Json& document, const Json& member) {
    const Json* const format = document.find("format");
    return format != nullptr && format->dump() == R"("rmdp-learned/1")" &&
           document.find(member.key() + "s") != nullptr;
  }

  void read_parts(const Json& document) {
    auto members = members_of({&document, 1});
    std::erase_if(members, [&](const Json* member) { return is_summary(document, *member); });
    const Parts parts = parts_among(members);
    if (reading_.policy_only() && parts[kAction] == nullptr)
      document.fail("the key 'policy' is missing");
    if (parts[kState] != nullptr && is_plural(*parts[kState])) read_order(*parts[kState]);
    if (!reading_.policy_only()) check_keys(document, parts);
    for (const Place place : kPartPlaces) {
      if (parts[place] == nullptr || (reading_.policy_only() && place != kAction)) continue;
      // A null says that the solver has no such part, but for the one that it was asked for.
      if (is_absent(parts[place]) && place != reading_.unnamed) continue;
      if (place == kAction && take_steps(*parts[place])) continue;
      take(place, is_absent(parts[place])
                      ? Items(model_.states())
                      : by_state(*parts[place], place == kGain || place >= kLower));
    }
    if (const Json* const changes = document.find("policy_changes"); !is_absent(changes)) {
      if (!answer_.actions || !answer_.changes.empty())
        changes->fail("this needs the key 'policy', with the first step's choices");
      answer_.changes =
          parse_changes(*changes, model_, reading_.strict ? nullptr : &reading_.notices);
    }
    if (reading_.problem != nullptr) read_own_keys(document);
  }

  /// False unless the part is a policy for each step.
  bool take_steps(const Json& part) {
    if (!reading_.horizon || part.kind() != JsonKind::list) return false;
    if (const std::optional<WholeArray> array = array_in(part)) {
      if (array->shape.size() == 2 && !may_go_by_step(array->shape, reading_) &&
          counts_states(array->shape[0], model_))
        return false;
      if (!may_go_by_step(array->shape, reading_)) {
        part.fail(fmt::format("the policy has shape {}, and there are {} and {}",
                              shown_shape(array->shape), counted(*reading_.horizon, "step"),
                              counted(model_.states(), "state")));
      }
      take_policy_array(answer_, *array, order_, name_, reading_);
      return true;
    }
    const auto is_step = [&](const Json& item) {
      return item.kind() == JsonKind::list && item.items().size() == model_.states();
    };
    if (part.items().size() != reading_.horizon || part.items().empty() ||
        !std::ranges::all_of(part.items(), is_step))
      return false;
    std::vector<Policy> each;
    for (const Json& step : part.items())
      each.push_back(
          parse_choices(by_state(step), model_, reading_.strict ? nullptr : &reading_.notices));
    set_policy(answer_, Policy::by_step(each), model_);
    return true;
  }

  /// Those of our results. An inexact one claims no bound on its bias, unless it was asked to.
  void read_own_keys(const Json& document) {
    const auto is = [](const Json* value, std::string_view text) {
      return value != nullptr && value->dump() == text;
    };
    const Json* const recorded = document.find("problem");
    const bool has_problem = recorded != nullptr && recorded->kind() == JsonKind::object;
    if (has_problem) {
      for (const std::string& other : other_flags(*recorded, model_, *reading_.problem))
        note(fmt::format("the answer records {}, but is judged by the flags given here", other));
    }
    answer_.error_bound_is_relative =
        has_problem ? is(recorded->find("relative"), "true") : reading_.problem->relative;
    answer_.bias_is_estimate =
        is(document.find("format"), R"("rmdp-result/1")") && document.find("witness") != nullptr &&
        is_absent(document.find("bias_bounds")) && !is(document.find("arithmetic"), R"("exact")");
    if (const Json* const verdict = document.find("verdict"); !is_absent(verdict)) {
      answer_.holds =
          verdict_spelt(verdict->kind() == JsonKind::string ? verdict->text() : verdict->dump());
      if (!answer_.holds && !is(verdict, R"("undecided")")) pass_over(*verdict, false);
    }
    if (const Json* const bound = document.find("policy_loss_bound"); !is_absent(bound)) {
      if (const Entry entry = entry_in(bound); std::holds_alternative<Rational>(entry))
        answer_.policy_loss_bound = std::get<Rational>(entry);
    }
  }

  /// A list of states gives the order of the other lists. pandas writes an object instead, whose
  /// keys are those of the other objects.
  void read_order(const Json& states) {
    std::vector<bool> seen(model_.states());
    for (const Json& label : children(states)) {
      order_.push_back(finder_.take(label, seen));
      if (states.kind() == JsonKind::object) keyed_order_[label.key()] = order_.back();
    }
  }

  /// Solvers print more than the answer, so only what looks like a slip is refused.
  void check_keys(const Json& document, const Parts& parts) {
    constexpr std::array<std::string_view, 11> kOurs = {
        "format",      "arithmetic",        "problem", "span",           "witness", "complete",
        "bias_bounds", "policy_loss_bound", "notices", "policy_changes", "verdict"};
    std::vector<std::string_view> lacking;
    if (parts[reading_.unnamed] == nullptr)
      lacking.emplace_back(reading_.unnamed == kGain ? "gain" : "value");
    if (parts[kAction] == nullptr) lacking.emplace_back("policy");
    if (parts[kBias] == nullptr && reading_.unnamed == kGain) lacking.emplace_back("bias");
    for (const Json& member : document.members()) {
      if (std::ranges::count(parts, &member) + std::ranges::count(kOurs, member.key()) > 0)
        continue;
      if (is_summary(document, member) || take_detail(document, member)) continue;
      if (const std::string_view near = nearest_word(member.key(), lacking); !near.empty()) {
        member.fail(fmt::format("an answer has no such key; did you mean '{}'?", near));
      }
      pass_over(member, may_hold_values(member));
    }
  }

  /// False unless the member is one of what lies behind an answer, in a form that is known.
  bool take_detail(const Json& document, const Json& member) {
    if (member.key() == "optimal_actions" || member.key() == "worst_rows") {
      answer_.unjudged.push_back("the key " + cited(member.key()));
      return true;
    }
    if (reading_.unnamed != kValue) return false;
    if (member.key() == "q_error_bound" && !is_plural(member) && document.find("q") != nullptr) {
      const Entry bound = entry_in(&member);
      if (const auto* const number = std::get_if<Rational>(&bound)) answer_.q_error_bound = *number;
      return answer_.q_error_bound.has_value();
    }
    if (answer_.q || !q_column().is_named(member.key()) || !is_plural(member) ||
        std::ranges::none_of(children(member), is_plural))
      return false;
    const bool is_ours = document.find("witness") != nullptr;
    const Items lists = by_state(member);
    answer_.q.emplace(lists.size());
    for (Index s = 0; s < lists.size(); ++s) {
      if (!is_absent(lists[s])) answer_.q->at(s) = q_in(*lists[s], s, is_ours);
    }
    const Index own = ModelData::of(model_).own_states();
    if (lists.size() == model_.states() && std::all_of(lists.begin() + own, lists.end(), is_absent))
      answer_.q->resize(own);
    return true;
  }

  /// From a list, or an object keyed by action.
  [[nodiscard]] std::vector<Entry> q_in(const Json& own, Index state, bool is_ours) const {
    if (!is_plural(own)) own.fail("write a list with a Q-value for each action");
    std::vector<Entry> entries;
    if (own.kind() == JsonKind::list) {
      for (const Json& item : own.items())
        entries.push_back(is_ours && is_absent(&item) ? kNotKnown : entry_in(&item));
    } else if (state < model_.states() && ModelData::of(model_).has_actions(state)) {
      entries.resize(model_.actions(state), kMissing);
      for (const Json& item : own.members()) {
        const std::optional<Index> action = find_action(model_, state, item.key());
        if (!action) item.fail(no_such_action(model_, state, item.key()));
        entries[*action] = entry_in(&item);
      }
    }
    return entries;
  }

  [[nodiscard]] bool may_hold_values(const Json& value) const {
    const std::size_t numbers = numbers_in(value);
    if (!is_plural(value)) return may_be_values(value.key(), numbers, reading_);
    const auto fits = [&](std::size_t count) {
      return numbers > 0 && count > 1 && may_be_values(value.key(), count, reading_);
    };
    if (fits(numbers) || fits(children(value).size())) return true;
    if (value.kind() == JsonKind::list && numbers == 1)
      return may_be_values(value.key(), 1, reading_);
    return std::ranges::any_of(children(value), [&](const Json& child) {
      return (value.kind() == JsonKind::object || child.kind() == JsonKind::list) &&
             may_hold_values(child);
    });
  }

  void pass_over(const Json& member, bool numbers, bool in_records = false) {
    const std::string what = "the key " + cited(member.key());
    if (!reading_.policy_only()) note("ignored " + what);
    if (numbers) {
      answer_.unread.push_back(what);
    } else if (in_records || is_plural(member) || numbers_in(member) > 0) {
      answer_.others.push_back(what);
    }
  }

  /// From a list, an object keyed by state, or a lone item.
  [[nodiscard]] Items by_state(const Json& part, bool one_serves = false) const {
    if (!is_plural(part)) return {&part};
    Items items(model_.states());
    if (part.kind() == JsonKind::object) {
      std::vector<bool> seen(model_.states());
      for (const Json& item : part.members()) {
        const auto listed = keyed_order_.find(item.key());
        if (listed == keyed_order_.end() && !keyed_order_.empty())
          item.fail("the states have no such key");
        items[keyed_order_.empty() ? finder_.take(item, item.key(), seen) : listed->second] = &item;
      }
      return items;
    }
    const std::size_t size = part.items().size();
    const bool ordered = !order_.empty() && order_.size() == size;
    // A list that fits neither is the solver's fault, and is judged as one.
    if (!ordered && !order_.empty() && counts_states(size, model_) && !(one_serves && size == 1))
      part.fail(unlike_states(size, order_.size()));
    if (!ordered) items.resize(size);
    for (std::size_t i = 0; i < size; ++i) items[ordered ? order_[i] : i] = &part.items()[i];
    return items;
  }

  void take(Place place, const Items& items) {
    if (place == kAction) return take_policy(items);
    if (reading_.policy_only()) return;
    if (reading_.horizon && !items.empty() && items[0] != nullptr &&
        items[0]->kind() == JsonKind::list)
      items[0]->fail("found a list; give only the values of step 0, one for each state");
    std::vector<Entry>& entries = answer_.numbers[place];
    entries.resize(items.size());
    std::ranges::transform(items, entries.begin(), entry_in);
  }

  /// A list of chances for each state, all of one length.
  [[nodiscard]] bool is_matrix(const Items& items) const {
    const auto length = [](const Json* row) {
      return row != nullptr && row->kind() == JsonKind::list ? row->items().size() : 0;
    };
    return counts_states(items.size(), model_) && length(items[0]) > 1 &&
           std::ranges::count(items, length(items[0]), length) == std::ssize(items);
  }

  void take_policy(Items items) {
    const ModelData& data = ModelData::of(model_);
    if (is_matrix(items)) {
      WholeArray chances{{items.size(), items[0]->items().size()}, {}};
      for (const Json* row : items) {
        for (const Json& chance : row->items())
          chances.entries.push_back(to_fraction(chance.number()));
      }
      return take_policy_array(answer_, chances, {}, name_, reading_);
    }
    if (items.size() == data.own_states()) items.resize(model_.states());
    std::vector<RawAnswer::Action>& actions = answer_.actions.emplace(items.size());
    if (reading_.problem != nullptr && reading_.problem->policy) return;
    bool all_exist = items.size() == model_.states();
    for (Index s = 0; s < items.size(); ++s) {
      if (!is_absent(items[s])) actions[s] = {label_in(*items[s], s), items[s]->line()};
      if (!all_exist) continue;
      if (!data.has_actions(s)) items[s] = nullptr;
      all_exist =
          !data.has_actions(s) || (actions[s].label && find_action(model_, s, *actions[s].label));
    }
    if (all_exist && std::ranges::any_of(items, is_mix)) {
      answer_.mixed = parse_choices(items, model_, reading_.strict ? nullptr : &reading_.notices);
    }
  }

  /// A mix stands or falls with its first action that the state lacks.
  [[nodiscard]] std::optional<std::string> label_in(const Json& item, Index state) const {
    if (item.kind() == JsonKind::list)
      item.fail("found a list; write an action, or {action: probability}");
    if (!is_mix(&item)) return item.text();
    std::optional<std::string> label;
    for (const Json& choice : item.members()) {
      label = choice.key();
      if (state >= model_.states() || !find_action(model_, state, choice.key())) break;
    }
    return label;
  }

  const std::string& name_;
  const Reading& reading_;
  const Model& model_;
  StateFinder finder_;
  std::vector<Index> order_;
  std::map<std::string, Index> keyed_order_;
  RawAnswer answer_;
};

}  // namespace
}  // namespace json_answer

RawAnswer read_json_answer(TextInput& input, const Reading& reading) {
  const Json document = Json::read(input);
  if (std::optional<RawAnswer> answer = read_scheduler_json(input, document, reading))
    return std::move(*answer);
  return json_answer::Reader(input.name(), reading).run(document);
}

}  // namespace rmdp::auditing
