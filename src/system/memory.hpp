#pragma once

#include <cstddef>

namespace dewpoint {

/// Hints for memory that is about to be filled.
void preferLargePages(void* memory, std::size_t bytes);
void populatePages(void* memory, std::size_t bytes);

} // namespace dewpoint
