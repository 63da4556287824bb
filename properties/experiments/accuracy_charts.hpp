// The accuracy of our double solvers beside that of the textbook methods, against exact solves.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace rmdp::experiments {

/// What every method of a chart is asked for, as an absolute error or as its stopping threshold.
inline constexpr double kChartEpsilon = 1e-6;
inline constexpr long kChartSweeps = 200'000;

struct AccuracyChart {
  struct Sample {
    double x = 0;
    double error = 0;  ///< Of our solver.
    double bound = 0;
    bool within_bound = false;  ///< Compared exactly.
    /// For each textbook method; none where it had not stopped after kChartSweeps.
    std::vector<std::optional<double>> textbook = {};
  };

  std::string id;
  std::string title;
  std::string x_name;
  std::vector<std::string> methods;
  std::vector<Sample> samples = {};
};

std::vector<AccuracyChart> accuracy_charts();

}  // namespace rmdp::experiments
