// Each family writes its rows in order, straight into the model's arrays, with probabilities in
// thousandths.
#include "instances/structured.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "instances/blueprint.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/random/stream.hpp"
#include "rmdp/support/limits.hpp"

namespace rmdp::instances {
namespace structured {
namespace {

constexpr int kSure = 1000;

struct Move {
  Index next = 0;
  int thousandths = 0;
};

Packed whole(std::int64_t x) { return Packed::decimal(x, 0); }

class Rows {
 public:
  Rows(const std::string& family, Index size, const Integer& states) {
    require(family, {{"size >= 2", size >= 2},
                     {fmt::format("states <= {}", limits::kStates), states <= limits::kStates}});
    data_.support = Support::nominal;
  }

  /// The state's next action. Moves to one successor add up.
  void add(Packed reward, std::vector<Move> moves) {
    const auto action = static_cast<Index>(data_.action.size()) - data_.first_row.back();
    if (action == data_.action_labels.size())
      data_.action_labels.emplace_back(std::int64_t{action});
    data_.action.push_back(action);
    data_.reward.push_back(reward);
    data_.radius.emplace_back();
    std::ranges::sort(moves, {}, &Move::next);
    for (std::size_t i = 0; i < moves.size(); ++i) {
      if (i + 1 < moves.size() && moves[i + 1].next == moves[i].next) {
        moves[i + 1].thousandths += moves[i].thousandths;
      } else if (moves[i].thousandths > 0) {
        data_.target.push_back(moves[i].next);
        data_.weight.push_back(Packed::decimal(moves[i].thousandths, 3));
      }
    }
    data_.first_entry.push_back(static_cast<Index>(data_.target.size()));
  }

  void end_state() { data_.first_row.push_back(static_cast<Index>(data_.action.size())); }

  Model build() && { return ModelData::to_model(std::move(data_)); }

 private:
  ModelData data_;
};

/// An action for each way, which goes there or else to either side of it. Walls hold the walker.
void add_walk(Rows& rows, Index side, Index cell, int straight) {
  const Index x = cell / side;
  const Index y = cell % side;
  const std::array<Index, 4> beside = {y + 1 < side ? cell + 1 : cell,
                                       x + 1 < side ? cell + side : cell, y > 0 ? cell - 1 : cell,
                                       x > 0 ? cell - side : cell};
  const int slip = (kSure - straight) / 2;
  for (std::size_t way = 0; way < beside.size(); ++way) {
    rows.add(
        {},
        {{beside[way], straight}, {beside[(way + 1) % 4], slip}, {beside[(way + 3) % 4], slip}});
  }
}

}  // namespace
}  // namespace structured

Model grid(Index side) {
  using namespace structured;
  Rows rows("grid", side, Integer(side) * side);
  for (Index s = 0; s + 1 < side * side; ++s, rows.end_state()) add_walk(rows, side, s, 800);
  for (int action = 0; action < 4; ++action) rows.add(whole(1), {{0, kSure}});
  rows.end_state();
  return std::move(rows).build();
}

Model lake(Index side) {
  using namespace structured;
  Rows rows("lake", side, Integer(side) * side);
  RandomStream holes(1, 0);
  for (Index s = 0; s < side * side; ++s, rows.end_state()) {
    const bool goal = s + 1 == side * side;
    if (goal || (s > 0 && holes.below(20) == 0)) {
      rows.add(whole(goal ? 1 : 0), {{s, kSure}});
    } else {
      add_walk(rows, side, s, 334);
    }
  }
  return std::move(rows).build();
}

Model queue(Index states) {
  using namespace structured;
  Rows rows("queue", states, states);
  constexpr std::int64_t kUnit = 1'000'000'000;
  for (Index s = 0; s < states; ++s, rows.end_state()) {
    const std::int64_t waiting = (kUnit * s + states) / (std::int64_t{2} * states);
    for (const int fast : {0, 1}) {
      const int served = 300 + 10 * fast;
      rows.add(
          Packed::decimal(kUnit - fast * kUnit / 4 - waiting, 9),
          {{std::min(s + 1, states - 1), 300}, {s > 0 ? s - 1 : 0, served}, {s, 700 - served}});
    }
  }
  return std::move(rows).build();
}

Model tandem(Index lengths) {
  using namespace structured;
  const Index n = lengths;
  Rows rows("tandem", n, Integer(n) * n * n);
  for (Index s = 0; s < n * n * n; ++s, rows.end_state()) {
    const Index first = s / (n * n);
    const Index second = s / n % n;
    const Index third = s % n;
    for (int helped = 1; helped <= 3; ++helped) {
      std::vector<Move> moves = {{first + 1 < n ? s + n * n : s, 240},
                                 {first > 0 && second + 1 < n ? s - n * n + n : s, 220},
                                 {second > 0 && third + 1 < n ? s - n + 1 : s, 220},
                                 {third > 0 ? s - 1 : s, 220},
                                 {s, 20}};
      moves[helped].thousandths = 300;
      rows.add(whole(-std::int64_t{first + 2 * second + 3 * third}), std::move(moves));
    }
  }
  return std::move(rows).build();
}

Model forest(Index ages) {
  using namespace structured;
  Rows rows("forest", ages, ages);
  for (Index s = 0; s < ages; ++s, rows.end_state()) {
    const bool oldest = s + 1 == ages;
    rows.add(whole(oldest ? 4 : 0), {{0, 100}, {oldest ? s : s + 1, 900}});
    rows.add(whole(oldest ? 2 : std::min<Index>(s, 1)), {{0, kSure}});
  }
  return std::move(rows).build();
}

Model seasons(Index stocks) {
  using namespace structured;
  constexpr Index kWeeks = 52;
  constexpr std::array kDemand = {100, 200, 300, 200, 100, 100};
  Rows rows("seasons", stocks, Integer(stocks) * kWeeks);
  RandomStream prices(2, 0);
  for (Index week = 0; week < kWeeks; ++week) {
    const auto price = static_cast<std::int64_t>(3 + prices.below(7));
    for (Index stock = 0; stock < stocks; ++stock, rows.end_state()) {
      for (Index order = 0; order < 4; ++order) {
        const Index held = std::min(stocks - 1, stock + 2 * order);
        std::vector<Move> moves(kDemand.size());
        for (Index sold = 0; sold < moves.size(); ++sold) {
          moves[sold] = {(week + 1) % kWeeks * stocks + held - std::min(held, sold), kDemand[sold]};
        }
        const std::int64_t profit = 4 * std::min<std::int64_t>(held, 3) - price * order;
        rows.add(Packed::decimal(1000 * profit - stock, 3), std::move(moves));
      }
    }
  }
  return std::move(rows).build();
}

Model ruin(Index states) {
  using namespace structured;
  constexpr std::array<Index, 3> kStakes = {1, 2, 5};
  Rows rows("ruin", states, states);
  for (Index s = 0; s < states; ++s, rows.end_state()) {
    const Index most = std::min(s, states - 1 - s);
    if (most == 0) rows.add(whole(s > 0 ? 1 : 0), {{s, kSure}});
    for (int a = 0; a < std::ssize(kStakes) && kStakes[a] <= most; ++a) {
      rows.add({}, {{s + kStakes[a], 499}, {s - kStakes[a], 499 + a}, {s, 2 - a}});
    }
  }
  return std::move(rows).build();
}

Model river(Index states) {
  using namespace structured;
  Rows rows("river", states, states);
  for (Index s = 0; s < states; ++s, rows.end_state()) {
    const Index down = s > 0 ? s - 1 : 0;
    rows.add(Packed::decimal(s == 0 ? 5 : 0, 3), {{down, kSure}});
    rows.add(whole(s + 1 == states ? 1 : 0),
             {{std::min(s + 1, states - 1), 350}, {s, 600}, {down, 50}});
  }
  return std::move(rows).build();
}

Model corridor(Index states) {
  using namespace structured;
  Rows rows("corridor", states, states);
  for (Index s = 0; s < states; ++s, rows.end_state()) {
    const std::int64_t billionths = 500'000'000LL * (states - s) / states;
    rows.add(s + 1 == states ? whole(1) : Packed::decimal(billionths, 9), {{s, kSure}});
    rows.add({}, {{std::min(s + 1, states - 1), kSure}});
  }
  return std::move(rows).build();
}

Model ring(Index states) {
  using namespace structured;
  Rows rows("ring", states, states);
  for (Index s = 0; s < states; ++s, rows.end_state())
    rows.add(whole(s % 2 == 0 ? 1 : -1), {{(s + 1) % states, kSure}});
  return std::move(rows).build();
}

std::vector<StructuredFamily> structured_families() {
  return {{"grid", grid},         {"lake", lake},       {"queue", queue}, {"tandem", tandem},
          {"forest", forest},     {"seasons", seasons}, {"ruin", ruin},   {"river", river},
          {"corridor", corridor}, {"ring", ring}};
}

}  // namespace rmdp::instances
