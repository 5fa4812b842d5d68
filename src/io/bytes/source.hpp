#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>

namespace dewpoint {
class SystemFile;
}

namespace dewpoint::io {

/// Bytes, and what keeps them in memory.
struct Bytes {
    std::string_view view;
    std::shared_ptr<const void> owner;
};

/// Random access to the content of a file, which may still grow. Safe to use from several threads.
class Source {
public:
    virtual ~Source() = default;

    /// Up to `most` bytes, as many as are cheap to get. Empty only at the end.
    virtual Bytes readSome(std::uint64_t offset, std::size_t most,
                           const std::stop_token& stop) const = 0;
    /// Known only where no decoding is needed to find it.
    virtual std::optional<std::uint64_t> size() const = 0;
    /// How much of the file lies before an offset that has just been read, from 0 to 1.
    virtual double fractionAt(std::uint64_t offset) const;
    /// Whether the end has been reached in the middle of a compressed stream.
    virtual bool endsAbruptly() const { return false; }

    /// Short only at the end. Memory grows with the bytes found, never with the number asked for.
    Bytes read(std::uint64_t offset, std::size_t count, const std::stop_token& stop = {}) const;
    /// Throws CutShort if the bytes are not all there.
    Bytes readExactly(std::uint64_t offset, std::size_t count,
                      const std::stop_token& stop = {}) const;
    /// Everything, up to limits::wholeFileBytes.
    Bytes readAll(const std::stop_token& stop) const;
    /// Whether there are at least that many bytes.
    bool reaches(std::uint64_t end, const std::stop_token& stop = {}) const;
};

using SourcePointer = std::shared_ptr<const Source>;

SourcePointer fileSource(std::unique_ptr<SystemFile> file);
SourcePointer memorySource(std::string content);

} // namespace dewpoint::io
