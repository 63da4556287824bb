// Models that brute force can referee. They are so by construction, with any policy too, so no draw
// is thrown away.
#pragma once

#include "properties/generators/models.hpp"

namespace rmdp::properties {

/// Of 3 to 7 states, and now and then fewer, whatever `kind` says of its size. Most have choices
/// both for the agent and for nature, and states that are slow to leave.
Model draw_tiny_model(Draw& draw, ModelKind kind);

/// In the paper's setting, and nasty a third of the time.
Model draw_tiny_paper_model(Draw& draw);

}  // namespace rmdp::properties
