// The work of factoring modulo a prime depends only on where the entries are, so any residues
// serve to try it. And the doubles give a floor for the bound that decides who is put on trial.
#include "rmdp/linear/exact/forecast.hpp"

#include <algorithm>
#include <cmath>

#include "rmdp/linear/exact/modular_lu.hpp"
#include "rmdp/support/components.hpp"

namespace rmdp::exact_system {
namespace {

/// A block whose values differ by less than this share may be worth 0, and then needs no factors.
constexpr double kLevelShare = 1e-6;

class Likeness {
 public:
  explicit Likeness(const SparseRows<double>& moves)
      : moves_(moves), blocks_(strong_components(moves.first, moves.column)) {}

  [[nodiscard]] const Components& blocks() const { return blocks_; }

  /// A row's least entry is at least 1 once the row is whole, which gives the diagonal a length.
  [[nodiscard]] double bytes(std::span<const Index> members) const {
    double determinant_bits = 0;
    for (const Index i : members) {
      double leaving = 0;
      double least_inside = 1;
      for (Index e = moves_.first[i]; e < moves_.first[i + 1]; ++e) {
        if (moves_.column[e] != i) leaving += moves_.value[e];
        if (is_inner(i, e)) least_inside = std::min(least_inside, nonzero(moves_.value[e]));
      }
      if (leaving > least_inside) determinant_bits += std::log2(leaving / least_inside);
    }
    return static_cast<double>(members.size()) * 2 * determinant_bits / 8;
  }

  /// With −1 for each move, and a diagonal that outweighs them.
  [[nodiscard]] ResidueRows pattern(std::span<const Index> members, Word prime) const {
    std::vector<Index> position(moves_.size());
    for (Index k = 0; k < members.size(); ++k) position[members[k]] = k;
    ResidueRows rows(members.size());
    std::vector<std::size_t> last_row(members.size(), members.size());
    for (Index k = 0; k < members.size(); ++k) {
      for (Index e = moves_.first[members[k]]; e < moves_.first[members[k] + 1]; ++e) {
        const Index column = position[moves_.column[e]];
        if (!is_inner(members[k], e) || last_row[column] == k) continue;
        last_row[column] = k;
        rows[k].push_back({column, prime - 1});
      }
      rows[k].push_back({k, rows[k].size() + 1});
    }
    return rows;
  }

 private:
  [[nodiscard]] bool is_inner(Index row, Index entry) const {
    const Index column = moves_.column[entry];
    return column != row && blocks_.of[column] == blocks_.of[row];
  }

  const SparseRows<double>& moves_;
  Components blocks_;
};

}  // namespace

void refuse_if_hopeless(const SparseRows<double>& moves, const std::vector<double>& values) {
  const Likeness likeness(moves);
  const double level = kLevelShare * sup_norm(values);
  for (Index block = 0; block < likeness.blocks().count(); ++block) {
    const std::span<const Index> members = likeness.blocks().members_of(block);
    const double bytes = likeness.bytes(members);
    const auto differs = [&](Index i) { return abs(values[i] - values[members[0]]) > level; };
    if (bytes <= ExactBudget::limits().bytes || std::ranges::none_of(members, differs)) continue;
    Allowance allowance(moves.size());
    allowance.open_trial(static_cast<Index>(members.size()), bytes, 0);
    const Word prime = next_prime();
    ModularLu::factor(likeness.pattern(members, prime), prime, 0, allowance);
  }
}

}  // namespace rmdp::exact_system
