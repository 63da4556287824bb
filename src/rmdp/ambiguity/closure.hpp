// Sets that can be closed, apart from what closes them. Each node owns rules, and a set meets a
// rule if the weight of the rule's targets outside the set is at most the rule's allowance. A set
// is closed if it meets some rule (or every rule) of each of its nodes. A union of closed sets is
// closed, so every set has a largest closed subset, its core, which peeling finds in linear time.
// All weights are exact.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "rmdp/model.hpp"

namespace rmdp {

/// For each node, whether it belongs.
using NodeSet = std::vector<bool>;

/// Add rules by ascending owner, at least one for each node, and then call finish().
class ClosureRules {
 public:
  enum class Need { some_rule, every_rule };

  explicit ClosureRules(Need need) : need_(need) {}

  /// Weights are positive with a sum below 2^62, and allowances are not negative.
  void add(Index owner, std::span<const Index> targets, std::span<const std::int64_t> weights,
           std::int64_t allowance);
  void add(Index owner, std::span<const Index> targets, const std::vector<Rational>& weights,
           const Rational& allowance);
  void add_all_of(Index owner, std::span<const Index> targets);
  void add_one_of(Index owner, std::span<const Index> targets);
  void finish();

  [[nodiscard]] Index nodes() const { return static_cast<Index>(first_rule_.size() - 1); }
  [[nodiscard]] std::size_t entries() const { return target_.size(); }
  /// Whether every closed set has more than `size` nodes, as far as single rules show.
  [[nodiscard]] bool needs_more_than(Index size) const;

 private:
  friend class Core;

  /// A rule whose whole weights pass 2^62. Its entries in weight_ and allowance_ are 0.
  struct Wide {
    std::vector<Integer> weights;
    Integer allowance;
  };
  struct Mention {
    Index rule;
    Index entry;
  };

  Need need_;
  std::vector<Index> first_rule_ = {0};
  std::vector<Index> owner_;
  std::vector<std::int64_t> allowance_;
  std::vector<Index> first_entry_ = {0};
  std::vector<Index> target_;
  std::vector<std::int64_t> weight_;
  std::map<Index, Wide> wide_;
  std::vector<Index> first_mention_;
  std::vector<Mention> mentions_;
};

/// The core of a shrinking set, which starts as all nodes. Removals can be taken back.
class Core {
 public:
  /// The rules must outlive it.
  explicit Core(const ClosureRules& rules);

  [[nodiscard]] bool contains(Index node) const { return inside_[node]; }
  [[nodiscard]] bool empty() const { return removed_.size() == inside_.size(); }
  [[nodiscard]] std::vector<Index> members() const;

  /// Removes the node and all that then cannot stay. It stops and returns false once a node of
  /// `keep` has to go; undo() must then be the next call.
  bool remove(Index node, const NodeSet* keep = nullptr);
  [[nodiscard]] std::size_t mark() const { return removed_.size(); }
  void undo(std::size_t mark);

  /// For a node of `part`, a subset of the core: a node of the core that would bring `part` nearer
  /// to meeting one of its rules, or the node itself if `part` meets one.
  Index wanted_by(Index node, const NodeSet& part);

  /// The entries visited so far: a measure of time that is the same on every machine.
  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  /// Adds sign × the entry's weight to the rule's slack. Tells whether that changed its sign.
  bool adjust(const ClosureRules::Mention& mention, int sign);

  const ClosureRules& rules_;
  NodeSet inside_;
  std::vector<std::int64_t> slack_;  ///< For a wide rule, only its sign: 0 or −1.
  std::map<Index, Integer> wide_slack_;
  std::vector<std::int64_t> lives_;  ///< A node must go when it has lost this many more rules.
  std::vector<Index> removed_;
  std::size_t propagated_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace rmdp
