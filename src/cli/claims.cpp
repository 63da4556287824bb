// rmdp claims: runs the paper's statements and the properties of our solvers.
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "cli/command.hpp"
#include "cli/page_option.hpp"
#include "cli/progress.hpp"
#include "properties/frame/saved_case.hpp"
#include "report/claims/claims_report.hpp"
#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/error.hpp"
#include "rmdp/formats/text/output_file.hpp"

namespace rmdp::cli::claims_command {
namespace {

using namespace report;

using properties::Claim;
using properties::Report;
using properties::Verdict;

constexpr int kMostEffort = 1'000'000;

/// In the paper's order, each once.
Claims chosen(std::vector<std::string> ids) {
  for (std::string& id : ids) id = properties::find_claim(id).id;
  Claims claims;
  for (const Claim& claim : properties::all_claims()) {
    if (ids.empty() || std::count(ids.begin(), ids.end(), claim.id) > 0) claims.push_back(&claim);
  }
  return claims;
}

properties::Settings settings_of(const Arguments& arguments) {
  properties::Settings settings;
  settings.seed = arguments.whole("--seed").value_or(settings.seed);
  settings.effort = arguments.positive("--effort").value_or(settings.effort);
  if (settings.effort > kMostEffort) {
    throw InputError(
        fmt::format("--effort: {} is more than {}", *arguments.text("--effort"), kMostEffort));
  }
  return settings;
}

std::vector<Report> run_with_progress(const Claims& claims, const properties::Settings& settings) {
  // A line that wraps could not be replaced.
  constexpr std::size_t kMostNamed = 3;
  ProgressLine line;
  return run_claims(claims, settings, [&](std::size_t done, std::vector<std::string> running) {
    if (running.empty()) return;
    running.resize(std::min(running.size(), kMostNamed));
    line.show(
        fmt::format("{} of {} done; running {}", done, claims.size(), fmt::join(running, " ")));
  });
}

ClaimsRun generated(const Claims& claims, const properties::Settings& settings) {
  ClaimsRun run{claims, run_with_progress(claims, settings), settings};
  for (std::size_t i = 0; i < claims.size(); ++i) {
    if (twin_is_caught(run.reports[i])) continue;
    notify(
        {fmt::format("{}: the false twin was not refuted, so this run may be too weak to "
                     "refute the claim itself",
                     claims[i]->id)});
  }
  return run;
}

ClaimsRun replayed(const std::string& path, const std::vector<std::string>& ids) {
  const properties::SavedCase saved = properties::read_case(path);
  return blaming(path, [&] {
    ClaimsRun run{chosen(ids.empty() ? std::vector{saved.claim} : ids), {}, std::nullopt};
    for (const Claim* claim : run.claims) {
      if (!claim->replay) throw InputError(fmt::format("{} has no saved cases", claim->id));
      if (saved.given.model && !claim->id.starts_with("solver-"))
        require_balls(*saved.given.model, "the paper");
      run.reports.push_back(claim->replay(saved.given));
    }
    return run;
  });
}

void save(const ClaimsRun& run, const std::filesystem::path& folder) {
  for (std::size_t i = 0; i < run.claims.size(); ++i) {
    const std::string& id = run.claims[i]->id;
    const auto write = [&](const std::string& ending,
                           const std::optional<properties::Example>& example) {
      if (example) write_file(folder / (id + ending), case_to_json(id, example->given));
    };
    write(".json", run.reports[i].counterexample);
    write(".sharpest.json", run.reports[i].sharpest);
    const auto twins = twin_counterexamples(run.reports[i]);
    for (std::size_t k = 0; k < twins.size(); ++k) {
      write(k == 0 ? ".twin.json" : fmt::format(".twin{}.json", k + 1), twins[k]);
    }
  }
}

Exit status_of(const std::vector<Report>& reports) {
  const auto any = [&](Verdict verdict) {
    return std::any_of(reports.begin(), reports.end(),
                       [&](const Report& report) { return report.verdict == verdict; });
  };
  if (any(Verdict::refuted)) return Exit::refuted;
  return any(Verdict::undecided) || any(Verdict::grows) ? Exit::undecided : Exit::done;
}

Exit run_command(const Arguments& arguments) {
  const std::vector<std::string> ids = arguments.all("ID");
  const Claims claims = chosen(ids);
  const properties::Settings settings = settings_of(arguments);
  const bool json = arguments.has("--json");
  const std::optional<std::string> page = arguments.text("--html");
  if (arguments.has("--list")) {
    if (page) throw InputError("--html reports a run, and --list makes none");
    if (arguments.has("--replay") || arguments.has("--save"))
      notify({"--list runs nothing, so --replay and --save are ignored"});
    print(json ? claims_list_json(claims) : claims_list_text(claims));
    return Exit::done;
  }
  const std::optional<std::string> replay = arguments.text("--replay");
  const std::optional<std::string> folder = arguments.text("--save");
  if (folder) make_folder("--save", *folder);
  check_page_file(arguments);
  const ClaimsRun run = replay ? replayed(*replay, ids) : generated(claims, settings);
  if (folder) save(run, *folder);
  if (page) write_file(*page, claims_html(run));
  const bool in_full = replay || !ids.empty() || arguments.has("--long");
  print(json ? claims_json(run) : in_full ? claims_in_full(run) : claims_summary(run));
  return status_of(run.reports);
}

const bool registered = register_command(
    {.name = "claims",
     .summary = "Test the paper's statements, and our own solvers, on generated cases",
     .example = "rmdp claims lemma-9 --effort 10 --seed 7",
     .options =
         {{"ID", "ID",
           "Run these claims only, and show each in full. A LaTeX label of the paper will do",
           Option::Times::any},
          {"--list", "", "List the claims without running them"},
          {"--effort", "N", "Multiply the number of cases by N (default: 1)"},
          {"--seed", "N", "Seed of the generated cases (default: 1)"},
          page_option(),
          {"--save", "DIR", "Save counterexamples and the tightest cases in DIR"},
          {"--replay", "FILE", "Run one saved case in place of generated ones"}},
     .run = run_command});

}  // namespace
}  // namespace rmdp::cli::claims_command
