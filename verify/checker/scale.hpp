// The scale of a Bellman step. It affects speed alone: the rule is right for any positive scale.
#pragma once

#include <cstddef>
#include <initializer_list>

#include "result.hpp"

namespace verify {

/// A positive integer by which to multiply the lists. Each is empty, or has an entry for each
/// state.
mpz_class common_scale(std::initializer_list<List> lists, std::size_t states);

}  // namespace verify
