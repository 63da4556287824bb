#include "properties/experiments/setting.hpp"

#include <mutex>

#include "rmdp/error.hpp"
#include "rmdp/structure.hpp"
#include "rmdp/support/parallel.hpp"

namespace rmdp::experiments {

Setting::Setting(Rational varied, const Model& instance, const Rational& epsilon)
    : parameter(std::move(varied)),
      model(instance),
      unichain(test_unichain(instance).verdict),
      judge(std::make_shared<Judge>(instance)) {
  const auto solved = [](const Model& which, std::vector<Index>& policy) {
    const Result result = solve_exact(which);
    const OptimalSpan span = optimal_span(which, result);
    if (!span.least()) throw LimitError("the span of an experiment's instance is not settled");
    policy = result.policy.actions();
    return span.lower;
  };
  spans = {solved(model.with_radius(0), nominal_policy), solved(model, robust_policy),
           model.largest_radius(), epsilon};
}

void run_pieces(std::size_t count, const Options& options,
                const std::function<void(std::size_t)>& piece) {
  std::mutex mutex;
  std::size_t done = 0;
  if (options.progress) options.progress(done, count);
  parallel_for(count, [&](std::size_t i) {
    piece(i);
    const std::lock_guard lock(mutex);
    if (options.progress) options.progress(++done, count);
  });
}

}  // namespace rmdp::experiments
