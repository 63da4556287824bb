// The two forms of what rmdp lower-bound finds. Enclosures are rounded outward.
#pragma once

#include <string>

#include "properties/lower_bound/chain.hpp"

namespace rmdp::report {

std::string lower_bound_text(const properties::lower_bound::Chain& chain);

/// An rmdp-lower-bound/1 document, with a final line end.
std::string lower_bound_json(const properties::lower_bound::Chain& chain);

}  // namespace rmdp::report
