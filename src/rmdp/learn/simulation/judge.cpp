#include "rmdp/learn/simulation/judge.hpp"

#include "rmdp/numbers/scalar.hpp"
#include "rmdp/solve.hpp"

namespace rmdp {

Judge::Judge(Model model) : model_(std::move(model)), optimal_(solve_exact(model_).value) {}

const Judgement& Judge::operator()(const std::vector<Index>& policy) const {
  {
    const std::lock_guard lock(mutex_);
    if (const auto found = known_.find(policy); found != known_.end()) return found->second;
  }
  const std::vector<Rational> gain =
      solve_exact(model_, {.policy = Policy::deterministic(policy)}).value;
  Judgement judgement{least(gain), greatest(difference(optimal_, gain))};
  const std::lock_guard lock(mutex_);
  return known_.emplace(policy, std::move(judgement)).first->second;
}

}  // namespace rmdp
