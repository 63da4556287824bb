// Nature's reply in one KL or χ² ball: the worst row, and its value with a proved error.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "rmdp/ambiguity/rounding.hpp"

namespace rmdp {

/// It keeps its memory from row to row.
template <class T>
class CurvedBall {
 public:
  CurvedBall();
  CurvedBall(const CurvedBall&) = delete;
  CurvedBall& operator=(const CurvedBall&) = delete;
  ~CurvedBall();

  /// The ball about these positive probabilities.
  void open(SetKind kind, std::span<const T> centre, const T& radius);

  /// Finds the row that makes the keys' mean least. True if it puts all its mass on the least key.
  /// The ball is then cut down to such rows, so that other keys can break the tie.
  bool press(std::span<const T> keys);

  /// That least mean. In floating point, it is proved only for the first press, and its error
  /// leaves out the last rounding of the value. In rationals it is exact where press() was true.
  [[nodiscard]] const Enclosed<T>& value() const { return value_; }
  /// Sets `masses` to that row. In rationals it lies in the ball exactly.
  void row(std::vector<T>& masses) const;
  /// At least 1: by how much more than usual rounding moves that row's value, beside the span of
  /// the keys that it uses. It is large where nearly all of the radius goes to removing the others.
  [[nodiscard]] T strain() const;

 private:
  struct Work;

  std::unique_ptr<Work> work_;
  Enclosed<T> value_;
};

/// In rationals it is decided exactly whether nature can gather the mass. The rest is done in MPFR,
/// with more bits than the keys or the thread's precision have.
template <>
class CurvedBall<Rational> {
 public:
  void open(SetKind kind, std::span<const Rational> centre, const Rational& radius);
  bool press(std::span<const Rational> keys);
  [[nodiscard]] const Enclosed<Rational>& value() const { return value_; }
  void row(std::vector<Rational>& masses) const;

 private:
  /// Among the entries that are left. False if the value is so near the least key as to need more
  /// bits.
  bool search(std::span<const Rational> keys, const std::vector<Index>& left, const Rational& least,
              long bits);

  SetKind kind_ = SetKind::kl;
  std::vector<Rational> centre_;
  Rational radius_;
  std::vector<Rational> weight_;  ///< In proportion to the last row found, at first the centre.
  bool gathered_ = true;          ///< Whether that is the centre, on some of its entries.
  long bits_ = 0;
  Enclosed<Rational> value_;
};

/// exp(−t) and exp(−t) − 1, for t from 0 to 700, each within 8 roundings.
std::pair<double, double> proved_decay(double t);

}  // namespace rmdp
