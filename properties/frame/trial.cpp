#include "properties/frame/trial.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "rmdp/error.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::properties {
namespace {

template <class Value>
const Value& named_entry(const std::map<std::string, Value>& entries, const std::string& name,
                         const char* kind) {
  const auto found = entries.find(name);
  if (found == entries.end()) throw InputError(fmt::format("the case has no {} '{}'", kind, name));
  return found->second;
}

}  // namespace

Analysis& Trial::analysis() const {
  if (analysis_ == nullptr) throw InputError("the case has no model");
  return *analysis_;
}

const Policy& Trial::policy() const {
  if (!given_.policy) throw InputError("the case has no policy");
  return *given_.policy;
}

bool Trial::has(const std::string& name) const {
  if (given_.numbers.contains(name) || given_.vectors.contains(name)) return true;
  const auto refuse_slips = [&](const auto& entries) {
    for (const auto& entry : entries) {
      if (!nearest_word(entry.first, {name}).empty())
        throw InputError(unknown_key(entry.first, {name}));
    }
  };
  refuse_slips(given_.numbers);
  refuse_slips(given_.vectors);
  return false;
}

const Rational& Trial::number(const std::string& name) const {
  return named_entry(given_.numbers, name, "number");
}

const Rational& Trial::discount() const {
  const Rational& given = number("discount");
  if (given > 0 && given < 1) return given;
  throw InputError(
      fmt::format("the discount {} is not strictly between 0 and 1", to_fraction(given)));
}

int Trial::whole(const std::string& name, int least, int most) const {
  const Rational& x = number(name);
  if (denominator(x) != 1 || x < least || x > most) {
    throw InputError(fmt::format("'{}' is not a whole number from {} to {}", name, least, most));
  }
  return numerator(x).convert_to<int>();
}

const std::vector<Rational>& Trial::vector(const std::string& name) const {
  return named_entry(given_.vectors, name, "vector");
}

const std::vector<Rational>& Trial::state_vector(const std::string& name) const {
  const std::vector<Rational>& v = vector(name);
  if (v.size() != model().states()) {
    throw InputError(fmt::format("the vector '{}' has {} entries, and the model {} states", name,
                                 v.size(), model().states()));
  }
  return v;
}

void Trial::assume(const std::string& hypothesis, Truth truth) {
  assumed_.emplace_back(hypothesis, truth);
}

void Trial::assume_paper_setting() {
  assume("full support", model().support() == Support::full || analysis().radius() == 0);
  assume("rewards in [0, 1]", analysis().has_unit_rewards());
}

void Trial::assume_unichain() { assume("Assumption 1 (unichain)", analysis().unichain()); }

bool keep_tightest(std::vector<Comparison>& parts, Comparison comparison) {
  const auto kept = std::find_if(parts.begin(), parts.end(), [&](const Comparison& other) {
    return other.part == comparison.part;
  });
  if (kept == parts.end()) {
    parts.push_back(std::move(comparison));
  } else if (is_tighter(comparison, *kept)) {
    *kept = std::move(comparison);
  } else {
    return false;
  }
  return true;
}

void Trial::keep(Comparison comparison) {
  if (by_witness_ && comparison.truth == Truth::no) comparison.truth = Truth::unknown;
  keep_tightest(parts_, std::move(comparison));
}

void Trial::by_witness(const std::function<void()>& body) {
  const bool outer = std::exchange(by_witness_, true);
  body();
  by_witness_ = outer;
}

void Trial::record(const std::string& part, const Interval& left, Relation relation,
                   const Interval& right, bool is_bound) {
  keep({part, left, relation, right, compare(left, relation, right), is_bound, where_});
}

void Trial::at_most(const std::string& part, const Interval& left, const Interval& right) {
  record(part, left, Relation::at_most, right, true);
}

void Trial::below(const std::string& part, const Interval& left, const Interval& right) {
  record(part, left, Relation::below, right, true);
}

void Trial::equal(const std::string& part, const Interval& left, const Interval& right) {
  record(part, left, Relation::equal, right, false);
}

void Trial::in_order(const std::string& part, const Interval& left, const Interval& right) {
  record(part, left, Relation::at_most, right, false);
}

void Trial::by_definition(const std::string& part, const Interval& left, const Interval& right) {
  const Truth truth = truth_of(compare(left, Relation::at_most, right) != Truth::no);
  keep({part, left, Relation::at_most, right, truth, false, where_});
}

void Trial::require(const std::string& part, Truth truth) {
  keep({part, 0, std::nullopt, 0, truth, false, where_});
}

void Trial::in_state(Index state, const std::function<void(Index)>& body) {
  const std::string outer = where_;
  at(fmt::format("{}{}state {}", outer, outer.empty() ? "" : ", ",
                 to_string(model().state_label(state))));
  body(state);
  at(outer);
}

void Trial::each_state(const std::function<void(Index)>& body) {
  for (Index s = 0; s < model().states(); ++s) in_state(s, body);
}

void Trial::each_extreme(const Intervals& v, const std::function<void(Index)>& body) {
  std::set<Index> states;
  for (const auto end : {&Interval::lower, &Interval::upper}) {
    states.insert(static_cast<Index>(std::ranges::min_element(v, {}, end) - v.begin()));
    states.insert(static_cast<Index>(std::ranges::max_element(v, {}, end) - v.begin()));
  }
  for (const Index s : states) in_state(s, body);
}

Outcome Trial::run(const Step& hypotheses, const Step& conclusion, Conclude conclude,
                   bool refuse_bad_input) && {
  Outcome outcome;
  std::string error;
  const auto attempt = [&](const Step& step) {
    try {
      if (step) step(*this);
      return Truth::yes;
    } catch (const std::exception& thrown) {
      if (refuse_bad_input && dynamic_cast<const InputError*>(&thrown) != nullptr) throw;
      if (!outcome.threw) error = thrown.what();
      outcome.threw = true;
      return Truth::unknown;
    }
  };

  outcome.hypotheses = attempt(hypotheses);
  for (const auto& [name, truth] : assumed_) {
    outcome.hypotheses = std::min(outcome.hypotheses, truth);
  }
  if (outcome.hypotheses == Truth::yes || conclude == Conclude::always) {
    outcome.conclusion = attempt(conclusion);
    if (parts_.empty()) outcome.conclusion = Truth::unknown;
    for (const Comparison& c : parts_) outcome.conclusion = std::min(outcome.conclusion, c.truth);
  }

  std::vector<std::string> causes;
  if (outcome.hypotheses != Truth::yes) {
    for (const auto& [name, truth] : assumed_) {
      if (truth == outcome.hypotheses) causes.push_back(name);
    }
    const bool fails = outcome.hypotheses == Truth::no;
    outcome.verdict = fails ? Verdict::not_applicable : Verdict::undecided;
    outcome.reason = causes.empty() ? error
                                    : fmt::format("needs {}{}", fmt::join(causes, " and "),
                                                  fails ? "" : ", which is undecided");
  } else if (outcome.conclusion == Truth::yes) {
    outcome.verdict = Verdict::holds;
  } else {
    outcome.verdict = outcome.conclusion == Truth::no ? Verdict::refuted : Verdict::undecided;
    outcome.reason = outcome.threw ? error : "the conclusion compared nothing";
    const auto worst = std::min_element(parts_.begin(), parts_.end(), is_tighter);
    if (worst != parts_.end() && worst->truth == outcome.conclusion) {
      outcome.reason = describe(*worst);
    }
  }
  outcome.parts = std::move(parts_);
  outcome.nontrivial = nontrivial_;
  return outcome;
}

}  // namespace rmdp::properties
