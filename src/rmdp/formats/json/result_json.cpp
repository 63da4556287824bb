// A result as an rmdp-result/1 document, one key a line. Nothing that the checker relies on is
// rounded here: an inexact result's numbers are decimals already, and its witness is exact.
#include <fmt/format.h>

#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/formats/json/policy_json.hpp"
#include "rmdp/io.hpp"
#include "rmdp/numbers/decimal.hpp"

namespace rmdp {
namespace {

class ResultText {
 public:
  ResultText(const Model& model, const Result& result)
      : model_(model), result_(result), exact_(result.arithmetic == Arithmetic::exact) {}

  std::string run() && {
    text_ = R"({"format": "rmdp-result/1", "arithmetic": )" +
            json_string(to_string(result_.arithmetic));
    add_problem();
    key("states");
    add_list(model_.states(), [&](Index s) { return json_label(model_.state_label(s)); });
    key(result_.problem.discount ? "value" : "gain");
    add_numbers(result_.value, exact_);
    if (!result_.problem.discount) {
      key("bias");
      add_numbers(result_.bias, exact_);
    }
    key("span") += number(result_.span, exact_);
    key("policy") += policy_to_json(model_, result_.policy);
    key("error_bound") += json_string(exact_text(result_.error_bound));
    if (!exact_ && result_.policy_loss_bound) {
      key("policy_loss_bound") += json_string(exact_text(*result_.policy_loss_bound));
    }
    if (!exact_) add_witness();
    if (!result_.complete) key("complete") += "false";
    if (!result_.notices.empty()) {
      key("notices");
      add_list(result_.notices.size(), [&](Index i) { return json_string(result_.notices[i]); });
    }
    text_ += "}\n";
    return std::move(text_);
  }

 private:
  std::string& key(std::string_view name) { return text_ += fmt::format(",\n \"{}\": ", name); }

  [[nodiscard]] std::string number(const Rational& x, bool exact) const {
    return '"' + (exact ? to_fraction(x) : to_decimal(x, result_.places)) + '"';
  }

  template <class Item>
  void add_list(std::size_t size, Item item) {
    text_ += '[';
    for (Index i = 0; i < size; ++i) {
      if (i > 0) text_ += ", ";
      text_ += item(i);
    }
    text_ += ']';
  }

  void add_numbers(const std::vector<Rational>& xs, bool exact) {
    add_list(xs.size(), [&](Index i) { return number(xs[i], exact); });
  }

  void add_problem() {
    const Problem& problem = result_.problem;
    const auto optional = [&](const std::optional<Rational>& x) {
      return x ? number(*x, true) : "null";
    };
    const std::optional<Support>& support = model_.support_override();
    key("problem") += fmt::format(
        R"({{"discount": {}, "minimize": {}, "radius": {}, "support": {}, "policy": {}}})",
        optional(problem.discount), problem.minimize, optional(model_.radius_override()),
        support ? json_support(*support) : "null",
        problem.policy ? policy_to_json(model_, *problem.policy) : "null");
  }

  void add_witness() {
    const Witness& witness = result_.witness;
    key("witness") += R"({"vector": )";
    add_numbers(witness.vector, true);
    const auto add_gain = [&](std::string_view name, const std::vector<Rational>& gain) {
      if (gain.empty()) return;
      key(name);
      add_numbers(gain, true);
    };
    add_gain("lower_gain", witness.lower_gain);
    add_gain("upper_gain", witness.upper_gain);
    text_ += '}';
  }

  const Model& model_;
  const Result& result_;
  bool exact_;
  std::string text_;
};

}  // namespace

std::string to_json(const Model& model, const Result& result) {
  return ResultText(model, result).run();
}

}  // namespace rmdp
