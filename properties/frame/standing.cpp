#include "properties/frame/standing.hpp"

#include <array>

#include "properties/frame/statements.hpp"

namespace rmdp::properties {

std::string name_of(Standing standing) {
  constexpr std::array kNames = {"proved", "tested", "undecided", "refuted", "conflict"};
  return kNames.at(static_cast<std::size_t>(standing));
}

Standing standing_of(const Claim& claim) {
  return find_statement(claim.id) ? Standing::proved : Standing::tested;
}

Standing standing_of(const Claim& claim, Verdict verdict) {
  if (standing_of(claim) == Standing::proved) {
    const bool against = verdict == Verdict::refuted || verdict == Verdict::grows;
    return against ? Standing::conflict : Standing::proved;
  }
  if (verdict == Verdict::holds || verdict == Verdict::consistent) return Standing::tested;
  return verdict == Verdict::refuted ? Standing::refuted : Standing::undecided;
}

}  // namespace rmdp::properties
