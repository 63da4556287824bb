// A claim of the form "for every case that meets these hypotheses, this conclusion", tried on
// generated cases. It holds only if every case that met the hypotheses was decided.
// This is the one header that such a claim's file needs; paper/discounted_span.cpp is an example.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "properties/frame/claim.hpp"
#include "properties/frame/search.hpp"
#include "properties/frame/trial.hpp"

namespace rmdp::properties {

struct Property {
  Generator generator;
  /// May be empty. Where one fails, the conclusion is still run on a user's model.
  Trial::Step hypotheses = {};
  Trial::Step conclusion;
  /// The false twin replaces one of these, or both.
  Trial::Step twin_hypotheses = {};
  Trial::Step twin_conclusion = {};
  /// The conclusions of further twins, under the claim's hypotheses. Each must be refuted.
  std::vector<Trial::Step> further_twins = {};
  /// At effort 1. Up to ten times as many are generated, to find those that meet the hypotheses and
  /// enough that are non-trivial.
  std::size_t cases = 200;
  /// For a statement about one model: the cases to try on a user's model and ε, each without its
  /// `model`. Returning none leaves the claim out of the report.
  std::function<std::vector<Case>(Analysis&, const std::optional<Rational>&)> instance_cases = {};
};

/// instance_cases for a statement that needs nothing beside the model.
std::vector<Case> model_alone(Analysis& analysis, const std::optional<Rational>& epsilon);

/// `id` names the stream of cases.
Report run_property(const Property& property, const std::string& id, const Settings& settings);

/// Throws InputError if the case lacks something that the property needs.
Report replay_property(const Property& property, const Case& given);

/// Registers the claim, with the property as each of its runners that is still empty.
bool register_claim(Claim claim, const Property& property);

}  // namespace rmdp::properties
