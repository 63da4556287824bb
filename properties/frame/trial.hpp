// What a claim's hypotheses and conclusion are written against: one case, the analysis of its
// model, and a record of what was assumed and compared. Nothing is true here by default: a
// conclusion that compares nothing, or that throws, is unknown.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "properties/frame/analysis.hpp"
#include "properties/frame/case.hpp"
#include "properties/frame/outcome.hpp"

namespace rmdp::properties {

class Trial {
 public:
  /// `analysis` is that of the case's model, or null if it has none.
  Trial(const Case& given, Analysis* analysis) : given_(given), analysis_(analysis) {}

  // The case. Each throws InputError if it lacks what is asked for.
  [[nodiscard]] const Case& given() const { return given_; }
  [[nodiscard]] Analysis& analysis() const;
  [[nodiscard]] const Model& model() const { return analysis().model(); }
  [[nodiscard]] const Policy& policy() const;
  /// Whether it has an optional number or vector. Throws InputError if that looks misspelt.
  [[nodiscard]] bool has(const std::string& name) const;
  [[nodiscard]] const Rational& number(const std::string& name) const;
  /// The number "discount", strictly between 0 and 1 as the paper has it.
  [[nodiscard]] const Rational& discount() const;
  [[nodiscard]] int whole(const std::string& name, int least, int most) const;
  [[nodiscard]] const std::vector<Rational>& vector(const std::string& name) const;
  /// A vector with one entry for each state of the model.
  [[nodiscard]] const std::vector<Rational>& state_vector(const std::string& name) const;

  // Hypotheses. Each is named by what it demands.
  void assume(const std::string& hypothesis, Truth truth);
  void assume(const std::string& hypothesis, bool fact) { assume(hypothesis, truth_of(fact)); }
  /// Full support and rewards in [0, 1].
  void assume_paper_setting();
  /// Assumption 1.
  void assume_unichain();

  // Conclusions. A part may be compared many times; the tightest is kept.
  void at_most(const std::string& part, const Interval& left, const Interval& right);
  void below(const std::string& part, const Interval& left, const Interval& right);
  void equal(const std::string& part, const Interval& left, const Interval& right);
  /// at_most where there is no constant to be loose, so that it says nothing about sharpness.
  void in_order(const std::string& part, const Interval& left, const Interval& right);
  /// in_order for what holds by definition, perhaps with equality. It is false only if the sides
  /// prove it so, which would be a fault of their solver.
  void by_definition(const std::string& part, const Interval& left, const Interval& right);
  /// A part that is no comparison.
  void require(const std::string& part, Truth truth);
  void require(const std::string& part, bool fact) { require(part, truth_of(fact)); }

  /// Counts the case as non-trivial if `fact` is true in any call. Claim::nontrivial says what it
  /// is.
  void nontrivial_if(bool fact) { nontrivial_ = nontrivial_ || fact; }

  /// For "there exists": the body tries one witness. Another might serve where it falls short, so
  /// a part that is false for it stays open.
  void by_witness(const std::function<void()>& body);

  /// Says where the comparisons that follow are made.
  void at(std::string where) { where_ = std::move(where); }
  /// Calls body(s) for each state of the model, with that state as the place.
  void each_state(const std::function<void(Index)>& body);
  /// The same, but only where an end of v is least or greatest. That is as good for a body that
  /// compares v[s] or its size with a fixed interval.
  void each_extreme(const Intervals& v, const std::function<void(Index)>& body);

  using Step = std::function<void(Trial&)>;
  enum class Conclude { if_applicable, always };

  /// Runs both steps, and catches what they throw. An InputError passes if `refuse_bad_input`.
  Outcome run(const Step& hypotheses, const Step& conclusion, Conclude conclude,
              bool refuse_bad_input = false) &&;

 private:
  void record(const std::string& part, const Interval& left, Relation relation,
              const Interval& right, bool is_bound);
  void keep(Comparison comparison);
  void in_state(Index state, const std::function<void(Index)>& body);

  const Case& given_;
  Analysis* analysis_;
  std::vector<std::pair<std::string, Truth>> assumed_;
  std::vector<Comparison> parts_;
  std::string where_;
  bool by_witness_ = false;
  bool nontrivial_ = false;
};

/// Keeps the comparison if it is of a new part or tighter than the one there, and says if it did.
bool keep_tightest(std::vector<Comparison>& parts, Comparison comparison);

}  // namespace rmdp::properties
