// The options that say which model and which problem, shared by every command that takes them.
#pragma once

#include <functional>
#include <vector>

#include "cli/command.hpp"
#include "rmdp/io.hpp"
#include "rmdp/model.hpp"
#include "rmdp/property/data.hpp"
#include "rmdp/solve.hpp"

namespace rmdp::cli {

/// MODEL, and the flags that say how to read it or override what it holds.
std::vector<Option> model_options(Option::Times model = Option::Times::required);

std::optional<Rational> radius_option(const Arguments& arguments, SetKind kind);
std::optional<SetKind> set_option(const Arguments& arguments);
std::optional<Rational> width_option(const Arguments& arguments);
std::optional<Support> support_option(const Arguments& arguments);

/// Reads MODEL, applies the flags, and prints the notices.
Model load_model(const Arguments& arguments, ReadOptions options = {});
/// The same for a command that is about the long-run average alone.
Model load_model_for_average(const Arguments& arguments, ReadOptions options = {});

/// The flags that make up a Problem.
std::vector<Option> problem_options();

/// The states that a flag's SET stands for.
using SetReader =
    std::function<std::vector<Index>(const std::string& flag, const std::string& text)>;

/// The question that the flags ask, where there is no property.
Problem problem_without_policy(const Arguments& arguments, const SetReader& states_in);

/// Refuses the flags that ask a question, since `flag` does that.
void refuse_question_flags(const Arguments& arguments, std::string_view flag);
/// Reads --property and --const.
std::optional<Property> property_option(const Arguments& arguments);

/// What the flags say about how to read MODEL.
ReadOptions read_options(const Arguments& arguments, ReadOptions options = {});
/// The property's question on this model, with --policy and --relative.
Problem load_problem(const Arguments& arguments, const Model& model, const Property& property);

struct Question {
  Model model;
  Problem problem;
  SetNames names;
};

/// Gives the model, which is read with these options on top of the flags' own.
using ModelLoader = std::function<Model(const ReadOptions&)>;

/// Reads MODEL and what is asked of it, by flags or by --property.
Question load_question(const Arguments& arguments, const ModelLoader& load = {});

/// --arith, --digits, --tolerance and --time-limit.
std::vector<Option> accuracy_options();

/// Reads --time-limit.
std::optional<double> time_limit_option(const Arguments& arguments);

/// Reads --arith.
std::optional<Arithmetic> arithmetic_option(const Arguments& arguments);

/// Reads --arith, --digits and --tolerance, of which a command may declare any.
SolveOptions solve_options(const Arguments& arguments);

}  // namespace rmdp::cli
