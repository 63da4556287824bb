#include "properties/proof/proved_claim.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "rmdp/error.hpp"

namespace rmdp::properties {
namespace {

std::map<std::string, std::function<Proof()>>& proof_table() {
  static std::map<std::string, std::function<Proof()>> table;
  return table;
}

std::string point_text(const Attempt& tried) {
  std::string text;
  for (const auto& [name, x] : tried.point) {
    text += fmt::format("{} {} = {}", text.empty() ? " at" : ",", name, exact_text(x));
  }
  return text;
}

void leave_open(Report& report, std::string reason) {
  if (report.verdict != Verdict::holds) return;
  report.verdict = Verdict::undecided;
  report.reason = std::move(reason);
}

/// Refutes the claim if the exact solvers find it false at the prover's point.
void confirm(Report& report, const Property& property, Case given, const Attempt& failure) {
  if (report.verdict == Verdict::refuted) return;
  for (const auto& [name, x] : failure.point) given.numbers[name] = x;
  try {
    const Report there = replay_property(property, given);
    if (there.verdict != Verdict::refuted) return;
    report.verdict = there.verdict;
    report.reason = there.reason;
    report.counterexample = there.counterexample;
  } catch (const InputError&) {
    report.details.emplace_back("The step that fails is not about one instance.");
  }
}

void add_proof(Report& report, const Property& property, const Argument& argument,
               const std::vector<Obligation>& obligations) {
  constexpr std::array kStatuses = {"proved", "FAILED", "unknown"};
  if (obligations.empty()) leave_open(report, "the proof has no steps");
  const std::vector<Attempt> attempts = attempt(obligations, argument.steps);
  Table table{"Obligations, by " + prover_name(), {{"number", "result", "obligation"}}};
  for (std::size_t i = 0; i < attempts.size(); ++i) {
    const Attempt& tried = attempts[i];
    const std::string& name = obligations[i].name;
    table.rows.push_back({std::to_string(i + 1),
                          kStatuses.at(static_cast<std::size_t>(tried.status)),
                          name + point_text(tried)});
    if (tried.status == Attempt::Status::unknown) {
      leave_open(report, fmt::format("the prover reached its limit on \"{}\"", name));
    } else if (tried.status == Attempt::Status::failed) {
      leave_open(report, fmt::format("the step \"{}\" fails{}", name, point_text(tried)));
      confirm(report, property, argument.rest_of_case, tried);
    }
  }
  report.tables.push_back(std::move(table));
  report.details.push_back("Left out of the proof: " + argument.leaves_out);
}

/// Obligations that the twin shares with the claim are not tried again.
void add_twin_proof(Report& report, const Argument& argument, std::size_t number,
                    const std::vector<Obligation>& shared) {
  const std::string name =
      argument.twin_proofs.size() == 1 ? "the twin" : fmt::format("twin {}", number + 1);
  std::vector<Obligation> twin = argument.twin_proofs[number]().obligations();
  std::erase_if(twin, [&](const Obligation& own) {
    return std::ranges::find(shared, own.script, &Obligation::script) != shared.end();
  });
  const std::vector<Attempt> attempts = attempt(twin, argument.steps);
  if (attempts.empty() || attempts.back().status != Attempt::Status::failed) {
    leave_open(report, "the prover found no fault in the proof of " + name);
    return;
  }
  report.details.push_back(fmt::format("The same proof of {} fails in \"{}\"{}.", name,
                                       twin[attempts.size() - 1].name,
                                       point_text(attempts.back())));
}

}  // namespace

Report run_proved(const Property& property, const Argument& argument, const std::string& id,
                  const Settings& settings) {
  Report report = run_property(property, id, settings);
  const std::vector<Obligation> obligations = argument.proof().obligations();
  add_proof(report, property, argument, obligations);
  for (std::size_t number = 0; number < argument.twin_proofs.size(); ++number) {
    add_twin_proof(report, argument, number, obligations);
  }
  return report;
}

bool register_claim(Claim claim, const Property& property, const Argument& argument) {
  proof_table()[claim.id] = argument.proof;
  claim.run = std::bind_front(run_proved, property, argument, claim.id);
  return register_claim(std::move(claim), property);
}

std::vector<Obligation> obligations_of(const std::string& id) {
  const auto found = proof_table().find(id);
  return found == proof_table().end() ? std::vector<Obligation>{} : found->second().obligations();
}

}  // namespace rmdp::properties
