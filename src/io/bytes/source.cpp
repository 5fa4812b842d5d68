#include "io/bytes/source.hpp"

#include "io/failure.hpp"
#include "io/limits.hpp"
#include "system/file.hpp"

#include <algorithm>

namespace dewpoint::io {

namespace {

class FileSource final : public Source {
public:
    explicit FileSource(std::unique_ptr<SystemFile> file) : file_(std::move(file)) {}

    Bytes readSome(std::uint64_t offset, std::size_t most,
                   const std::stop_token& stop) const override {
        throwIfStopped(stop);
        const std::uint64_t total = file_->size();
        if (offset >= total)
            return {};
        const std::size_t count = std::min<std::uint64_t>(most, total - offset);
        // Below this size, copying is cheaper than setting up and tearing down a mapping.
        constexpr std::size_t worthMapping = 1 << 20;
        if (count >= worthMapping)
            if (const auto mapped = file_->map(offset, count))
                return {{mapped.get(), count}, mapped};
        const std::shared_ptr<char[]> buffer = std::make_unique_for_overwrite<char[]>(count);
        return {{buffer.get(), file_->read(offset, {buffer.get(), count})}, buffer};
    }

    std::optional<std::uint64_t> size() const override { return file_->size(); }

private:
    std::unique_ptr<SystemFile> file_;
};

class MemorySource final : public Source {
public:
    explicit MemorySource(std::string content)
        : content_(std::make_shared<std::string>(std::move(content))) {}

    Bytes readSome(std::uint64_t offset, std::size_t most, const std::stop_token&) const override {
        if (offset >= content_->size())
            return {};
        return {std::string_view(*content_).substr(offset, most), content_};
    }

    std::optional<std::uint64_t> size() const override { return content_->size(); }

private:
    std::shared_ptr<const std::string> content_;
};

} // namespace

double Source::fractionAt(std::uint64_t offset) const {
    const std::uint64_t total = size().value_or(0);
    return offset >= total ? 1.0 : static_cast<double>(offset) / static_cast<double>(total);
}

Bytes Source::read(std::uint64_t offset, std::size_t count, const std::stop_token& stop) const {
    Bytes piece = readSome(offset, count, stop);
    if (piece.view.size() == count || size())
        return piece;
    const auto joined = std::make_shared<std::string>();
    constexpr std::size_t modestBytes = 32 << 20;
    joined->reserve(std::min(count, modestBytes));
    while (!piece.view.empty()) {
        joined->append(piece.view);
        if (joined->size() == count)
            break;
        piece = readSome(offset + joined->size(), count - joined->size(), stop);
    }
    return {*joined, joined};
}

Bytes Source::readExactly(std::uint64_t offset, std::size_t count,
                          const std::stop_token& stop) const {
    Bytes bytes = read(offset, count, stop);
    if (bytes.view.size() < count)
        atByte(offset).cutShort(fmt::format(
            "the file ends after {} of the {} bytes that should follow", bytes.view.size(), count));
    return bytes;
}

Bytes Source::readAll(const std::stop_token& stop) const {
    if (reaches(limits::wholeFileBytes + 1, stop))
        throw Error(fmt::format("its content is larger than the limit of {} GiB for this format",
                                limits::wholeFileBytes >> 30));
    return read(0, limits::wholeFileBytes, stop);
}

bool Source::reaches(std::uint64_t end, const std::stop_token& stop) const {
    if (const auto total = size())
        return end <= *total;
    return end == 0 || !readSome(end - 1, 1, stop).view.empty();
}

SourcePointer fileSource(std::unique_ptr<SystemFile> file) {
    return std::make_shared<FileSource>(std::move(file));
}

SourcePointer memorySource(std::string content) {
    return std::make_shared<MemorySource>(std::move(content));
}

} // namespace dewpoint::io
