// The public header of the target rmdp_brute_force, for programs outside this project:
// verify::parse_model, verify::brute_force, verify::row_vertices, verify::evaluate_chain and
// verify::chain_bias.
#pragma once

#include "brute_force/brute_force.hpp"
