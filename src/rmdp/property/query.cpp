#include "rmdp/property/query.hpp"

#include <fmt/format.h>

namespace rmdp::property {
namespace queries {
namespace {

using Asks = Query::Asks;

/// Moves each "min" and "max" at the start of the text to the aims.
void take_aims(std::string_view& text, std::vector<Query::Aim>& aims) {
  for (; aims.size() < 2 && (text.starts_with("min") || text.starts_with("max"));
       text.remove_prefix(3)) {
    aims.push_back(text.starts_with("min") ? Query::Aim::min : Query::Aim::max);
  }
}

/// Splits a word such as Pmaxmin. The operator is empty if the word is none. Storm has LRA for S,
/// and T for an expected time.
std::pair<std::string_view, std::vector<Query::Aim>> split_head(std::string_view word) {
  for (const std::string_view name : {"P", "R", "S", "LRA", "T"}) {
    if (!word.starts_with(name)) continue;
    std::string_view rest = word.substr(name.size());
    std::vector<Query::Aim> aims;
    take_aims(rest, aims);
    if (rest.empty()) return {name, aims};
  }
  return {};
}

/// Without the round brackets, if any, that stand around all of it.
std::span<const Token> unwrapped(std::span<const Token> tokens) {
  std::size_t pairs = 0;
  while (2 * pairs + 2 < tokens.size() && tokens[pairs].is("(") &&
         tokens[tokens.size() - 1 - pairs].is(")")) {
    ++pairs;
  }
  std::size_t depth = pairs;
  for (const Token& token : tokens.subspan(pairs, tokens.size() - 2 * pairs)) {
    if (token.is("(")) ++depth;
    if (token.is(")") && depth > 0) pairs = std::min(pairs, --depth);
  }
  return tokens.subspan(pairs, tokens.size() - 2 * pairs);
}

class Parser {
 public:
  explicit Parser(std::span<const Token> tokens) : cursor_(unwrapped(tokens)) {}

  Query parse() && {
    query_.head = cursor_.peek();
    const auto [name, aims] = split_head(query_.head.text);
    if (name.empty() || name == "T") refuse_opening(name);
    cursor_.take();
    query_.aims = aims;
    if (cursor_.peek().is("(")) unsupported(cursor_.peek(), "a modifier of an operator");
    if (name == "R") reward_structure();
    later_aims();
    comparison();
    cursor_.expect("[");
    contents(name);
    cursor_.expect("]");
    const Token& next = cursor_.peek();
    if (next.is_one_of({"&", "|", "=>", "<=>", "+", "-", "*", "/", "^", "=", "!=", "<",
                        "<=", ">=", ">", "?"})) {
      unsupported(next, "a nested operator, inside a larger formula,", "ask each one by itself");
    }
    cursor_.expect_end();
    return std::move(query_);
  }

 private:
  /// The parser of expressions names a filter, a quantifier or a nested operator.
  [[noreturn]] void refuse_opening(std::string_view name) {
    if (name == "T" && cursor_.peek(1).is("=") && cursor_.peek(2).is("?"))
      unsupported(query_.head, "Storm's expected time (T)", "use R with a reward of 1 a step");
    if (is_temporal_word(query_.head))
      query_.head.place.fail("a path needs an operator around it, as in Pmax=? [F \"goal\"]");
    parse_expression(cursor_);
    unsupported(query_.head, "an expression without P, R or S",
                "a property looks like Pmax=? [F \"goal\"]");
  }

  void reward_structure() {
    if (!cursor_.accept("{")) return;
    if (cursor_.peek().kind == Token::Kind::label) {
      query_.reward_name = cursor_.take();
    } else {
      query_.reward_number = parse_bound(cursor_);
    }
    cursor_.expect("}");
    if (cursor_.peek().is("/")) unsupported(cursor_.peek(), "a ratio of rewards");
  }

  /// As in `R{"time"}min` and `P max min`.
  void later_aims() {
    while (cursor_.peek().kind == Token::Kind::word) {
      std::string_view word = cursor_.peek().text;
      take_aims(word, query_.aims);
      if (!word.empty()) cursor_.refuse("min, max, =? or a threshold");
      cursor_.take();
    }
  }

  void comparison() {
    using enum Threshold::Relation;
    if (cursor_.accept("=")) return cursor_.expect("?");
    for (const Threshold::Relation relation : {below, at_most, at_least, above}) {
      if (!cursor_.accept(to_string(relation))) continue;
      query_.relation = relation;
      query_.bound = parse_bound(cursor_);
      return;
    }
    cursor_.refuse("=? or a threshold such as >=0.5");
  }

  void contents(std::string_view name) {
    const std::size_t brackets = brackets_around_contents();
    for (std::size_t i = 0; i < brackets; ++i) cursor_.take();
    if (name == "P") {
      path();
    } else if (name == "R") {
      reward_path();
    } else {
      query_.asks = Asks::share;
      query_.target = parse_expression(cursor_);
    }
    for (std::size_t i = 0; i < brackets; ++i) cursor_.expect(")");
  }

  [[nodiscard]] std::size_t brackets_around_contents() const {
    const std::span<const Token> rest = cursor_.rest();
    if (rest.empty()) return 0;
    return (rest.size() - 1 - unwrapped(rest.first(rest.size() - 1)).size()) / 2;
  }

  void path() {
    if (cursor_.accept("X")) {
      query_.asks = Asks::next;
      refuse_bound("X");
    } else if (cursor_.accept("G")) {
      query_.asks = Asks::stay;
      step_bound();
    } else {
      if (!cursor_.accept("F")) {
        query_.before = parse_expression(cursor_);
        if (cursor_.peek().is("R")) unsupported(cursor_.peek(), "release (R)");
        if (!cursor_.accept("U")) cursor_.refuse("U, since a path is F a, G a, X a or a U b");
      }
      step_bound();
    }
    query_.target = parse_expression(cursor_);
  }

  void reward_path() {
    const Token& first = cursor_.take();
    if (first.is("F")) {
      query_.asks = Asks::arrive;
      refuse_bound("a reward's F");
      query_.target = parse_expression(cursor_);
    } else if (first.is("C")) {
      query_.asks = Asks::sum;
      step_bound();
    } else if (first.is_one_of({"S", "LRA"})) {
      query_.asks = Asks::average;
    } else if (first.is("I")) {
      unsupported(first, "an instantaneous reward (I=k)");
    } else if (first.is("Cdiscount")) {
      unsupported(first, "Storm's discounted reward (Cdiscount)", "ask with --discount");
    } else if (first.is("]") || first.kind == Token::Kind::end) {
      first.place.fail("expected F, C or S");
    } else {
      unsupported(first, "a reward over an LTL formula", "R takes F a, C<=k, C or S");
    }
  }

  [[nodiscard]] bool at_bound() const {
    return cursor_.peek().is_one_of({"<=", "<", ">=", ">", "=", "[", "{", "^"});
  }

  void refuse_bound(std::string_view on) const {
    if (at_bound()) unsupported(cursor_.peek(), fmt::format("a bound on {}", on));
  }

  void step_bound() {
    if (!at_bound()) return;
    const Token& sign = cursor_.take();
    if (sign.is_one_of({"{", "^"})) unsupported(sign, "a bound on a reward along the path");
    if (sign.is("<")) unsupported(sign, "a strict bound on the steps (<k)", "write <=k-1");
    if (sign.is("[")) unsupported(sign, "an interval of steps ([j,k])", "the only bound is <=k");
    if (sign.is("=")) unsupported(sign, "one step alone (=k)", "the only bound is <=k");
    if (!sign.is("<=")) {
      unsupported(sign, fmt::format("a lower bound on the steps ({}k)", sign.text),
                  "the only bound is <=k");
    }
    query_.steps = parse_bound(cursor_);
  }

  Cursor cursor_;
  Query query_;
};

}  // namespace
}  // namespace queries

Query parse_query(std::span<const Token> tokens) { return queries::Parser(tokens).parse(); }

bool opens_query(const Token& token) { return !queries::split_head(token.text).first.empty(); }

}  // namespace rmdp::property
