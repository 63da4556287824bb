// rmdp lower-bound: Theorem 1's chain at the user's own H0, Hσ, σ and ε.
#include <limits>

#include "cli/command.hpp"
#include "report/lower_bound_report.hpp"

namespace rmdp::cli::lower_bound_command {
namespace {

using namespace report;

Exit run_command(const Arguments& arguments) {
  const auto number = [&](const char* name, const Rational& otherwise) {
    return arguments.number(name).value_or(otherwise);
  };
  const auto count = [&](const char* name, Index otherwise) {
    return static_cast<Index>(
        arguments.whole(name, 0, std::numeric_limits<Index>::max()).value_or(otherwise));
  };
  const properties::lower_bound::Targets targets{number("--h0", 80), number("--h-sigma", 20),
                                                 number("--sigma", Rational(1, 10)),
                                                 number("--epsilon", Rational(1, 1000))};
  const Index states = count("--states", 5);
  const auto chain = properties::lower_bound::follow_chain(targets, states, count("--actions", 3));
  print(arguments.has("--json") ? lower_bound_json(chain) : lower_bound_text(chain));
  if (chain.verdict == properties::Verdict::holds) return Exit::done;
  return chain.verdict == properties::Verdict::refuted ? Exit::refuted : Exit::undecided;
}

const bool registered = register_command(
    {.name = "lower-bound",
     .summary = "Check Theorem 1 step by step, and find the N at which its instances become easy",
     .example = "rmdp lower-bound --h0 80 --h-sigma 20 --sigma 0.1 --epsilon 0.001",
     .options = {{"--h0", "H", "Bound on the nominal span, at least 4 (default 80)"},
                 {"--h-sigma", "H", "Bound on the robust span, at least 4 (default 20)"},
                 {"--sigma", "S", "Largest radius, in (0, 1/2] (default 0.1)"},
                 {"--epsilon", "E", "Accuracy, in (0, 1/100] (default 0.001)"},
                 {"--states", "N", "At least 5 (default 5)"},
                 {"--actions", "N", "At least 3 (default 3)"}},
     .run = run_command});

}  // namespace
}  // namespace rmdp::cli::lower_bound_command
