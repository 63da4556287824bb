// An answer in JSON: an object with any of value, gain, bias and policy, such as one of our own
// results, or a bare list. No key is passed over in silence.
#include <fmt/format.h>

#include "rmdp/formats/answers/answer_reader.hpp"
#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/formats/json/json_tree.hpp"
#include "rmdp/formats/json/policy_json.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::auditing {
namespace json_answer {
namespace {

bool is_absent(const Json* value) { return value == nullptr || value->kind() == JsonKind::null; }

Entry entry_in(const Json* item) {
  if (is_absent(item)) return kMissing;
  const std::optional<Flaw> flaw = flaw_spelt(item->text());
  return flaw ? Entry(*flaw) : Entry(item->number());
}

class Reader {
 public:
  Reader(const std::string& name, const Model& model, const Problem& problem,
         std::vector<std::string>& notices)
      : name_(name), model_(model), problem_(problem), notices_(notices), finder_(model) {}

  Submission run(const Json& document) && {
    if (document.kind() != JsonKind::object) {
      take_numbers(document, main_part(problem_));
      return std::move(submission_);
    }
    check_keys(document);
    order_ = finder_.order_in(document);
    for (const Part part : {Part::value, Part::gain, Part::bias}) {
      const Json* const numbers = document.find(name_of(part));
      if (numbers == nullptr) continue;
      if (belongs_to(part, problem_)) {
        // A null beside the main part says that the solver has no bias to give.
        if (part != Part::bias || !is_absent(numbers)) take_numbers(*numbers, part);
      } else if (!is_absent(numbers)) {
        if (document.find(name_of(main_part(problem_))) == nullptr) {
          numbers->fail(misplaced(problem_));
        }
        note(fmt::format("ignored '{}': {}", name_of(part), misplaced(problem_)));
      }
    }
    if (const Json* policy = document.find("policy"); !is_absent(policy)) take_policy(*policy);
    if (const Json* recorded = document.find("problem")) compare_problem(*recorded);
    return std::move(submission_);
  }

 private:
  void note(std::string_view text) { notices_.push_back(fmt::format("{}: {}", name_, text)); }

  /// Solvers print more than the answer, so only what looks like a slip is refused.
  void check_keys(const Json& document) {
    const std::vector<std::string_view> known = {"value",
                                                 "gain",
                                                 "bias",
                                                 "policy",
                                                 "states",
                                                 "format",
                                                 "arithmetic",
                                                 "problem",
                                                 "span",
                                                 "witness",
                                                 "complete",
                                                 "error_bound",
                                                 "policy_loss_bound",
                                                 "notices"};
    std::vector<std::string_view> lacking = {name_of(main_part(problem_)), "policy"};
    if (belongs_to(Part::bias, problem_)) lacking.emplace_back("bias");
    std::erase_if(lacking, [&](std::string_view key) { return document.find(key) != nullptr; });
    for (const Json& member : document.members()) {
      const std::string& key = member.key();
      if (std::ranges::count(known, key) > 0) continue;
      const std::string_view meant = part_named(key);
      const std::string_view near =
          std::ranges::count(lacking, meant) > 0 ? meant : nearest_word(key, lacking);
      if (!near.empty()) {
        member.fail(fmt::format("an answer has no such key; did you mean '{}'?", near));
      }
      note(fmt::format("ignored the key {}", cited(key)));
    }
  }

  /// From a list, an object keyed by state, or a lone item. Null where a state has no item.
  [[nodiscard]] std::vector<const Json*> by_state(const Json& part) const {
    if (part.kind() != JsonKind::list && part.kind() != JsonKind::object) return {&part};
    std::vector<const Json*> items(model_.states());
    if (part.kind() == JsonKind::object) {
      std::vector<bool> seen(model_.states());
      for (const Json& item : part.members()) items[finder_.take(item, item.key(), seen)] = &item;
      return items;
    }
    const bool ordered = !order_.empty() && order_.size() == part.items().size();
    if (!ordered) items.resize(part.items().size());
    for (std::size_t i = 0; i < part.items().size(); ++i) {
      items[ordered ? order_[i] : i] = &part.items()[i];
    }
    return items;
  }

  void take_numbers(const Json& numbers, Part part) {
    const std::vector<const Json*> items =
        is_absent(&numbers) ? std::vector<const Json*>(model_.states()) : by_state(numbers);
    std::vector<Entry> entries(items.size());
    std::ranges::transform(items, entries.begin(), entry_in);
    submit_numbers(submission_, model_, part, std::move(entries));
  }

  void take_policy(const Json& policy) {
    if (problem_.policy) return note(kPolicyIgnored);
    const std::vector<const Json*> items = by_state(policy);
    const bool mixed = items.size() == model_.states() && std::ranges::any_of(items, is_mix);
    std::vector<std::optional<std::string>> actions(items.size());
    for (Index s = 0; s < items.size(); ++s) {
      if (is_absent(items[s])) continue;
      if (!is_mix(items[s])) actions[s] = items[s]->text();
      if (!is_mix(items[s]) || !mixed) continue;
      // A mix stands or falls with its first action that the state lacks.
      for (const Json& choice : items[s]->members()) {
        actions[s] = choice.key();
        if (!find_action(model_, s, choice.key())) break;
      }
    }
    submit_actions(submission_, model_, actions);
    if (!mixed) return;
    submission_.actions.clear();
    if (submission_.policy) submission_.policy = parse_choices(items, model_, &notices_);
  }

  /// Our own results record their flags. Those of the audit rule, but a difference is worth a word.
  void compare_problem(const Json& recorded) {
    if (recorded.kind() != JsonKind::object) return;
    const auto compare = [&](std::string_view key, const std::string& ours) {
      const Json* const theirs = recorded.find(key);
      if (is_absent(theirs) || theirs->kind() == JsonKind::list) return;
      const std::string text = theirs->kind() == JsonKind::string ? theirs->text() : theirs->dump();
      if (text == ours) return;
      note(fmt::format("the answer records {} {}, but is judged by the flags given here", key,
                       cited(text)));
    };
    const std::optional<Rational> discount = Objective(problem_).stated_discount();
    compare("discount", discount ? to_fraction(*discount) : "");
    compare("minimize", problem_.minimize ? "true" : "false");
    compare("radius", to_fraction(model_.radius_override().value_or(model_.largest_radius())));
    compare("support", rmdp::name_of(model_.support()));
  }

  const std::string& name_;
  const Model& model_;
  const Problem& problem_;
  std::vector<std::string>& notices_;
  StateFinder finder_;
  std::vector<Index> order_;
  Submission submission_;
};

}  // namespace
}  // namespace json_answer

Submission read_json_answer(TextInput& input, const Model& model, const Problem& problem,
                            std::vector<std::string>& notices) {
  return json_answer::Reader(input.name(), model, problem, notices).run(Json::read(input));
}

}  // namespace rmdp::auditing
