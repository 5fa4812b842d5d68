#pragma once

#include <memory>
#include <span>
#include <string_view>

namespace dewpoint::io {

/// Turns one stream of bytes into another, a piece at a time.
class Decoder {
public:
    virtual ~Decoder() = default;

    /// Drops what it has used from the front of both. Throws Error for damaged input.
    virtual void decode(std::string_view& input, std::span<char>& output) = 0;
    /// Whether the input may end here.
    virtual bool complete() const = 0;
    /// A decoder that goes on from the same state; null where the state cannot be copied.
    virtual std::unique_ptr<Decoder> clone() const { return nullptr; }
};

using DecoderFactory = std::unique_ptr<Decoder> (*)();

/// For gzip, bzip2, xz or zstd data that starts with these bytes; null for anything else.
DecoderFactory decompressorFor(std::string_view head);

/// To UTF-8 with line feeds, for text in UTF-16 or with carriage returns alone; else null.
DecoderFactory transcoderFor(std::string_view head);

} // namespace dewpoint::io
