#include "rmdp/property/evaluator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "rmdp/error.hpp"
#include "rmdp/formats/checkers/state_variables.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/support/tick.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::property {
namespace evaluation {
namespace {

/// A state's twin stands for "the episode has ended in that state", and so goes with it.
std::vector<bool> members_of(const Model& model, const std::vector<Index>& states) {
  std::vector<bool> inside(model.states());
  for (const Index s : states) inside[s] = true;
  const ModelData& data = ModelData::of(model);
  for (Index i = 0; i < data.ended_in.size(); ++i) {
    if (inside[data.ended_in[i]]) inside[data.own_states() + i] = true;
  }
  return inside;
}

/// PRISM always has the label "deadlock", and Storm writes it only if some state has it. A model
/// without any labels may just have lost them, so it does not show that there is no deadlock.
std::optional<std::vector<Index>> labelled(const Model& model, const std::string& name) {
  if (const auto found = model.labels().find(name); found != model.labels().end())
    return found->second;
  if (name != "deadlock") return std::nullopt;
  const ModelData& data = ModelData::of(model);
  std::vector<Index> stuck;
  for (Index s = 0; s < data.own_states(); ++s) {
    if (!data.has_actions(s)) stuck.push_back(s);
  }
  const bool has_own_labels = model.labels().size() > model.labels().count("init");
  return stuck.empty() && !has_own_labels ? std::nullopt : std::optional(stuck);
}

Value literal(const Token& token) {
  try {
    return value_of(parse_number(token.text));
  } catch (const InputError& error) {
    token.place.fail(error.what());
  }
}

}  // namespace
}  // namespace evaluation

std::vector<Index> Evaluator::states(const Expression& expression) {
  const std::size_t step = bind(expression);
  if (!steps_[step].is_truth) {
    expression.place.fail(
        fmt::format("{} is a number, and not true or false", cited(expression.text)));
  }
  return states_at(step, expression.place);
}

Rational Evaluator::number(const Expression& expression) {
  const Step& step = steps_[bind(expression)];
  if (step.is_truth || step.varies())
    expression.place.fail(fmt::format("{} is not a constant number", cited(expression.text)));
  if (const auto* const undefined = std::get_if<Undefined>(&step.value))
    expression.place.fail(undefined->cause);
  return rational_of(step.value);
}

Index Evaluator::whole(const Expression& expression, std::string_view what) {
  constexpr Index kMost = std::numeric_limits<Index>::max();
  const Rational x = number(expression);
  if (denominator(x) != 1 || x < 0 || x > kMost) {
    expression.place.fail(
        fmt::format("{} {} is not a whole number from 0 to {}", what, to_short(x, 12), kMost));
  }
  return numerator(x).convert_to<Index>();
}

std::size_t Evaluator::add(Step step) {
  steps_.push_back(std::move(step));
  return steps_.size() - 1;
}

std::size_t Evaluator::bind(const Expression& expression) {
  std::vector<std::size_t> stack;
  for (const Term& term : expression.terms) {
    tick();
    if (term.operation == nullptr) {
      if (!bound_.contains(term.token.text)) bound_.emplace(term.token.text, bind_leaf(term.token));
      stack.push_back(bound_.at(term.token.text));
      continue;
    }
    const std::size_t step = bind_operation(term, std::span(stack).last(term.operation->arity));
    stack.resize(stack.size() - term.operation->arity);
    stack.push_back(step);
  }
  return stack.back();
}

std::size_t Evaluator::bind_operation(const Term& term, std::span<const std::size_t> operands) {
  using enum Operation::Type;
  Step step{.operation = term.operation};
  for (std::size_t i = 0; i < 3; ++i) step.operands[i] = operands[std::min(i, operands.size() - 1)];
  const auto is_truth = [&](std::size_t i) { return steps_[step.operands[i]].is_truth; };
  const auto require = [&](bool holds, std::string_view what) {
    if (!holds) term.token.place.fail(fmt::format("{} takes {}", cited(term.token.text), what));
  };
  const Operation::Type type = term.operation->type;
  if (type == logic) require(is_truth(0) && is_truth(1), "what is true or false, and no number");
  if (type == arithmetic || type == order) require(!is_truth(0) && !is_truth(1), "only numbers");
  if (type == equality) require(is_truth(0) == is_truth(1), "two numbers, or two conditions");
  if (type == choice)
    require(is_truth(0) && is_truth(1) == is_truth(2), "a condition, and two values of one kind");
  step.is_truth = type == choice ? is_truth(1) : type != arithmetic;
  if (std::ranges::any_of(operands, [&](std::size_t i) { return steps_[i].varies(); }))
    return add(std::move(step));
  return add({step.is_truth, applied(step)});
}

std::size_t Evaluator::bind_leaf(const Token& token) {
  if (token.kind == Token::Kind::number) return add({false, evaluation::literal(token)});
  if (token.is_one_of({"true", "false"})) return add({true, std::int64_t{token.is("true")}});
  if (const auto found = scope_.definitions.find(token.text); found != scope_.definitions.end())
    return bind_definition(token, found->second);
  if (model_ == nullptr)
    token.place.fail(fmt::format("{} is no constant; give it a value with --const", token.text));
  return token.kind == Token::Kind::label ? bind_label(token) : bind_variable(token);
}

std::size_t Evaluator::bind_definition(const Token& token, const Definition& definition) {
  using Type = Definition::Type;
  const auto fail = [&](std::string_view cause) {
    token.place.fail(fmt::format("{} {}", cited(token.text), cause));
  };
  if (!definition.fault.empty()) throw InputError(definition.fault);
  if (!definition.value) fail("has no value; give it one with --const");
  if (!open_.insert(token.text).second) fail("is defined by itself");
  if (open_.size() > kDeepest) fail(fmt::format("is nested more than {} deep", kDeepest));
  const std::size_t position = bind(*definition.value);
  open_.erase(token.text);

  const Step& step = steps_[position];
  if (definition.is_constant && step.varies()) fail("is a constant, but depends on the state");
  if (definition.type == Type::truth && !step.is_truth) fail("must be true or false");
  if ((definition.type == Type::whole || definition.type == Type::number) && step.is_truth)
    fail("must be a number");
  const Rational* const fraction = std::get_if<Rational>(&step.value);
  if (definition.type == Type::whole && fraction != nullptr && denominator(*fraction) != 1)
    fail("must be a whole number");

  if (model_ == nullptr) return position;
  if (token.kind != Token::Kind::label) {
    if (find_variable(token.text) != nullptr)
      fail("is defined, and is a variable of the model too");
  } else if (model_->labels().contains(token.name()) &&
             states_at(position, token.place) != states_at(bind_label(token), token.place)) {
    fail("is defined, and the model gives this label to other states");
  }
  return position;
}

std::size_t Evaluator::bind_label(const Token& token) {
  const auto own = scope_.sets.find(token.text);
  const std::optional<std::vector<Index>> states =
      own != scope_.sets.end() ? own->second : evaluation::labelled(*model_, token.name());
  if (states) return add({.is_truth = true, .members = evaluation::members_of(*model_, *states)});
  if (scope_.property_names.contains(token.text))
    unsupported(token, "a nested property, named inside another,");
  token.place.fail(fmt::format("the model has no label {}; it has {}", cited(token.name()),
                               labels_text(*model_)));
}

std::size_t Evaluator::bind_variable(const Token& token) {
  if (const StateVariable* const variable = find_variable(token.text))
    return add({.is_truth = variable->is_boolean, .variable = variable});
  if (model_->labels().contains(token.text))
    token.place.fail(fmt::format("{0} is a label, and needs its quotes: \"{0}\"", token.text));
  const std::vector<StateVariable>& known = *variables_;
  const std::string names =
      listed(known.size(), [&](std::size_t i) { return cited(known[i].name); });
  token.place.fail(fmt::format(
      "{} is not known; the model has {}{}", cited(token.text),
      known.empty() ? "no variables, which come from UMB or a .sta file" : "the variables " + names,
      scope_.takes_constants ? ", and --const gives a constant its value" : ""));
}

const StateVariable* Evaluator::find_variable(const std::string& name) {
  if (!variables_) variables_ = variables_of(*model_);
  const auto found = std::ranges::find(*variables_, name, &StateVariable::name);
  return found == variables_->end() ? nullptr : &*found;
}

Value Evaluator::applied(const Step& step) const {
  const auto& [x, y, z] = step.operands;
  return step.operation->apply(steps_[x].value, steps_[y].value, steps_[z].value);
}

std::vector<Index> Evaluator::states_at(std::size_t step, const Place& place) {
  std::vector<Index> found;
  for (Index s = 0; s < model_->states(); ++s) {
    tick(step + 1);
    for (Step& next : std::span(steps_).first(step + 1)) {
      if (next.operation != nullptr) next.value = applied(next);
      if (next.variable != nullptr) next.value = next.variable->values.at(s);
      if (!next.members.empty()) next.value = std::int64_t{next.members[s]};
    }
    const Value& value = steps_[step].value;
    if (const auto* const undefined = std::get_if<Undefined>(&value))
      place.fail(fmt::format("in {}, {}", state_name(*model_, s), undefined->cause));
    if (std::get<std::int64_t>(value) != 0) found.push_back(s);
  }
  return found;
}

std::string labels_text(const Model& model) {
  std::vector<std::string_view> names;
  for (const auto& [name, states] : model.labels()) names.push_back(name);
  if (names.empty()) return "no labels";
  return "the labels " + listed(names.size(), [&](std::size_t i) { return cited(names[i]); });
}

}  // namespace rmdp::property
