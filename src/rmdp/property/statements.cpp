// Text as a list of properties and definitions. It is cut into statements before any is parsed, so
// a fault spoils only its own. A cut never follows an operator or an opening bracket, so no part of
// a larger formula is ever taken for a property.
#include <fmt/format.h>

#include "rmdp/error.hpp"
#include "rmdp/formats/text/text_input.hpp"
#include "rmdp/property/data.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace property::statements {
namespace {

using Kind = Token::Kind;
using Tokens = std::span<const Token>;

bool opens_definition(const Token& token) { return token.is_one_of({"const", "label", "formula"}); }

bool has_name(Tokens tokens) {
  return tokens.size() > 1 && tokens[0].kind == Kind::label && tokens[1].is(":");
}

bool can_end(const Token& token) {
  if (token.kind == Kind::symbol) return token.is_one_of({")", "]"});
  return !opens_definition(token) && !is_temporal_word(token) && !is_operator_word(token) &&
         !token.is_one_of({"int", "double", "bool"});
}

/// Whether a statement opens here though no semicolon came before, as PRISM allows. Within
/// brackets, that means that one was left open.
bool opens_statement(const Token& last, Tokens rest, bool in_brackets) {
  const Token& next = rest.front();
  const bool on_new_line = next.place.line > last.place.line;
  if (!can_end(last) || (in_brackets && !on_new_line)) return false;
  if (opens_definition(next) || has_name(rest) || is_operator_word(next)) return true;
  if (in_brackets || is_temporal_word(next)) return false;
  if (!on_new_line) return opens_query(next);
  if (next.kind != Kind::symbol) return true;
  if (next.is("[")) return last.is("]");
  return next.is_one_of({"!", "<<", "#"}) || (next.is("(") && last.kind != Kind::word);
}

std::vector<Tokens> statements_in(Tokens tokens) {
  std::vector<Tokens> statements;
  std::size_t first = 0;
  std::size_t depth = 0;
  const auto cut = [&](std::size_t end, std::size_t next) {
    if (end > first) statements.push_back(tokens.subspan(first, end - first));
    first = next;
    depth = 0;
  };
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (i > first && opens_statement(tokens[i - 1], tokens.subspan(i), depth > 0)) cut(i, i);
    if (tokens[i].is(";")) cut(i, i + 1);
    if (tokens[i].is_one_of({"(", "[", "{"})) ++depth;
    if (tokens[i].is_one_of({")", "]", "}"}) && depth > 0) --depth;
  }
  cut(tokens.size(), tokens.size());
  return statements;
}

/// The values of "k=10,p=0.5". They are numbers, true or false.
std::map<std::string, Definition> given_constants(std::string_view text) {
  std::map<std::string, Definition> given;
  const std::vector<Token> tokens = tokens_of(text);
  try {
    for (Cursor cursor(tokens); !cursor.rest().empty();) {
      if (!given.empty()) cursor.expect(",");
      if (cursor.peek().kind != Kind::word) cursor.refuse("NAME=VALUE");
      const Token& name = cursor.take();
      cursor.expect("=");
      Expression value = parse_bound(cursor);
      if (cursor.peek().is(":")) unsupported(cursor.peek(), "a range of values");
      if (value.text != "true" && value.text != "false") Evaluator({}, nullptr).number(value);
      if (!given.emplace(name.text, Definition{.is_constant = true, .value = std::move(value)})
               .second)
        name.place.fail(fmt::format("{} is given twice", cited(name.text)));
    }
  } catch (const InputError& error) {
    throw InputError(fmt::format("--const: {}", error.what()));
  }
  return given;
}

class Reader {
 public:
  explicit Reader(std::string_view constants) : given_(given_constants(constants)) {}

  /// A faulty definition is listed among the properties, as one that is refused.
  std::vector<PropertyData> read(std::string_view text, const Place& start) {
    const std::vector<Token> tokens = tokens_of(text, start);
    std::vector<PropertyData> properties;
    for (const Tokens statement : statements_in(tokens)) {
      PropertyData data{text_of(statement), scope_};
      try {
        if (opens_definition(statement.front())) {
          define(Cursor(statement));
          continue;
        }
        data.query = query_in(statement);
      } catch (const InputError& error) {
        data.refusal = error.what();
      }
      properties.push_back(std::move(data));
    }
    // A constant of the model's own program is declared in no file that we read.
    scope_->definitions.merge(given_);
    return properties;
  }

 private:
  Query query_in(Tokens statement) {
    if (!has_name(statement)) return parse_query(statement);
    scope_->property_names.insert(statement[0].text);
    if (statement.size() == 2) statement[1].place.fail("expected a property after its name");
    return parse_query(statement.subspan(2));
  }

  void define(Cursor cursor) {
    using Type = Definition::Type;
    const bool is_label = cursor.peek().is("label");
    Definition made{is_label ? Type::truth : Type::any, cursor.take().is("const")};
    if (made.is_constant) {
      made.type = cursor.accept("double") ? Type::number
                  : cursor.accept("bool") ? Type::truth
                                          : Type::whole;
      if (made.type == Type::whole) cursor.accept("int");
    }
    if (cursor.peek().kind != (is_label ? Kind::label : Kind::word))
      cursor.refuse(is_label ? "a name in double quotes" : "a name");
    const Token& name = cursor.take();
    const auto [entry, is_new] = scope_->definitions.try_emplace(name.text, made);
    try {
      if (!is_new) name.place.fail(fmt::format("{} is defined twice", cited(name.text)));
      entry->second.value = value_for(name, made.is_constant, cursor);
    } catch (const InputError& error) {
      entry->second.fault = error.what();
      throw;
    }
  }

  std::optional<Expression> value_for(const Token& name, bool is_constant, Cursor& cursor) const {
    const auto given = given_.find(name.text);
    if (is_constant && cursor.rest().empty())
      return given == given_.end() ? std::nullopt : given->second.value;
    if (given != given_.end())
      name.place.fail(fmt::format("{} has a value here, and from --const too", cited(name.text)));
    cursor.expect("=");
    Expression value = parse_expression(cursor);
    cursor.expect_end();
    return value;
  }

  std::map<std::string, Definition> given_;
  std::shared_ptr<Scope> scope_ = std::make_shared<Scope>();
};

}  // namespace
}  // namespace property::statements

Property::Property(std::string_view text, std::string_view constants) {
  std::vector<PropertyData> all = property::statements::Reader(constants).read(text, {});
  for (const PropertyData& data : all) {
    if (!data.query) throw InputError(data.refusal);
  }
  if (all.empty()) throw InputError("expected a property, such as Pmax=? [F \"goal\"]");
  if (all.size() > 1) all[1].query->head.place.fail("a second property begins; ask one at a time");
  all[0].text = text;
  data_ = std::make_shared<const PropertyData>(std::move(all[0]));
}

std::vector<Property> read_properties(const std::filesystem::path& path,
                                      std::string_view constants) {
  property::statements::Reader reader(constants);
  TextInput input(path);
  while (input.more()) {
    if (input.pending().size() > limits::kToken)
      input.fail(0, fmt::format("a file of properties is limited to {} bytes", limits::kToken));
  }
  std::vector<Property> properties;
  const property::Place start{std::make_shared<const std::string>(input.name())};
  for (PropertyData& data : reader.read(input.pending(), start))
    properties.push_back(PropertyData::to_property(std::move(data)));
  if (properties.empty()) input.fail(0, "it holds no property");
  return properties;
}

}  // namespace rmdp
