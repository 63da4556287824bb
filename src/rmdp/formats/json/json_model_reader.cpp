// Reads rmdp-model/1 as it streams by, holding one row at a time. Keys may come in any order; one
// that is unknown or repeated is an error, because a lost radius changes the answer.
#include <fmt/format.h>

#include <algorithm>

#include <array>
#include <set>
#include "rmdp/error.hpp"
#include "rmdp/formats/assembler.hpp"
#include "rmdp/formats/json/json_reader.hpp"
#include "rmdp/formats/model_formats.hpp"
#include "rmdp/formats/telling_names.hpp"
#include "rmdp/model/set_names.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace {

/// The keys of one object, each allowed once.
class ObjectKeys {
 public:
  ObjectKeys(JsonReader& json, const std::vector<std::string_view>& known, std::string_view what)
      : json_(json), known_(known), what_(what) {
    json.enter(JsonKind::object, what);
    line_ = json.line();
  }

  /// Empty at the end of the object.
  std::string_view next() {
    const std::optional<std::string_view> key = json_.next_key();
    if (!key) return {};
    const unsigned flag = bit(*key);
    if (flag >> known_.size() != 0) json_.fail(unknown_key(*key, known_));
    if ((seen_ & flag) != 0) json_.fail(fmt::format("the key '{}' is repeated", *key));
    seen_ |= flag;
    return *key;
  }

  [[nodiscard]] bool has(std::string_view key) const { return (seen_ & bit(key)) != 0; }
  [[nodiscard]] std::size_t line() const { return line_; }

  void require(std::string_view key) const {
    if (!has(key)) json_.input().fail(line_, fmt::format("{} lacks the key '{}'", what_, key));
  }

 private:
  [[nodiscard]] unsigned bit(std::string_view key) const {
    return 1U << (std::find(known_.begin(), known_.end(), key) - known_.begin());
  }

  JsonReader& json_;
  const std::vector<std::string_view>& known_;
  std::string_view what_;
  std::size_t line_ = 0;
  unsigned seen_ = 0;
};

class JsonModelReader {
 public:
  JsonModelReader(TextInput& input, const ReadOptions& options)
      : json_(input), options_(options), model_(input, options) {}

  Model run(std::vector<std::string>& notices) && {
    ObjectKeys keys(json_, model_keys_, "the model");
    std::optional<Rational> discount;
    for (std::string_view key = keys.next(); !key.empty(); key = keys.next()) {
      if (key == "format") {
        const std::string_view format = text("'format'");
        if (format != "rmdp-model/1") {
          json_.fail(fmt::format("the format is {}, not 'rmdp-model/1'", cited(format)));
        }
      } else if (key == "states") {
        read_states();
      } else if (key == "radius") {
        model_.set_radius(radius());
      } else if (key == "set") {
        read_kind();
      } else if (key == "support") {
        read_support();
      } else if (key == "discount") {
        discount = read_discount();
      } else if (key == "terminal") {
        read_set(model_.terminal_states(), "'terminal'");
      } else if (key == "twinned") {
        read_set(model_.twinned_states(), "'twinned'");
      } else if (key == "labels") {
        read_labels();
      } else if (key == "rows") {
        json_.enter(JsonKind::list, "'rows'");
        while (json_.next_item()) read_row();
      } else {
        skip();
      }
    }
    json_.finish();
    keys.require("states");
    keys.require("rows");
    return std::move(model_).finish(notices).with_discount(discount);
  }

 private:
  std::string_view text(std::string_view what, std::string_view wanted = "a string") {
    const JsonKind kind = json_.peek();
    if (kind != JsonKind::string && kind != JsonKind::number) {
      if (kind == JsonKind::null || kind == JsonKind::boolean) json_.scalar();
      json_.fail(fmt::format("{} must be {}, not {}", what, wanted, describe(kind)));
    }
    return json_.scalar();
  }

  Packed number(std::string_view what) {
    last_number_ = text(what, "a number");
    try {
      return model_.numbers().parse(last_number_);
    } catch (const InputError& error) {
      json_.fail(fmt::format("{}: {}", what, error.what()));
    }
  }

  Packed reward(std::string_view what) {
    if (json_.peek() == JsonKind::list) {
      json_.fail(
          fmt::format("{} must be a number, not a list; {}", what, telling::kNoRewardIntervals));
    }
    return number(what);
  }

  Packed radius() {
    const Packed x = number("'radius'");
    model_.note_radius(x, last_number_, json_.line());
    return x;
  }

  /// The text of a label. Unless it is respelt here, 3.0 may yet prove to be the state "3.0".
  std::string_view label(std::string_view what, bool respell = true) {
    const bool name = json_.peek() == JsonKind::string;
    const std::string_view written = text(what, "an integer or a name");
    if (name || plain_integer(written)) return written;
    const std::optional<std::int64_t> value = spelt_integer(written);
    if (!value) {
      json_.fail(fmt::format("{} must be an integer or a name, not {}", what, cited(written)));
    }
    if (!respell) return written;
    return respelt_ = std::to_string(*value);
  }

  void read_states() {
    if (json_.peek() != JsonKind::list) {
      const std::string_view written = text("'states'", "a count or a list of names");
      const Packed packed = [&] {
        try {
          return model_.numbers().parse(written);
        } catch (const InputError&) {
          return Packed();
        }
      }();
      const Rational count = model_.numbers().exact(packed);
      if (denominator(count) != 1 || count < 1 || count > limits::kStates) {
        json_.fail(
            fmt::format("'states' must be a list of names or a count from 1 to the limit "
                        "of {}, not {}",
                        limits::kStates, cited(written)));
      }
      model_.declare_states(numerator(count).convert_to<Index>());
      return;
    }
    json_.enter(JsonKind::list, "'states'");
    if (!json_.next_item()) json_.fail("'states' is empty");
    do {
      const bool name = json_.peek() == JsonKind::string;
      const std::string_view written = label("a state");
      model_.declare_state(name ? Label(std::string(written)) : Label(*plain_integer(written)),
                           json_.line());
    } while (json_.next_item());
  }

  void read_kind() {
    const std::string_view name = text("'set'");
    const std::optional<SetKind> kind = set_named(name);
    if (!kind) json_.fail(fmt::format("the set is {}, not {}", cited(name), kSetChoices));
    model_.set_kind(*kind, json_.line());
  }

  void read_support() {
    const std::string_view name = text("'support'");
    if (name != "full" && name != "nominal") {
      json_.fail(fmt::format("the support is {}, not 'full' or 'nominal'", cited(name)));
    }
    model_.set_support(name == "full" ? Support::full : Support::nominal);
  }

  void read_labels() {
    json_.enter(JsonKind::object, "'labels'");
    std::set<std::string> seen;
    while (const auto key = json_.next_key()) {
      const std::string name(*key);
      if (!seen.insert(name).second)
        json_.fail(fmt::format("the label {} is repeated", cited(name)));
      json_.peek();
      read_set(model_.label(name, json_.line()), "a label's states");
    }
  }

  void read_set(std::vector<LabelKey>& states, std::string_view what) {
    json_.enter(JsonKind::list, what);
    while (json_.next_item()) states.push_back(model_.state(label("a labelled state", false)));
  }

  Rational read_discount() {
    Rational discount = model_.numbers().exact(number("'discount'"));
    if (discount > 0 && discount <= 1) return discount;
    json_.fail(fmt::format("the discount {} is not above 0 and at most 1", cited(last_number_)));
  }

  void read_row() {
    ObjectKeys keys(json_, row_keys_, "a row");
    Assembler::RowHead head;
    head.line = keys.line();
    entries_.clear();
    rewards_.clear();
    for (std::string_view key = keys.next(); !key.empty(); key = keys.next()) {
      if (key == "state") {
        head.state = model_.state(label("'state'", false));
      } else if (key == "action") {
        const bool name = json_.peek() == JsonKind::string;
        head.action = model_.action(label("'action'"), name);
      } else if (key == "reward") {
        head.reward = reward("'reward'");
      } else if (key == "radius") {
        head.radius = radius();
      } else if (key == "next") {
        read_next();
      } else if (key == "transition_rewards") {
        read_transition_rewards();
      } else {
        skip();
      }
    }
    keys.require("state");
    keys.require("action");
    if (!options_.optional_next) keys.require("next");
    if (!rewards_.empty()) attach_rewards();
    model_.add_row(head, entries_);
  }

  void read_next() {
    json_.enter(JsonKind::object, "'next'");
    while (const auto key = json_.next_key()) {
      if (json_.peek() == JsonKind::list) {
        read_interval(model_.state(*key));
        continue;
      }
      const Packed weight = number("a probability");
      if (weight.is_negative()) {
        json_.fail(fmt::format("the probability {} of successor {} is negative",
                               cited(last_number_), cited(*key)));
      }
      entries_.push_back({model_.state(*key), weight, {}});
    }
    if (entries_.empty() && !options_.optional_next) {
      json_.fail("'next' is empty, so the probabilities sum to 0, not 1");
    }
  }

  void read_interval(LabelKey next) {
    constexpr std::string_view kShape = "an interval is a list of two numbers, [lower, upper]";
    json_.enter(JsonKind::list, "an interval");
    std::array<Packed, 2> ends;
    for (Packed& end : ends) {
      if (!json_.next_item()) json_.fail(kShape);
      end = number("an interval's end");
    }
    if (json_.next_item()) json_.fail(kShape);
    entries_.push_back(
        {next, ends[0], {}, false, model_.upper_end(ends[0], ends[1], json_.line())});
  }

  void read_transition_rewards() {
    json_.enter(JsonKind::object, "'transition_rewards'");
    while (const auto key = json_.next_key()) {
      rewards_.push_back(
          {model_.state(*key), Assembler::kRewardOnly, reward("a transition reward")});
    }
  }

  /// A reward whose key is not in `next` may yet name a successor by its position, which only the
  /// assembler can tell.
  void attach_rewards() {
    const auto before = [](const auto& a, const auto& b) { return a.next < b.next; };
    std::sort(entries_.begin(), entries_.end(), before);
    std::sort(rewards_.begin(), rewards_.end(), before);
    const std::size_t listed = entries_.size();
    for (std::size_t i = 0, at = 0; i < rewards_.size(); ++i) {
      if (i > 0 && rewards_[i].next == rewards_[i - 1].next) {
        json_.fail("a key is repeated in 'transition_rewards'");
      }
      while (at < listed && entries_[at].next < rewards_[i].next) ++at;
      if (at < listed && entries_[at].next == rewards_[i].next) {
        entries_[at].reward = rewards_[i].reward;
      } else {
        entries_.push_back(rewards_[i]);
      }
    }
  }

  /// Passes over free text, whatever its shape.
  void skip() {
    model_.note_more_in_file();
    const JsonKind kind = json_.peek();
    if (kind != JsonKind::list && kind != JsonKind::object) {
      json_.scalar();
      return;
    }
    json_.enter(kind, "");
    while (kind == JsonKind::list ? json_.next_item() : json_.next_key().has_value()) skip();
  }

  const std::vector<std::string_view> model_keys_ = {
      "format",   "states",   "radius",  "set",  "support",     "labels", "rows",
      "discount", "terminal", "twinned", "name", "description", "comment"};
  const std::vector<std::string_view> row_keys_ = {"state",  "action",      "reward",
                                                   "radius", "next",        "transition_rewards",
                                                   "name",   "description", "comment"};

  JsonReader json_;
  ReadOptions options_;
  Assembler model_;
  std::vector<Assembler::Entry> entries_;
  std::vector<Assembler::Entry> rewards_;
  std::string_view last_number_;
  std::string respelt_;
};

}  // namespace

Model read_json_model(TextInput& input, const ReadOptions& options,
                      std::vector<std::string>& notices) {
  return JsonModelReader(input, options).run(notices);
}

}  // namespace rmdp
