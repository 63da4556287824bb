#include "properties/frame/claim.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <mutex>

#include "properties/frame/statements.hpp"
#include "rmdp/error.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/support/parallel.hpp"

namespace rmdp::properties {
namespace {

bool comes_before(const Claim& a, const Claim& b) {
  const auto key = [](const std::string& id) {
    return std::pair(std::ranges::find(paper_statements(), id, &Statement::id), id);
  };
  return key(a.id) < key(b.id);
}

std::vector<Claim>& claim_table() {
  static std::vector<Claim> table;
  return table;
}

/// Exact claims go last: they are short, and spread their own cases over idle threads.
std::vector<std::size_t> starting_order(const std::vector<const Claim*>& claims) {
  std::vector<std::size_t> order;
  for (const Evidence evidence : {Evidence::measured, Evidence::statistical, Evidence::exact}) {
    for (std::size_t i = 0; i < claims.size(); ++i) {
      if (claims[i]->evidence == evidence) order.push_back(i);
    }
  }
  return order;
}

bool passes(Verdict verdict) { return verdict == Verdict::holds || verdict == Verdict::consistent; }

}  // namespace

std::string name_of(Evidence evidence) {
  constexpr std::array kNames = {"exact", "statistical", "measured"};
  return kNames.at(static_cast<std::size_t>(evidence));
}

std::size_t with_effort(std::size_t usual, const Settings& settings) {
  return round_to_integer(settings.effort * usual, Rounding::up).convert_to<std::size_t>();
}

std::vector<std::optional<Example>> twin_counterexamples(const Report& report) {
  std::vector<std::optional<Example>> each = report.further_twin_counterexamples;
  each.insert(each.begin(), report.twin_counterexample);
  return each;
}

bool register_claim(Claim claim) {
  std::vector<Claim>& table = claim_table();
  const auto place = std::upper_bound(table.begin(), table.end(), claim, comes_before);
  table.insert(place, std::move(claim));
  return true;
}

const std::vector<Claim>& all_claims() { return claim_table(); }

const Claim& find_claim(const std::string& name) {
  const Statement* statement = find_statement(name);
  const std::string& id = statement ? statement->id : name;
  for (const Claim& claim : all_claims()) {
    if (claim.id == id) return claim;
  }
  throw InputError(fmt::format("there is no claim '{}'; see rmdp claims --list", id));
}

Report run_claim(const Claim& claim, const Settings& settings) {
  Report report;
  try {
    report = claim.run(settings);
  } catch (const std::exception& error) {
    return {.reason = error.what()};
  }
  if (report.nontrivial >= kLeastCases) return report;
  if (passes(report.twin)) report.twin = Verdict::undecided;
  if (passes(report.verdict)) {
    report.verdict = Verdict::undecided;
    report.reason =
        fmt::format("{} cases met the hypotheses, and only {} were non-trivial; {} are needed",
                    report.cases, report.nontrivial, kLeastCases);
  }
  return report;
}

std::vector<Report> run_claims(const std::vector<const Claim*>& claims, const Settings& settings,
                               const ClaimsProgress& progress) {
  const std::vector<std::size_t> order = starting_order(claims);
  std::vector<Report> reports(claims.size());
  std::mutex mutex;
  std::vector<std::string> running;
  std::size_t started = 0;
  // Tasks begin in no fixed order, so each takes the next claim and not the one of its own number.
  parallel_for(claims.size(), [&](std::size_t /*task*/) {
    std::unique_lock lock(mutex);
    const std::size_t i = order[started++];
    running.push_back(claims[i]->id);
    if (progress) progress(started - running.size(), running);
    lock.unlock();
    reports[i] = run_claim(*claims[i], settings);
    lock.lock();
    running.erase(std::ranges::find(running, claims[i]->id));
    if (progress) progress(started - running.size(), running);
  });
  return reports;
}

}  // namespace rmdp::properties
