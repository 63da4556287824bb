#include "report/lower_bound_report.hpp"

#include <fmt/format.h>

#include <array>

#include "report/layout/columns.hpp"
#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/numbers/decimal.hpp"

namespace rmdp::report {
namespace lower_bound_report {
namespace {

using properties::Comparison;
using properties::Interval;
using properties::Outcome;
using properties::Verdict;
using properties::lower_bound::case_name;
using properties::lower_bound::Chain;
using properties::lower_bound::PairReport;
using properties::lower_bound::paper_bounds;
using properties::lower_bound::Threshold;
using Rows = std::vector<std::vector<std::string>>;

std::string link_verdict(const Comparison& link) {
  constexpr std::array kVerdicts = {Verdict::refuted, Verdict::undecided, Verdict::holds};
  return name_of(kVerdicts.at(static_cast<std::size_t>(link.truth)));
}

std::string links_text(const Outcome& links) {
  Rows rows;
  for (const Comparison& link : links.parts) {
    const bool is_plain = !link.relation && link.truth == properties::Truth::yes;
    rows.push_back({link_verdict(link), is_plain ? link.part : describe(link)});
  }
  if (links.threw) rows.push_back({name_of(Verdict::undecided), "the rest: " + links.reason});
  return columns(rows, "", "  ");
}

/// Every digit while they can be read.
std::string count_text(const Integer& count) {
  return count < power_of_ten(30) ? count.str() : "about " + to_short(Rational(count));
}

std::string threshold_text(const Threshold& threshold) {
  const std::string least = count_text(threshold.least);
  const std::string most = count_text(threshold.most);
  return least == most ? least : fmt::format("{} to {}", least, most);
}

std::string samples_text(const Chain& chain) {
  Rows rows = {{"pair", "paper's N", "least error there", "first N with error < 1/4", "ratio"}};
  for (const PairReport& pair : chain.pairs) {
    const Rational paper = paper_bounds(pair.which, chain.targets).samples;
    rows.push_back({case_name(pair.which), count_text(pair.paper_samples),
                    to_short(pair.error_there.lower(), 6, Rounding::down),
                    threshold_text(pair.threshold), to_short(pair.threshold.least / paper, 3)});
  }
  return "Samples of each row\n" + columns(rows, "lrrrr", "  ");
}

std::string cover_text(const Chain& chain) {
  using namespace properties::lower_bound;
  const auto part = [](const char* name, int divisor, const Rational& rate) {
    return fmt::format("  Part ({}), with C = 1/{}, is for N ≤ {}.\n", name, divisor,
                       count_text(round_to_integer(rate / divisor, Rounding::down)));
  };
  return "The theorem\n" + part("a", kDivisorOfPartA, rate_of_part_a(chain.targets)) +
         (part_b_applies(chain.targets) ? part("b", kDivisorOfPartB, rate_of_part_b(chain.targets))
                                        : "  Part (b) does not apply: it needs ε ≤ σH0/100.\n") +
         links_text(chain.cover);
}

std::string conclusion_text(const Chain& chain) {
  std::string text = fmt::format("Verdict: {}\n", name_of(chain.verdict));
  if (!chain.hard_samples) return text;
  return text +
         fmt::format(
             "  With up to {} samples of each row ({} in all), every learner\n"
             "  loses more than ε with probability at least 1/4 on one of these instances.\n",
             count_text(*chain.hard_samples),
             count_text(*chain.hard_samples * chain.states * chain.actions));
}

JsonObject enclosure_json(const Interval& x) {
  constexpr unsigned kDigits = 20;
  if (x.is_point()) return {{"lower", to_fraction(x.lower())}, {"upper", to_fraction(x.upper())}};
  return {{"lower", to_short(x.lower(), kDigits, Rounding::down)},
          {"upper", to_short(x.upper(), kDigits, Rounding::up)}};
}

JsonText links_json(const Outcome& links) {
  constexpr std::array kRelations = {"<=", "<", "="};
  std::vector<JsonObject> all;
  for (const Comparison& link : links.parts) {
    JsonObject json = {{"link", link.part}, {"verdict", link_verdict(link)}};
    if (link.relation) {
      json.set("left", enclosure_json(link.left));
      json.set("relation", kRelations.at(static_cast<std::size_t>(*link.relation)));
      json.set("right", enclosure_json(link.right));
      if (!link.where.empty()) json.set("where", link.where);
    }
    all.push_back(std::move(json));
  }
  if (links.threw) {
    all.push_back(
        {{"link", "the rest"}, {"verdict", name_of(Verdict::undecided)}, {"reason", links.reason}});
  }
  return all;
}

JsonObject pair_json(const PairReport& pair) {
  return {{"case", case_name(pair.which)},
          {"verdict", name_of(pair.links.verdict)},
          {"coins", JsonObject{{"high", to_fraction(pair.coins.high)},
                               {"low", to_fraction(pair.coins.low)}}},
          {"kl", enclosure_json(pair.divergence)},
          {"paper_n", pair.paper_samples.str()},
          {"error_at_paper_n", enclosure_json(pair.error_there)},
          {"first_n_below_quarter",
           JsonObject{{"lower", pair.threshold.least.str()}, {"upper", pair.threshold.most.str()}}},
          {"links", links_json(pair.links)}};
}

}  // namespace
}  // namespace lower_bound_report

std::string lower_bound_text(const properties::lower_bound::Chain& chain) {
  using namespace lower_bound_report;
  const auto& [h0, h_sigma, sigma, epsilon] = chain.targets;
  std::string text =
      fmt::format("Theorem 1 at H0 = {}, Hσ = {}, σ = {}, ε = {}, with {} states and {} actions\n",
                  exact_text(h0), exact_text(h_sigma), exact_text(sigma), exact_text(epsilon),
                  chain.states, chain.actions);
  if (chain.solved_states != chain.states || chain.solved_actions != chain.actions) {
    text += fmt::format("Solved with {} states and {} actions; the others are copies of these.\n",
                        chain.solved_states, chain.solved_actions);
  }
  for (const PairReport& pair : chain.pairs) {
    text += fmt::format("\nThe {} pair: two coins, of chance {} and {} more\n{}",
                        case_name(pair.which), to_short(pair.coins.low),
                        to_short(pair.coins.high - pair.coins.low), links_text(pair.links));
  }
  return fmt::format("{}\n{}\n{}\n{}", text, cover_text(chain), samples_text(chain),
                     conclusion_text(chain));
}

std::string lower_bound_json(const properties::lower_bound::Chain& chain) {
  using namespace lower_bound_report;
  const auto& x = chain.targets;
  JsonObject json = {
      {"format", "rmdp-lower-bound/1"},
      {"verdict", name_of(chain.verdict)},
      {"H0", to_fraction(x.h0)},
      {"H_sigma", to_fraction(x.h_sigma)},
      {"sigma", to_fraction(x.sigma)},
      {"epsilon", to_fraction(x.epsilon)},
      {"states", chain.states},
      {"actions", chain.actions},
      {"part_b_applies", properties::lower_bound::part_b_applies(x)},
      {"theorem_n",
       round_to_integer(properties::lower_bound::theorem_samples(x), Rounding::down).str()},
      {"hard_n", chain.hard_samples ? chain.hard_samples->str() : JsonText()},
      {"links", links_json(chain.cover)}};
  json.set("pairs", JsonText::list_of(chain.pairs, pair_json));
  return json.document();
}

}  // namespace rmdp::report
