#include "rmdp/ambiguity/closure.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "rmdp/support/tick.hpp"

namespace rmdp {
namespace {

/// Whether dropping all but the `size` heaviest targets passes the allowance.
template <class Weight>
bool lightest_exceed(std::vector<Weight> weights, const Weight& allowance, Index size) {
  if (weights.size() <= size) return false;
  std::nth_element(weights.begin(), weights.begin() + size, weights.end(), std::greater<>());
  return std::accumulate(weights.begin() + size, weights.end(), Weight(0)) > allowance;
}

}  // namespace

void ClosureRules::add(Index owner, std::span<const Index> targets,
                       std::span<const std::int64_t> weights, std::int64_t allowance) {
  owner_.push_back(owner);
  allowance_.push_back(allowance);
  target_.insert(target_.end(), targets.begin(), targets.end());
  weight_.insert(weight_.end(), weights.begin(), weights.end());
  first_entry_.push_back(static_cast<Index>(target_.size()));
  first_rule_.resize(std::size_t{owner} + 2);
  first_rule_.back() = static_cast<Index>(owner_.size());
}

void ClosureRules::add(Index owner, std::span<const Index> targets,
                       const std::vector<Rational>& weights, const Rational& allowance) {
  Integer scale = 1;
  for (const Rational& weight : weights) scale = lcm(scale, denominator(weight));
  Wide whole{{}, numerator(allowance) * scale / denominator(allowance)};
  whole.weights.reserve(weights.size());
  Integer total = whole.allowance;
  for (const Rational& weight : weights) {
    total += whole.weights.emplace_back(numerator(weight) * (scale / denominator(weight)));
  }
  std::vector<std::int64_t> narrow(weights.size());
  if (total >= (std::int64_t{1} << 62)) {
    wide_.emplace(static_cast<Index>(owner_.size()), std::move(whole));
    add(owner, targets, narrow, 0);
    return;
  }
  for (std::size_t i = 0; i < narrow.size(); ++i) {
    narrow[i] = whole.weights[i].convert_to<std::int64_t>();
  }
  add(owner, targets, narrow, whole.allowance.convert_to<std::int64_t>());
}

void ClosureRules::add_all_of(Index owner, std::span<const Index> targets) {
  add(owner, targets, std::vector<std::int64_t>(targets.size(), 1), 0);
}

void ClosureRules::add_one_of(Index owner, std::span<const Index> targets) {
  add(owner, targets, std::vector<std::int64_t>(targets.size(), 1), std::ssize(targets) - 1);
}

void ClosureRules::finish() {
  first_mention_.assign(std::size_t{nodes()} + 1, 0);
  for (const Index target : target_) ++first_mention_[target + 1];
  std::partial_sum(first_mention_.begin(), first_mention_.end(), first_mention_.begin());
  std::vector<Index> free = first_mention_;
  mentions_.resize(target_.size());
  for (Index rule = 0; rule < owner_.size(); ++rule) {
    for (Index e = first_entry_[rule]; e < first_entry_[rule + 1]; ++e) {
      mentions_[free[target_[e]]++] = {rule, e};
    }
  }
}

bool ClosureRules::needs_more_than(Index size) const {
  for (Index rule = 0; rule < owner_.size(); ++rule) {
    const auto wide = wide_.find(rule);
    const bool large =
        wide != wide_.end()
            ? lightest_exceed(wide->second.weights, wide->second.allowance, size)
            : lightest_exceed<std::int64_t>(
                  {weight_.begin() + first_entry_[rule], weight_.begin() + first_entry_[rule + 1]},
                  allowance_[rule], size);
    if (!large) return false;
  }
  return true;
}

Core::Core(const ClosureRules& rules)
    : rules_(rules),
      inside_(rules.nodes(), true),
      slack_(rules.allowance_),
      lives_(rules.nodes(), 1) {
  for (const auto& [rule, wide] : rules.wide_) wide_slack_.emplace(rule, wide.allowance);
  if (rules.need_ == ClosureRules::Need::every_rule) return;
  for (Index node = 0; node < rules.nodes(); ++node) {
    lives_[node] = rules.first_rule_[node + 1] - rules.first_rule_[node];
  }
}

std::vector<Index> Core::members() const {
  std::vector<Index> nodes;
  for (Index node = 0; node < inside_.size(); ++node) {
    if (inside_[node]) nodes.push_back(node);
  }
  return nodes;
}

bool Core::adjust(const ClosureRules::Mention& mention, int sign) {
  ++work_;
  std::int64_t& slack = slack_[mention.rule];
  const bool was_broken = slack < 0;
  if (const std::int64_t weight = rules_.weight_[mention.entry]; weight != 0) {
    slack += sign * weight;
  } else {
    constexpr std::uint64_t kWideCost = 16;
    work_ += kWideCost;
    const Index position = mention.entry - rules_.first_entry_[mention.rule];
    Integer& exact = wide_slack_.at(mention.rule);
    exact += sign * rules_.wide_.at(mention.rule).weights[position];
    slack = exact < 0 ? -1 : 0;
  }
  return was_broken != (slack < 0);
}

bool Core::remove(Index node, const NodeSet* keep) {
  bool kept = true;
  const auto drop = [&](Index dropped) {
    if (!inside_[dropped]) return;
    inside_[dropped] = false;
    removed_.push_back(dropped);
    kept = kept && (keep == nullptr || !(*keep)[dropped]);
  };
  ++work_;
  drop(node);
  while (kept && propagated_ < removed_.size()) {
    const Index gone = removed_[propagated_++];
    tick(1 + rules_.first_mention_[gone + 1] - rules_.first_mention_[gone]);
    for (Index m = rules_.first_mention_[gone]; m < rules_.first_mention_[gone + 1]; ++m) {
      if (!adjust(rules_.mentions_[m], -1)) continue;
      const Index owner = rules_.owner_[rules_.mentions_[m].rule];
      if (--lives_[owner] == 0) drop(owner);
    }
  }
  return kept;
}

void Core::undo(std::size_t mark) {
  while (propagated_ > mark) {
    const Index back = removed_[--propagated_];
    for (Index m = rules_.first_mention_[back]; m < rules_.first_mention_[back + 1]; ++m) {
      if (adjust(rules_.mentions_[m], 1)) ++lives_[rules_.owner_[rules_.mentions_[m].rule]];
    }
  }
  for (; removed_.size() > mark; removed_.pop_back()) inside_[removed_.back()] = true;
}

Index Core::wanted_by(Index node, const NodeSet& part) {
  // The heaviest open target of the unbroken rule with the fewest open targets.
  Index wanted = node;
  Index fewest = ~Index{0};
  for (Index rule = rules_.first_rule_[node]; rule < rules_.first_rule_[node + 1]; ++rule) {
    if (slack_[rule] < 0) continue;
    const Index begin = rules_.first_entry_[rule];
    const Index end = rules_.first_entry_[rule + 1];
    work_ += end - begin;
    const auto is_open = [&](Index e) {
      return inside_[rules_.target_[e]] && !part[rules_.target_[e]];
    };
    Index open = 0;
    Index heaviest = begin;
    std::int64_t missing = 0;
    for (Index e = begin; e < end; ++e) {
      if (!is_open(e)) continue;
      if (open++ == 0 || rules_.weight_[e] > rules_.weight_[heaviest]) heaviest = e;
      missing += rules_.weight_[e];
    }
    bool met = missing <= slack_[rule];
    if (const auto wide = rules_.wide_.find(rule); wide != rules_.wide_.end()) {
      Integer left = wide_slack_.at(rule);
      for (Index e = begin; e < end; ++e) {
        if (is_open(e)) left -= wide->second.weights[e - begin];
      }
      met = left >= 0;
    }
    if (met) return node;
    if (open < fewest) {
      fewest = open;
      wanted = rules_.target_[heaviest];
    }
  }
  return wanted;
}

}  // namespace rmdp
