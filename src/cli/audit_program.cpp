#include "cli/audit_program.hpp"

#include <fmt/format.h>

#include <cstring>
#include <set>

#include "cli/child_process.hpp"
#include "cli/command.hpp"
#include "cli/progress.hpp"
#include "rmdp/audit/answers/answer_reader.hpp"
#include "rmdp/audit/campaign.hpp"
#include "rmdp/error.hpp"
#include "rmdp/io.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/objective.hpp"

namespace rmdp::cli {
namespace solver_program {
namespace {

using auditing::Mishap;
using Fault = SolverAudit::Fault;

/// A decimal, which any program can read. One that does not end has more digits than a double.
std::string as_argument(const Rational& x) { return to_decimal(x, decimal_places(x).value_or(40)); }

/// Each set of a question, by the word that stands for it in a command.
std::vector<std::pair<std::string, std::vector<Index>>> sets_of(const Problem& problem) {
  const std::vector<Index> none;
  return {{"{reach}", problem.reach.value_or(none)},
          {"{avoid}", problem.avoid},
          {"{until}", problem.until},
          {"{arrive}", problem.arrive.value_or(none)},
          {"{stay}", problem.stay.value_or(none)},
          {"{occupy}", problem.occupy.value_or(none)}};
}

std::optional<Mishap> mishap_in(const ChildOutcome& outcome, const Rational& seconds) {
  using End = ChildOutcome::End;
  const std::string said = outcome.last_error_line.empty() ? "" : ": " + outcome.last_error_line;
  if (outcome.end == End::timed_out) {
    return Mishap{Fault::hang,
                  fmt::format("the solver hangs: it was stopped at the time limit of {} s",
                              to_short(seconds))};
  }
  if (outcome.end == End::flooded) {
    return Mishap{Fault::unreadable,
                  fmt::format("the solver's output is past the limit of {} bytes",
                              ChildOutcome::kMostOutput)};
  }
  if (outcome.end == End::signalled) {
    return Mishap{Fault::crash, fmt::format("the solver crashed with signal {} ({}){}",
                                            outcome.code, strsignal(outcome.code), said)};
  }
  if (outcome.code == 0) return std::nullopt;
  return Mishap{Fault::crash,
                fmt::format("the solver crashed with exit status {}{}", outcome.code, said)};
}

class Runs {
 public:
  explicit Runs(const SolverProgram& program) : program_(program) {}

  auditing::Reply next(const Model& model, const Problem& problem) {
    ProgressLine progress;
    progress.show(fmt::format("run {} of the solver", ++count_));
    const std::filesystem::path path =
        runner_.folder() / (program_.csv ? "model.csv" : "model.json");
    // A solver of CRAAM's format gets its five columns, and no more.
    write_model(path, program_.csv
                          ? model.with_radius(0).with_set(SetKind::tv).with_support(Support::full)
                          : model);
    const Rational radius = model.largest_radius();
    std::vector<std::pair<std::string, std::string>> words = {
        {"{model}", path.string()},
        {"{discount}", as_argument(Objective(problem).discount())},
        {"{set}", to_string(model.set())},
        {"{radius}", as_argument(radius)},
        {"{l1}", as_argument(2 * radius)},
        {"{horizon}", std::to_string(problem.horizon.value_or(0))}};
    for (const auto& [word, states] : sets_of(problem))
      words.emplace_back(word, fmt::format("{}", fmt::join(states, ",")));
    const std::string command = fill_command(program_.command, words);
    const bool by_name = program_.command.find("{model}") != std::string::npos;
    const ChildOutcome outcome =
        runner_.run(command, by_name ? "/dev/null" : path,
                    std::chrono::duration<double>(to_double(program_.seconds)));
    // These are the shell's statuses for a command that it cannot find or cannot execute.
    if (count_ == 1 && outcome.end == ChildOutcome::End::exited &&
        (outcome.code == 126 || outcome.code == 127)) {
      throw InputError("--solver: the command could not be run: " + outcome.last_error_line);
    }
    if (std::optional<Mishap> mishap = mishap_in(outcome, program_.seconds)) return *mishap;
    try {
      std::vector<std::string> notices;
      auditing::Submission submission =
          read_answer(InputFile("the solver's output", outcome.out), model, problem, notices);
      if (!submission.doubt.empty()) throw InputError(submission.doubt);
      if (!submission.states.empty())
        notices_.insert("the solver gave values for only some states, and no others were judged");
      notices_.insert(notices.begin(), notices.end());
      return submission;
    } catch (const InputError& error) {
      return Mishap{Fault::unreadable, fmt::format("unreadable: {}", error.what())};
    }
  }

  /// A few of the distinct ones.
  [[nodiscard]] std::vector<std::string> notices() const {
    return {notices_.begin(), std::next(notices_.begin(), std::min<long>(std::ssize(notices_), 5))};
  }

 private:
  const SolverProgram& program_;
  ChildRunner runner_;
  std::size_t count_ = 0;
  std::set<std::string> notices_;
};

}  // namespace
}  // namespace solver_program

SolverAudit audit_program(const SolverProgram& program, const Problem& problem,
                          SolverAuditOptions options) {
  constexpr double kSecondsOfHangs = 20;
  const auto uses = [&](const char* word) {
    return program.command.find(word) != std::string::npos;
  };
  if (program.command.find_first_not_of(" \t\n") == std::string::npos) {
    throw InputError("--solver: the command is empty");
  }
  if (uses("{discount}") && !Objective(problem).stated_discount()) {
    throw InputError("--solver: the command has {discount}, but no --discount is given");
  }
  if (uses("{l1}") && options.models.set != SetKind::tv) {
    throw InputError("--solver: {l1} goes only with total variation; use {radius}");
  }
  if (uses("{horizon}") && !problem.horizon) {
    throw InputError("--solver: the command has {horizon}, but no --horizon is given");
  }
  for (const auto& [word, states] : solver_program::sets_of(problem)) {
    if (program.csv && !states.empty() && !uses(word.c_str()))
      notify({"CSV holds no labels; the command can take a set as " + word});
  }
  if (!uses("{model}")) notify({"the command has no {model}, so it gets each on standard input"});
  if (uses("{radius}") || uses("{l1}")) {
    options.models.one_radius = true;
  } else if (program.csv && !options.models.radius && !options.models.intervals) {
    notify({"CSV holds no radius and the command has no {radius} or {l1}, so the radius is 0"});
    options.models.radius = 0;
  }
  solver_program::Runs runs(program);
  const double hangs = std::clamp(kSecondsOfHangs / to_double(program.seconds), 2.0, 10.0);
  SolverAudit found = auditing::run_campaign(
      [&](const Model& model, const Problem& own) { return runs.next(model, own); }, problem,
      options, static_cast<std::size_t>(hangs));
  notify(runs.notices());
  return found;
}

}  // namespace rmdp::cli
