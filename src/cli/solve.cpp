#include "rmdp/solve.hpp"

#include <chrono>

#include "cli/command.hpp"
#include "cli/model_options.hpp"
#include "cli/progress.hpp"
#include "report/solve_report.hpp"
#include "rmdp/io.hpp"
#include "rmdp/numbers/decimal.hpp"

namespace rmdp::cli {
namespace {

using namespace report;

constexpr unsigned kExactPlaces = 12;

Result solve_with_progress(const Model& model, const Problem& problem, SolveOptions options) {
  ProgressLine line;
  options.progress = [&](const std::string& text) { line.show(text); };
  return solve(model, problem, options);
}

Exit run_solve(const Arguments& arguments) {
  const auto start = std::chrono::steady_clock::now();
  SolveOptions options = solve_options(arguments);
  options.bias_bounds = arguments.has("--bias-bounds");
  const std::optional<Rational> limit = arguments.positive("--time-limit");
  const Model model = load_model(arguments);
  const Problem problem = load_problem(arguments, model);
  if (limit) {
    const std::chrono::duration<double> reading = std::chrono::steady_clock::now() - start;
    options.time_limit = std::max(0.0, to_double(*limit) - reading.count());
  }
  const Result result = solve_with_progress(model, problem, options);
  notify(result.notices);
  if (options.digits && options.arithmetic != Arithmetic::mpfr &&
      result.error_bound * power_of_ten(*options.digits) > 1) {
    notify({"the last digits asked for lie within the error bound; --arith mpfr proves more"});
  }
  const SetNames names{arguments.text("--reach").value_or(""),
                       arguments.text("--avoid").value_or(""),
                       arguments.text("--until").value_or("")};
  print(arguments.has("--json") ? to_json(model, result)
                                : solve_report(model, result, options.digits.value_or(kExactPlaces),
                                               arguments.length(), names));
  return result.complete ? Exit::done : Exit::undecided;
}

const bool kSolveRegistered = register_command(
    {"solve", "Find gains, values or chances, and a policy, exactly or with a proved bound",
     "rmdp solve instances/minimum-span.json --discount 0.999 --arith mpfr --digits 40",
     join({model_options(),
           problem_options(),
           {{"--arith", "NAME", "exact, mpfr or double (default: exact if small, else double)"},
            {"--digits", "D",
             "Print D places; with mpfr, solve to a --tolerance of 10^-D (default 30)"},
            {"--tolerance", "T",
             "With double, prove an error of at most T times the largest value, or T if that is "
             "more "
             "(default 1e-9)"},
            {"--bias-bounds", "", "Prove bounds on an inexact bias too, to 6 digits or mpfr's D"},
            {"--time-limit", "SECONDS",
             "Then print the best bound proved so far, and exit with 3"}}}),
     run_solve});

}  // namespace
}  // namespace rmdp::cli
