// rmdp audit has three modes: one answer, a solver that is a program, and our own double solvers.
#include "rmdp/audit.hpp"

#include <fmt/format.h>

#include "cli/audit_program.hpp"
#include "cli/command.hpp"
#include "cli/model_options.hpp"
#include "report/accuracy_report.hpp"
#include "report/audit_report.hpp"
#include "rmdp/audit/answers/answer_reader.hpp"
#include "rmdp/audit/builtin.hpp"
#include "rmdp/error.hpp"
#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/formats/text/output_file.hpp"
#include "rmdp/solve/readings.hpp"
#include "rmdp/structure/notices.hpp"

namespace rmdp::cli {
namespace audit_command {
namespace {

using namespace report;

std::vector<Option> shared_options() {
  return {
      {"--answer", "FILE",
       "Judge this answer to MODEL: JSON, CSV, one number a line, .npy, .npz or a model "
       "checker's log"},
      {"--solver", "COMMAND",
       "Run it on generated models; it may hold {model}, {discount}, {set}, {radius}, {l1}, "
       "{horizon}, "
       "and states by their flag's name, such as {reach}"},
      {"--builtin", "", "Audit our own double solvers, and chart their errors"},
      {"--tolerance", "T", "The largest error that passes (default: 1e-6 of each entry's size)"},
      {"--no-diagnosis", "", "Do not look for the reason of a failure"}};
}

std::vector<Option> answer_options() {
  return join({model_options(Option::Times::optional),
               problem_options(),
               {{"--arith", "NAME", "Start in exact, mpfr or double (default: as solve does)"}}});
}

std::vector<Option> generation_options() {
  return {
      {"--cases", "N", "How many models to generate (default 100)"},
      {"--seed", "S", "Of the generated models (default 0)"},
      {"--save", "FILE", "Write the shrunk model of a failure to this new file, as JSON or .csv"},
      {"--shrink-runs", "N", "Run the solver at most N times to shrink (default 1000)"},
      {"--max-states", "N", "Generate at most N states (default 8)"},
      {"--max-actions", "N", "Generate at most N actions a state (default 3)"},
      {"--unichain", "", "Generate only unichain models"},
      {"--proper", "", "Generate only models in which every run comes to state 0"},
      {"--intervals", "", "Generate intervals in place of balls; --widen fixes their width"},
      {"--well-scaled", "", "Generate no tiny probabilities, near ties or large spans"},
      {"--one-radius", "", "Give all rows of a generated model one radius; --radius fixes it"},
      {"--any-rewards", "", "Generate rewards from -100 to 100 (default: 0 to 1)"},
      {"--with-transition-rewards", "", "Generate transition rewards too"},
      {"--uneven-actions", "", "Let generated states differ in how many actions they have"}};
}

std::vector<Option> program_options() {
  return {{"--format", "json|csv", "How the solver gets each model (default json)"},
          {"--timeout", "SECONDS", "The time limit of one run of the solver (default 10)"}};
}

std::vector<Option> builtin_options() {
  return {{"--out", "DIR", "With --builtin, write accuracy.md and its plots here"}};
}

/// A flag that the mode would pass over is an error, since the user meant something by it.
void refuse(const Arguments& arguments, std::string_view mode, const std::vector<Option>& options) {
  for (const Option& option : options) {
    if (!arguments.has(option.name)) continue;
    throw InputError(fmt::format("{} does not go with {}; see --help", option.name, mode));
  }
}

std::vector<Option> answer_only_options() {
  std::vector<Option> options = answer_options();
  std::erase_if(options, [](const Option& option) {
    constexpr std::array kOfAnyModel = {
        "--radius", "--support",  "--widen",  "--discount", "--reach",   "--avoid",
        "--until",  "--minimize", "--nature", "--relative", "--average", "--horizon",
        "--arrive", "--stay",     "--occupy", "--property", "--const",   "--set"};
    return std::ranges::count(kOfAnyModel, option.name) > 0;
  });
  return options;
}

std::optional<Rational> tolerance_of(const Arguments& arguments) {
  std::optional<Rational> tolerance = arguments.number("--tolerance");
  if (tolerance && *tolerance < 0) throw InputError("--tolerance: it must not be negative");
  return tolerance;
}

void print_json(JsonObject json) { print(json.set("notices", notices_so_far()).document()); }

Exit exit_for(const Audit& audit) {
  if (audit.verdict == Audit::Verdict::undecided) return Exit::undecided;
  return audit.passed() ? Exit::done : Exit::refuted;
}

Exit judge_answer(const Arguments& arguments) {
  refuse(arguments, "--answer", join({generation_options(), program_options(), builtin_options()}));
  const std::string path = arguments.text("--answer").value();
  if (path == "-" && (arguments.text("MODEL") == "-" || arguments.text("--policy") == "-")) {
    throw InputError("--answer and another file cannot both be standard input");
  }
  const AuditOptions options{tolerance_of(arguments), !arguments.has("--no-diagnosis"),
                             arithmetic_option(arguments)};
  const Question question = load_question(arguments);
  const Problem& problem = question.problem;
  const Model model = with_one_reading(question.model, problem);
  std::vector<std::string> notices;
  const auditing::Submission submission = read_answer(InputFile(path), model, problem, notices);
  notify(notices);
  notify(question_notices(model, problem));
  const Audit found = auditing::audit_submission(model, problem, submission, options);
  if (arguments.has("--json")) {
    print_json(audit_json(model, problem, found, options.tolerance));
  } else {
    print(audit_report(model, problem, found, options.tolerance, arguments.length()));
  }
  return exit_for(found);
}

SolverAuditOptions campaign_options(const Arguments& arguments) {
  SolverAuditOptions options;
  ModelFamily& models = options.models;
  models.most_states =
      static_cast<Index>(arguments.whole("--max-states", 1, 200).value_or(models.most_states));
  models.most_actions =
      static_cast<Index>(arguments.whole("--max-actions", 1, 20).value_or(models.most_actions));
  models.unichain = arguments.has("--unichain");
  models.well_scaled = arguments.has("--well-scaled");
  models.set = set_option(arguments).value_or(models.set);
  models.radius = radius_option(arguments, models.set);
  if (const std::optional<Rational> width = width_option(arguments)) {
    if (models.radius > 0)
      throw InputError("--widen: a model with a positive radius cannot be widened");
    models.radius = width;
  }
  models.intervals = arguments.has("--intervals") || arguments.has("--widen");
  models.proper = arguments.has("--proper");
  models.one_radius = arguments.has("--one-radius");
  models.support = support_option(arguments).value_or(models.support);
  models.any_rewards = arguments.has("--any-rewards");
  models.transition_rewards = arguments.has("--with-transition-rewards");
  models.uneven_actions = arguments.has("--uneven-actions");
  options.cases = arguments.whole("--cases", 1).value_or(options.cases);
  options.seed = arguments.whole("--seed").value_or(options.seed);
  options.tolerance = tolerance_of(arguments);
  options.diagnose = !arguments.has("--no-diagnosis");
  options.shrink_calls = arguments.whole("--shrink-runs").value_or(options.shrink_calls);
  if (const std::optional<std::string> path = arguments.text("--save")) {
    if (*path == "-") throw InputError("--save: name a file; the report shows the model already");
    check_writable(*path);
  }
  return options;
}

/// A list of states stands for itself in each model, and a name becomes a label.
Problem problem_for(const Arguments& arguments, ModelFamily& models) {
  if (const std::optional<Property> property = property_option(arguments)) {
    Problem problem = blaming("--property", [&] { return generated_problem(*property, models); });
    problem.relative = arguments.has("--relative");
    return problem;
  }
  return problem_without_policy(arguments, [&](const std::string& flag, const std::string& text) {
    if (text.find_first_not_of("0123456789, ") == std::string::npos) {
      ModelBuilder largest(models.most_states);
      for (Index s = 0; s < models.most_states; ++s) largest.add(s, {0, {{s, 1}}});
      return models.labels[flag.substr(2)] = parse_states(largest.build(), text);
    }
    if (text.find_first_of("&|!,") != std::string::npos) {
      throw InputError("generated models take one name, or a list of states");
    }
    return generated_label(text, models);
  });
}

void save_failure(const Arguments& arguments, const SolverAudit& found) {
  const std::optional<std::string> asked = arguments.text("--save");
  if (!asked || !found.failure) return;
  const std::string path = name_not_taken(*asked);
  std::vector<std::string> notices;
  if (path.ends_with(".csv")) {
    write_model(path, found.failure->model, &notices);
  } else {
    write_file(path, to_json(found.failure->model));
  }
  notices.push_back("saved the failing model to " + path +
                    (path == *asked ? "" : fmt::format(", since {} exists already", *asked)));
  notify(notices);
}

Exit judge_program(const Arguments& arguments) {
  refuse(arguments, "--solver", join({answer_only_options(), builtin_options()}));
  SolverProgram program{arguments.text("--solver").value(),
                        arguments.one_of("--format", {"json", "csv"}) == "csv"};
  program.seconds = arguments.positive("--timeout").value_or(program.seconds);
  SolverAuditOptions options = campaign_options(arguments);
  const Problem problem = problem_for(arguments, options.models);
  const SolverAudit found = audit_program(program, problem, options);
  save_failure(arguments, found);
  if (arguments.has("--json")) {
    print_json(solver_audit_json(problem, found, options));
  } else {
    print(solver_audit_report(problem, found, options));
  }
  return found.failure ? exit_for(found.failure->audit) : Exit::done;
}

Exit judge_builtin(const Arguments& arguments) {
  refuse(arguments, "--builtin", join({answer_only_options(), program_options()}));
  SolverAuditOptions options = campaign_options(arguments);
  const Problem problem = problem_for(arguments, options.models);
  if (const auto folder = arguments.text("--out")) make_folder("--out", *folder);
  const SolverAudit found = auditing::audit_builtin(problem, options);
  save_failure(arguments, found);
  const AccuracyCharts charts = experiments::accuracy_charts();
  if (const auto folder = arguments.text("--out")) write_accuracy_page(*folder, charts);
  const bool bounds_hold = std::ranges::all_of(charts, [](const experiments::AccuracyChart& chart) {
    return std::ranges::all_of(chart.samples, &experiments::AccuracyChart::Sample::within_bound);
  });
  if (arguments.has("--json")) {
    JsonObject document = solver_audit_json(problem, found, options);
    if (!bounds_hold) document.set("verdict", "fail");
    document.set("charts", accuracy_json(charts));
    print_json(document);
  } else {
    fmt::print("{}\n{}", accuracy_report(charts),
               bounds_hold ? solver_audit_report(problem, found, options)
                           : "verdict  fail: a proved bound in a table is broken\n");
  }
  return found.passed() && bounds_hold ? Exit::done : Exit::refuted;
}

Exit run(const Arguments& arguments) {
  const bool answer = arguments.has("--answer");
  const bool solver = arguments.has("--solver");
  if (std::ranges::count(std::array{answer, solver, arguments.has("--builtin")}, true) != 1) {
    throw InputError("give one of MODEL --answer FILE, --solver COMMAND and --builtin; see --help");
  }
  if (answer) return judge_answer(arguments);
  return solver ? judge_program(arguments) : judge_builtin(arguments);
}

const bool kRegistered = register_command(
    {"audit", "Judge another solver's answer, or the solver itself on generated models",
     "rmdp audit model.csv --discount 0.999 --radius 0.1 --answer values.csv\n"
     "  rmdp audit --solver 'python3 examples/numpy_solver.py {model} {discount}' --discount 0.9\n"
     "  rmdp audit --builtin --out accuracy",
     join({shared_options(), answer_options(), generation_options(), program_options(),
           builtin_options()}),
     run});

}  // namespace
}  // namespace audit_command
}  // namespace rmdp::cli
