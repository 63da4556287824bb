// An answer's Q-values. They are held to the same tolerance as values, each by its own size.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rmdp/audit/submission.hpp"
#include "rmdp/audit/tolerance.hpp"

namespace rmdp::auditing {

/// What our own results say of a total that may or may not be infinite. It claims nothing.
inline constexpr Flaw kNotKnown = "not known";

/// In numeric order if they are all integers, and else as the model first has them.
std::vector<Label> distinct_actions(const Model& model);

/// The action of each column of a matrix; empty if the model's actions do not fit so many. Whole
/// numbers within the matrix stand for their own columns. Other actions take the columns in turn.
std::vector<std::string> column_labels(const Model& model, std::size_t columns);

/// Each state's list goes by the order of its actions, unless the lists are a matrix: by
/// `is_matrix`, or because they are padded to one length. A state without actions takes anything.
void submit_q(Submission& submission, const Model& model, const Problem& problem, QLists lists,
              bool is_matrix);

struct QFinding {
  using Pair = std::pair<Index, Index>;
  struct Culprit {
    Index action = 0;
    Rational claimed = 0;
    Rational truth = 0;
  };

  Measure error = {};
  Culprit culprit = {};
  /// The first pairs that are off by an infinity, that may be, and that refute the answer's bound.
  std::optional<Pair> endless = std::nullopt;
  std::optional<Pair> unknown = std::nullopt;
  std::optional<Pair> past_bound = std::nullopt;
};

QFinding judge_q(const Model& model, const Submission& submission, const Result& truth,
                 const Tolerance& tolerance);

/// Each state's best Q-value as its value, for a diagnosis. Empty with a given policy or an
/// infinity.
std::optional<Submission> values_from_q(const Model& model, const Problem& problem,
                                        const QLists& lists);

}  // namespace rmdp::auditing
