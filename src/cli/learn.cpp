// rmdp learn: one algorithm, on samples drawn from a model or on tables of counts.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "cli/command.hpp"
#include "cli/model_options.hpp"
#include "cli/page_option.hpp"
#include "report/confidence_report.hpp"
#include "report/learn_report.hpp"
#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/error.hpp"
#include "rmdp/learn/counts.hpp"
#include "rmdp/learn/learner_run.hpp"
#include "rmdp/learn/sampler.hpp"

namespace rmdp::cli::learn_command {
namespace {

using namespace report;

[[noreturn]] void refuse(const Arguments& arguments, const std::string& name, const char* cause) {
  throw InputError(fmt::format("{}: {} {}", name, arguments.text(name).value_or(""), cause));
}

AgnosticConstants constants_of(const Arguments& arguments) {
  const auto read = [&](const std::string& name, double& constant, bool may_be_zero) {
    const auto given = may_be_zero ? arguments.number(name) : arguments.positive(name);
    if (!given) return;
    constant = to_double(*given);
    if (*given < 0) refuse(arguments, name, "is negative");
    if (*given != 0 && !std::isnormal(constant)) {
      refuse(arguments, name, "is out of a double's range");
    }
  };
  AgnosticConstants constants;
  read("--delta", constants.delta, false);
  if (constants.delta >= 1) refuse(arguments, "--delta", "is not below 1");
  read("--c-anchor", constants.c_anchor, true);
  read("--c-grid", constants.c_grid, false);
  read("--c-penalty", constants.c_penalty, true);
  read("--epsilon-opt", constants.epsilon_opt, true);
  return constants;
}

std::optional<Rational> given_span(const Arguments& arguments, const std::string& name) {
  std::optional<Rational> span = arguments.number(name);
  if (span && *span < 1) refuse(arguments, name, "is below 1; H is the larger of 1 and the span");
  return span;
}

/// Whether one table has the rewards and the steps. It is MODEL, or --counts, or both.
bool has_one_table(const Arguments& arguments) {
  const std::vector<std::string> files = arguments.all("--counts");
  const std::optional<std::string> model = arguments.text("MODEL");
  if (arguments.has("--samples") || files.size() > 1) return false;
  if (!model || files.empty()) return model || !files.empty();
  std::error_code absent;
  return *model == files[0] || std::filesystem::equivalent(*model, files[0], absent);
}

void check_source(const Arguments& arguments, Algorithm algorithm) {
  if (has_one_table(arguments)) return;
  if (arguments.has("--observations"))
    throw InputError(
        "--observations: such a MODEL has its own steps, and takes no --samples or --counts");
  std::vector<std::string> files = arguments.all("--counts");
  if (files.empty() != arguments.has("--samples")) {
    throw InputError("give either --samples N, to draw from the model, or --counts FILE");
  }
  if (files.size() > 2) {
    throw InputError("--counts: give one table, or two as the nominal and the robust batch");
  }
  if (files.size() == 2 && files[0] == files[1]) {
    if (algorithm == Algorithm::confidence) {
      throw InputError("--counts: both tables are one file, which would count each sample twice");
    }
    notify({"both batches are one file; the guarantees need independent batches"});
  }
  files.push_back(arguments.text("MODEL").value_or(""));
  if (std::ranges::count(files, "-") > 1) throw InputError("only one file can be standard input");
}

/// Puts the tables of --counts into the plan.
Model load_with_counts(const Arguments& arguments, ReadOptions options, LearnerPlan& plan) {
  const auto load = plan.algorithm == Algorithm::confidence ? load_model : load_model_for_average;
  if (has_one_table(arguments)) {
    options.observations = true;
    if (arguments.has("MODEL")) return load(arguments, options);
    return load(arguments.with("MODEL", arguments.all("--counts")[0]), options);
  }
  options.optional_next = arguments.has("--counts");
  Model model = load(arguments, options);
  if (plan.algorithm != Algorithm::confidence) require_balls(model, "the paper");
  for (const std::string& path : arguments.all("--counts")) {
    std::vector<std::string> notices;
    plan.tables.push_back(read_counts(path, model, notices, plan.unvisited()));
    notify(notices);
  }
  return model;
}

void note_unused(const Arguments& arguments, const std::vector<std::string>& names,
                 const char* algorithm) {
  for (const std::string& name : names) {
    if (arguments.has(name)) notify({fmt::format("{} does not use {}", algorithm, name)});
  }
}

Algorithm algorithm_of(const Arguments& arguments) {
  const auto name = arguments.one_of("--algorithm", {"informed", "agnostic", "confidence"});
  if (name == "informed") return Algorithm::informed;
  return name == "agnostic" ? Algorithm::agnostic : Algorithm::confidence;
}

void note_unused(const Arguments& arguments, const LearnerPlan& plan) {
  const std::vector<std::string> spans = {"--h0", "--h-sigma"};
  const std::vector<std::string> constants = {"--c-anchor", "--c-grid", "--c-penalty",
                                              "--epsilon-opt"};
  if (plan.algorithm == Algorithm::informed) {
    note_unused(arguments, {"--delta"}, "Algorithm 1");
    note_unused(arguments, constants, "Algorithm 1");
    if (plan.robust_only) note_unused(arguments, {"--h0"}, "--robust-only");
  } else if (plan.algorithm == Algorithm::agnostic) {
    note_unused(arguments, spans, "Algorithm 2");
    if (plan.robust_only) note_unused(arguments, {"--c-anchor"}, "--robust-only");
  } else {
    note_unused(arguments, spans, "--algorithm confidence");
    note_unused(arguments, constants, "--algorithm confidence");
  }
}

LearnerPlan plan_of(const Arguments& arguments) {
  LearnerPlan plan;
  plan.algorithm = algorithm_of(arguments);
  plan.robust_only = arguments.has("--robust-only");
  if (arguments.one_of("--arith", {"exact", "double"}) == "exact")
    plan.arithmetic = Arithmetic::exact;
  plan.epsilon = arguments.positive("--epsilon");
  plan.validate();
  check_source(arguments, plan.algorithm);
  plan.samples = arguments.whole("--samples", 1, kMostSamples).value_or(0);
  plan.seed = arguments.whole("--seed").value_or(plan.seed);
  plan.constants = constants_of(arguments);
  note_unused(arguments, plan);
  if (plan.algorithm == Algorithm::informed) {
    plan.h0 = given_span(arguments, "--h0");
    plan.h_sigma = given_span(arguments, "--h-sigma");
  }
  return plan;
}

Exit run(const Arguments& arguments) {
  LearnerPlan plan = plan_of(arguments);
  const bool confident = plan.algorithm == Algorithm::confidence;
  check_page_file(arguments);
  if (arguments.has("--html") && !confident)
    throw InputError("--html shows bounds, which only --algorithm confidence has");
  const Question question = load_question(arguments, [&](const ReadOptions& options) {
    return load_with_counts(arguments, options, plan);
  });
  const Model& model = question.model;
  plan.problem = question.problem;
  plan.validate();
  if (confident) notify(caveats(model, plan.problem));
  const LearnerRun run =
      run_learner(model, std::move(plan), [](const std::string& notice) { notify({notice}); });
  const auto json = [&] { return learn_json(model, run); };
  if (confident) {
    const auto report = [&](Length length) {
      return confidence_report(model, run, question.names, length);
    };
    hand_out(arguments, report, json);
  } else {
    print(arguments.has("--json") ? json() : learn_report(model, run, arguments.length()));
  }
  return Exit::done;
}

const bool kRegistered = register_command(
    {"learn", "Learn a robust policy from samples, with proved bounds or as the paper does",
     "rmdp learn examples/patients.csv.gz --discount 0.9 --until dead",
     join({model_options(Option::Times::optional),
           problem_options(),
           {{"--algorithm", "NAME",
             "confidence, with proved bounds (default); informed, the paper's Algorithm 1, which "
             "knows the spans; or agnostic, its Algorithm 2"},
            {"--epsilon", "E",
             "informed, agnostic: the accuracy in average reward, above 0 and at most 1"},
            {"--robust-only", "", "informed, agnostic: the paper's variant that uses only Hσ"},
            {"--samples", "N", "Draw N next states for each pair from MODEL, up to 1e18"},
            {"--counts", "FILE",
             "A table state,action,next,count, or a log without count. With a column of rewards, "
             "it needs no MODEL. Given twice, the nominal and the robust batch",
             Option::Times::any},
            {"--seed", "N", "For the samples, or the split of one table (default 1)"},
            {"--arith", "exact|double", "Of the solves (default double)"},
            {"--h0", "H", "informed: the nominal span (default: computed from MODEL)"},
            {"--h-sigma", "H", "informed: the robust span (default: computed from MODEL)"},
            {"--delta", "D",
             "confidence, agnostic: the probability that a bound fails (default 0.05)"},
            {"--c-anchor", "C", "agnostic: the factor in the anchor's margins (default 2)"},
            {"--c-grid", "C", "agnostic: the divisor of the longest horizon (default 1)"},
            {"--c-penalty", "C", "agnostic: the factor in the penalties (default 6)"},
            {"--epsilon-opt", "E", "agnostic: the solver tolerance in the formulas (default 0)"},
            page_option()}}),
     run});

}  // namespace
}  // namespace rmdp::cli::learn_command
