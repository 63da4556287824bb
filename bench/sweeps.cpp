// One sweep of the tuned kernel, against a plain one and a textbook one that sorts each row. All
// see the same late iterates of value iteration, so the order of values has settled.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <limits>
#include <stdexcept>

#include "bench/suites.hpp"
#include "rmdp/bellman/kernel.hpp"
#include "rmdp/support/parallel.hpp"

namespace rmdp::bench::sweeps {
namespace {

constexpr double kDiscount = 0.99;
constexpr int kSettlingSweeps = 12;
const Rational kWidth(1, 100);

double plain_row(const Mdp<double>& mdp, Index row, const std::vector<double>& v) {
  double sum = 0;
  for (Index e = mdp.first_entry[row]; e < mdp.first_entry[row + 1]; ++e) {
    sum += mdp.probability[e] * v[mdp.target[e]];
  }
  return sum;
}

double sorted_row(const Mdp<double>& mdp, Index row, const std::vector<double>& v) {
  static std::vector<std::pair<double, double>> entries;
  entries.clear();
  for (Index e = mdp.first_entry[row]; e < mdp.first_entry[row + 1]; ++e) {
    entries.emplace_back(v[mdp.target[e]], mdp.probability[e]);
  }
  std::sort(entries.begin(), entries.end(),
            [](const auto& a, const auto& b) { return a.first > b.first; });
  double left = mdp.sets.radius[row];
  double sum = left * entries.back().first;
  for (const auto& [value, probability] : entries) {
    const double taken = std::min(left, probability);
    left -= taken;
    sum += (probability - taken) * value;
  }
  return sum;
}

template <auto kRow>
void sweep_rows(const Mdp<double>& mdp, const std::vector<double>& v, std::vector<double>& image) {
  for (Index s = 0; s < mdp.states(); ++s) {
    double best = std::numeric_limits<double>::lowest();
    for (Index row = mdp.first_row[s]; row < mdp.first_row[s + 1]; ++row) {
      best = std::max(best, mdp.reward[row] + kDiscount * kRow(mdp, row, v));
    }
    image[s] = best;
  }
}

struct Settled {
  explicit Settled(const Model& model)
      : mdp(lower<double>(model)),
        kernel(model, {}),
        intervals(model.with_radius(0).widened(kWidth), {}) {
    later.resize(model.states());
    for (int i = 0; i < kSettlingSweeps; ++i) {
      std::swap(earlier, later);
      kernel.sweep(earlier, kDiscount, later);
    }
    std::vector<double> image(model.states());
    intervals.sweep(earlier, kDiscount, image);
    sweep_rows<sorted_row>(mdp, earlier, image);
    if (sup_norm(difference(image, later)) > 1e-9) {
      throw std::logic_error("the kernel and the textbook sweep disagree");
    }
  }

  Mdp<double> mdp;
  Kernel kernel;
  Kernel intervals;
  std::vector<double> earlier;
  std::vector<double> later;
};

template <class Sweep>
void add_sweep(Index states, Index successors, const char* kind, Sweep sweep,
               unsigned threads = 1) {
  add(fmt::format("sweep/{}x{}/{}", states, successors, kind), Runs::many,
      [=](benchmark::State& state) {
        static std::optional<std::pair<Index, Settled>> kept;
        if (!kept || kept->first != states) kept.emplace(states, random_model(states, successors));
        Settled& settled = kept->second;
        std::vector<double> image(states);
        set_thread_count(threads);
        for (auto _ : state) {
          sweep(settled, image);
          benchmark::DoNotOptimize(image.data());
          std::swap(settled.earlier, settled.later);
        }
        set_thread_count(1);
      });
}

}  // namespace
}  // namespace rmdp::bench::sweeps

void rmdp::bench::add_sweeps() {
  using namespace sweeps;
  const auto tuned = [](Settled& s, auto& image) { s.kernel.sweep(s.later, kDiscount, image); };
  for (const auto& [states, successors] :
       {std::pair<Index, Index>{100'000, 8}, {10'000, 64}, {1000, 1000}}) {
    add_sweep(states, successors, "plain",
              [](Settled& s, auto& image) { sweep_rows<plain_row>(s.mdp, s.later, image); });
    add_sweep(states, successors, "textbook",
              [](Settled& s, auto& image) { sweep_rows<sorted_row>(s.mdp, s.later, image); });
    add_sweep(states, successors, "kernel", tuned);
    add_sweep(states, successors, "intervals",
              [](Settled& s, auto& image) { s.intervals.sweep(s.later, kDiscount, image); });
    if (successors == 8) add_sweep(states, successors, "two-threads", tuned, 2);
  }
}
