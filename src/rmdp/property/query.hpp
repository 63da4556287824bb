// One property as it is written, before any model is known.
#pragma once

#include <optional>

#include "rmdp/property/expression.hpp"
#include "rmdp/solve.hpp"

namespace rmdp::property {

struct Query {
  enum class Asks {
    reach,    ///< P [F a], P [a U b]
    stay,     ///< P [G a]
    next,     ///< P [X a]
    share,    ///< S [a]
    arrive,   ///< R [F a]
    sum,      ///< R [C]
    average,  ///< R [S]
  };
  enum class Aim { min, max };

  Token head = {};  ///< The operator's word.
  Asks asks = Asks::reach;
  /// None; or one for both players; or the agent's and then nature's.
  std::vector<Aim> aims = {};
  Threshold::Relation relation = Threshold::Relation::at_least;
  std::optional<Expression> bound = std::nullopt;  ///< Empty for `=?`.
  std::optional<Token> reward_name = std::nullopt;
  std::optional<Expression> reward_number = std::nullopt;
  std::optional<Expression> steps = std::nullopt;
  std::optional<Expression> before = std::nullopt;  ///< The left side of U.
  std::optional<Expression> target = std::nullopt;

  [[nodiscard]] bool counts_rewards() const {
    return asks == Asks::arrive || asks == Asks::sum || asks == Asks::average;
  }
};

/// The tokens are those of one property, without its name. Throws InputError.
Query parse_query(std::span<const Token> tokens);

/// Whether a property can open with this word, in PRISM's spelling or in Storm's.
bool opens_query(const Token& token);

}  // namespace rmdp::property
