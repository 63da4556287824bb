#include "rmdp/linear/triangle.hpp"

#include <numeric>

namespace rmdp {

// Within a band of rows, each entry has a turn: after its row's earlier entries, and after all
// those of the row that it reads. The entries are sorted by their turns.
Triangle::Triangle(const SparseRows<double>& rows, bool upper) : entries_(rows.column.size()) {
  constexpr Index kBand = 4096;
  const Index size = rows.size();
  const auto row_at = [&](Index i) { return upper ? size - 1 - i : i; };
  std::vector<Index> ready(kBand);
  std::vector<Index> turns;
  std::vector<Index> place;
  for (Index begin = 0, done = 0; begin < size; begin += kBand) {
    const Index end = std::min(size, begin + kBand);
    turns.clear();
    for (Index i = begin; i < end; ++i) {
      Index turn = 0;
      for (Index e = rows.first[row_at(i)]; e < rows.first[row_at(i) + 1]; ++e) {
        const Index read = row_at(rows.column[e]);
        if (read >= begin) turn = std::max(turn, ready[read - begin]);
        turns.push_back(turn++);
      }
      ready[i - begin] = turn;
    }
    place.assign(turns.size() + 1, 0);
    for (const Index turn : turns) ++place[turn + 1];
    std::partial_sum(place.begin(), place.end(), place.begin());
    auto turn = turns.begin();
    for (Index i = begin; i < end; ++i) {
      for (Index e = rows.first[row_at(i)]; e < rows.first[row_at(i) + 1]; ++e)
        entries_[done + place[*turn++]++] = {row_at(i), rows.column[e], rows.value[e]};
    }
    done += static_cast<Index>(turns.size());
  }
}

}  // namespace rmdp
