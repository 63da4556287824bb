// Gives an expression its value in each state of a model. Names are looked up and types checked
// once. That leaves a flat list of steps, in which a definition stands once however often it is
// used.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <set>

#include "rmdp/model.hpp"
#include "rmdp/model/reader_notes.hpp"
#include "rmdp/property/expression.hpp"

namespace rmdp::property {

/// Of a constant, a formula or a label.
struct Definition {
  enum class Type { any, truth, whole, number };

  Type type = Type::any;
  bool is_constant = false;
  std::optional<Expression> value = std::nullopt;  ///< Empty for a constant that is left open.
  std::string fault = {};                          ///< The message for any use of a faulty one.
};

/// What stands beside a property. Keys are as written, so a label's has its quotes.
struct Scope {
  std::map<std::string, Definition> definitions = {};
  std::set<std::string> property_names = {};
  /// Labels that stand for these states, whatever the model calls so.
  std::map<std::string, std::vector<Index>> sets = {};
  bool takes_constants = true;
};

/// Every method throws InputError, with the place.
class Evaluator {
 public:
  /// Both must outlive this. Without a model, only constants have values.
  Evaluator(const Scope& scope, const Model* model) : scope_(scope), model_(model) {}

  /// Those in which the expression is true, ascending.
  std::vector<Index> states(const Expression& expression);
  Rational number(const Expression& expression);
  /// `what` is its name in a message.
  Index whole(const Expression& expression, std::string_view what);

 private:
  /// With neither an operation, a variable nor members, it is a constant.
  struct Step {
    bool is_truth = false;
    Value value = {};  ///< In the state at hand.
    const Operation* operation = nullptr;
    std::array<std::size_t, 3> operands = {};
    const StateVariable* variable = nullptr;
    std::vector<bool> members = {};

    [[nodiscard]] bool varies() const {
      return operation != nullptr || variable != nullptr || !members.empty();
    }
  };

  // Each of these returns the position of the step that has the value.
  std::size_t add(Step step);
  std::size_t bind(const Expression& expression);
  std::size_t bind_operation(const Term& term, std::span<const std::size_t> operands);
  std::size_t bind_leaf(const Token& token);
  std::size_t bind_definition(const Token& token, const Definition& definition);
  std::size_t bind_label(const Token& token);
  std::size_t bind_variable(const Token& token);

  const StateVariable* find_variable(const std::string& name);
  [[nodiscard]] Value applied(const Step& step) const;
  std::vector<Index> states_at(std::size_t step, const Place& place);

  const Scope& scope_;
  const Model* model_;
  std::optional<std::vector<StateVariable>> variables_;  ///< Read when they are first needed.
  std::vector<Step> steps_;
  std::map<std::string, std::size_t> bound_;  ///< By the leaf's text.
  std::set<std::string> open_;                ///< The definitions that are being bound.
};

/// "the labels 'a', 'b'", or "no labels".
std::string labels_text(const Model& model);

}  // namespace rmdp::property
