// The options that say which model and which problem, shared by every command that takes them.
#pragma once

#include <vector>

#include "cli/command.hpp"
#include "rmdp/io.hpp"
#include "rmdp/model.hpp"
#include "rmdp/solve.hpp"

namespace rmdp::cli {

/// MODEL, and the flags that say how to read it or override what it holds.
std::vector<Option> model_options(Option::Times model = Option::Times::required);

std::optional<Rational> radius_option(const Arguments& arguments);
std::optional<Support> support_option(const Arguments& arguments);

/// Reads MODEL, applies the flags, and prints the notices.
Model load_model(const Arguments& arguments, ReadOptions options = {});

/// --discount, --minimize and --policy.
std::vector<Option> problem_options();

Problem problem_without_policy(const Arguments& arguments);
Problem load_problem(const Arguments& arguments, const Model& model);

/// Reads --arith.
std::optional<Arithmetic> arithmetic_option(const Arguments& arguments);

/// Reads --arith, --digits and --tolerance, of which a command may declare any.
SolveOptions solve_options(const Arguments& arguments);

}  // namespace rmdp::cli
