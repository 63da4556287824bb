// A measured claim is a few studies. A study fits the claim's constants in each problem of some
// series, and a series moves one parameter of one family of models toward its hard end.
// docs/guide/claims.md has the method.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "properties/frame/claim.hpp"
#include "properties/measure/estimate.hpp"
#include "rmdp/random/stream.hpp"

namespace rmdp::properties::measure {

/// High or low tolerance (7σH0 ≤ ε or not), and whether H0 < Hσ.
enum class Quadrant { high_nominal, high_robust, low_nominal, low_robust };

/// One problem of a series: a model, and those of the other quantities that its study reads.
struct Scenario {
  /// Its worse actions may be tuned to lie within the noise of this many draws.
  std::function<Model(double)> model;
  double horizon = 0;  ///< 1/(1 − γ).
  double epsilon = 0;
  /// N. If it is 0, N is `surplus` times the least that the hypotheses allow.
  double samples = 0;
  double surplus = 1;
  double tolerance = 0;  ///< ε_opt.
  /// Whether the anchor is (1, 0), or else the nominal optimal gain and bias.
  bool trivial_anchor = false;
  /// Where the problem is meant to lie, which is checked against its exact spans.
  std::optional<Quadrant> quadrant = std::nullopt;
  /// If above 1, the model is a crowd (crowd.hpp) whose first action stands for this many.
  double copies = 1;
};

struct Series {
  std::string family;
  std::string parameter;
  /// Toward the hard end. The slope is that over the last three, which span a factor of 100 or
  /// more.
  std::vector<double> values;
  std::function<Scenario(double)> scenario;
};

using SeriesList = std::vector<Series>;

/// The constant of one part of a claim, in one problem.
struct Reading {
  std::string part;
  Estimate constant;
  /// Empty if the twin leaves this part alone.
  std::optional<Estimate> twin;
  /// The least constant that worked as often as the claim says it does.
  double least = 0;
  /// The constant that each run needed, or 0 if it left this part out. Empty for a sample size.
  std::vector<double> by_run = {};
};

struct Measurement {
  std::vector<Reading> readings;
  /// The runs that met the hypotheses.
  std::size_t cases = 0;
  Case given = {};
  /// For a sample size, the runs at sizes that gave both failures and successes.
  std::size_t close_runs = 0;
};

/// What one problem is measured with.
struct Run {
  RandomStream stream;
  Settings settings;
};

struct Study {
  std::function<SeriesList()> series_list;
  std::function<Measurement(const Scenario&, Run&)> measure;
};

/// Collects, for each run, the least constant with which all its inequalities hold.
class Tally {
 public:
  /// Whether the claim speaks of all but a share δ of the runs, or of every run.
  enum class Holds { mostly, always };

  /// left ≤ C × unit, and in the twin left ≤ C × twin_unit. A part may come many times in a run.
  void at_most(std::string_view part, double left, double unit,
               std::optional<double> twin_unit = std::nullopt);

  /// Calls `body` for each run. One in which it states nothing did not meet the hypotheses.
  static Measurement fit(std::size_t runs, Holds holds, const std::function<void(Tally&)>& body);

 private:
  struct Part {
    std::string name;
    /// The number of the run that gave each constant.
    std::vector<std::size_t> runs = {};
    std::vector<double> constants = {};
    std::vector<double> twins = {};
  };

  std::vector<Part> parts_;
  std::size_t run_ = 0;
  bool stated_ = false;
};

/// An N ≥ multiple × logarithm(N), within a fraction of a percent of the least.
double least_samples(double multiple, const std::function<double(double)>& logarithm);

/// The sample size N = C × rate × logarithm(N) that a claim asks for, and the one that its twin
/// does.
struct SampleSize {
  double rate = 0;
  double twin_rate = 0;
  std::function<double(double)> logarithm;
  double least = 1;
};

/// The least C from which on `fails` has probability at most δ.
Measurement fit_sample_size(const SampleSize& size, const std::function<bool(std::uint64_t)>& fails,
                            const Settings& settings);

}  // namespace rmdp::properties::measure
