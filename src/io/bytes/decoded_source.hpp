#pragma once

#include "io/bytes/decoder.hpp"
#include "io/bytes/source.hpp"

namespace dewpoint::io {

/// Random access to what a decoder makes of the input, with about `memoryBytes` of it in memory.
/// Going back resumes from a saved decoder or, where a decoder cannot be saved, reads a spill file.
SourcePointer decodedSource(SourcePointer input, DecoderFactory makeDecoder,
                            std::size_t memoryBytes);

/// Undoes whatever compression and text encoding the content shows.
SourcePointer plainContent(SourcePointer source, std::size_t memoryBytes);

} // namespace dewpoint::io
