// The user's own observations: a table of counts, and the batches that the algorithms take from it.
#pragma once

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "rmdp/learn.hpp"
#include "rmdp/learn/empirical.hpp"
#include "rmdp/random/stream.hpp"

namespace rmdp {

inline constexpr std::uint64_t kMostSamples = 1'000'000'000'000'000'000;

/// Ascending by row and then successor, without repeats. A state without actions has none.
using Counts = std::vector<Observation>;

enum class Unvisited { refused, allowed };

/// Reads a table state,action,next,count, in which repeated transitions add up, or a log with a
/// line for each step. A model whose rows omit their successors gains the successors that it lacks,
/// as states without actions. Throws InputError unless every other label is the model's, and every
/// pair has at most 10^18 samples.
Counts read_counts(const std::filesystem::path& path, Model& model,
                   std::vector<std::string>& notices, Unvisited unvisited = Unvisited::refused);

/// Those of a model that was read from observations.
Counts own_counts(const Model& model);

/// Notes uneven samples, and a transition that the model lacks. Messages open with `name`.
void review_counts(const std::string& name, const Model& model, const Counts& counts,
                   Unvisited unvisited, std::vector<std::string>& notices);

std::span<const Observation> observations_of(const Counts& counts, Index row);

/// Puts observations in order, and adds up the repeated ones.
Counts merged(Counts counts);

Counts pooled(Counts one, const Counts& other);

/// Each pair's samples in two halves, the second with the odd one. Every such division is equally
/// likely, so the halves are independent batches.
std::pair<Counts, Counts> halves(const Counts& counts, RandomStream& stream);

/// The fewest samples of any pair; 1 if there is no pair to sample.
std::uint64_t fewest_samples(const Counts& counts);

/// Every pair needs a sample.
Samples to_samples(const Model& model, Counts counts);

}  // namespace rmdp
