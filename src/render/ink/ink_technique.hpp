#pragma once

#include "render/technique.hpp"

namespace dewpoint {

/// Pen-and-ink drawings of iso-surfaces, after van Pelt and others (2008).
std::unique_ptr<Technique> makeInkTechnique();

} // namespace dewpoint
