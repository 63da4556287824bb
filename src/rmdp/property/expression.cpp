#include "rmdp/property/expression.hpp"

#include <fmt/format.h>

#include "rmdp/support/wording.hpp"

namespace rmdp::property {
namespace expressions {
namespace {

using Form = Operation::Form;

class Parser {
 public:
  Parser(Cursor& cursor, bool is_bound) : cursor_(cursor), is_bound_(is_bound) {}

  Expression parse(int least_rank) {
    const std::span<const Token> start = cursor_.rest();
    Place place = cursor_.peek().place;
    climb(least_rank);
    return {std::move(terms_), text_of(start.first(start.size() - cursor_.rest().size())),
            std::move(place)};
  }

 private:
  /// An operand, and then all operations that bind at least so tightly.
  void climb(int least_rank) {
    if (++depth_ > kDeepest)
      cursor_.peek().place.fail(fmt::format("this is nested more than {} deep", kDeepest));
    operand();
    while (const Operation* const operation = infix(least_rank)) {
      const Token& sign = cursor_.take();
      if (operation->arity == 3) {
        climb(operation->rank + 1);
        cursor_.expect(":");
      }
      climb(operation->rank + (operation->form == Form::from_left ? 1 : 0));
      terms_.push_back({sign, operation});
    }
    --depth_;
  }

  [[nodiscard]] const Operation* infix(int least_rank) const {
    const Operation* found = find_operation(cursor_.peek().text, Form::from_left);
    if (found == nullptr) found = find_operation(cursor_.peek().text, Form::from_right);
    return found != nullptr && found->rank >= least_rank ? found : nullptr;
  }

  void operand() {
    const Token& first = cursor_.peek();
    if (const Operation* const prefix = find_operation(first.text, Form::prefix)) {
      cursor_.take();
      climb(prefix->rank);
      terms_.push_back({first, prefix});
    } else if (cursor_.accept("(")) {
      climb(0);
      cursor_.expect(")");
    } else if (first.kind == Token::Kind::word) {
      word();
    } else if (first.kind == Token::Kind::number || first.kind == Token::Kind::label) {
      terms_.push_back({cursor_.take()});
    } else {
      cursor_.refuse(is_bound_ ? "a number" : "a label in quotes, a variable or a number");
    }
  }

  void word() {
    if (is_operator_word(cursor_.peek()) || is_temporal_word(cursor_.peek())) cursor_.refuse("");
    const Token& name = cursor_.take();
    if (name.is_one_of({"E", "A"}) && cursor_.peek().is("["))
      unsupported(name, fmt::format("CTL's quantifier {}", name.text));
    if (cursor_.peek().is("=") && cursor_.peek(1).is("?"))
      unsupported(name, fmt::format("the operator {} in this place", cited(name.text)));
    if (cursor_.peek().is("(")) {
      if (const Operation* const function = find_operation(name.text, Form::function))
        return call(name, *function);
      if (name.is("filter")) unsupported(name, "a filter", "the result has every state's value");
      if (name.is("multi")) unsupported(name, "a multi-objective property (multi)");
      // In `F<=k (a | b)`, the bracket follows the bound.
      if (!is_bound_) unsupported(name, fmt::format("the function {}", cited(name.text)));
    }
    terms_.push_back({name});
  }

  void call(const Token& name, const Operation& function) {
    cursor_.expect("(");
    climb(0);
    if (function.arity == 1) terms_.push_back({name, &function});
    const bool takes_many = name.is_one_of({"min", "max"});
    for (std::size_t count = 1; takes_many ? cursor_.peek().is(",") : count < function.arity;
         ++count) {
      cursor_.expect(",");
      climb(0);
      terms_.push_back({name, &function});
    }
    cursor_.expect(")");
  }

  Cursor& cursor_;
  bool is_bound_;
  std::size_t depth_ = 0;
  std::vector<Term> terms_;
};

}  // namespace
}  // namespace expressions

Expression parse_expression(Cursor& cursor) { return expressions::Parser(cursor, false).parse(0); }

Expression parse_bound(Cursor& cursor) {
  return expressions::Parser(cursor, true)
      .parse(find_operation("+", Operation::Form::from_left)->rank);
}

}  // namespace rmdp::property
