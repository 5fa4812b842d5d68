#include "io/formats/gsd_file.hpp"

#include "io/bytes/binary.hpp"
#include "io/limits.hpp"
#include "io/text/words.hpp"

namespace dewpoint::io {

namespace {

constexpr std::uint64_t gsdMagic = 0x65df65df65df65df;
constexpr std::size_t gsdNameBytes = 64;

/// By type: unsigned and then signed integers of four sizes, float, double, character.
constexpr std::size_t gsdTypeBytes[] = {0, 1, 2, 4, 8, 1, 2, 4, 8, 4, 8, 1};
constexpr std::uint8_t gsdFloatType = 9;
constexpr std::uint8_t gsdDoubleType = 10;

std::string_view upToZero(std::string_view text) {
    return text.substr(0, text.find('\0'));
}

template <typename Stored, typename Value>
std::vector<Value> convertAll(std::string_view bytes) {
    std::vector<Value> values(bytes.size() / sizeof(Stored));
    for (std::size_t index = 0; index < values.size(); ++index) {
        const auto stored = load<Stored>(&bytes[index * sizeof(Stored)], std::endian::little);
        // NOLINTNEXTLINE(bugprone-signed-char-misuse): GSD has signed bytes that are numbers.
        values[index] = static_cast<Value>(stored);
    }
    return values;
}

} // namespace

std::uint64_t GsdChunk::end() const {
    return offset + rows * columns * gsdTypeBytes[type];
}

bool GsdFile::hasMagic(std::string_view head) {
    return head.size() >= 8 && load<std::uint64_t>(head.data(), std::endian::little) == gsdMagic;
}

GsdFile::GsdFile(SourcePointer source, const std::stop_token& stop) : source_(std::move(source)) {
    BinaryReader header(*source_, 0, std::endian::little, stop);
    if (!hasMagic(header.take(8)))
        atByte(0).fail("expected the mark with which a GSD file starts");
    std::array<std::uint64_t, 4> places{};
    for (std::uint64_t& value : places)
        value = header.next<std::uint64_t>();
    const auto [indexOffset, indexEntries, namesOffset, namesEntries] = places;
    header.skip(4);
    const Place versionPlace = header.place();
    const std::uint32_t version = header.next<std::uint32_t>() >> 16;
    if (version > 2)
        versionPlace.fail(fmt::format("GSD version {} is newer than versions 1 and 2", version));
    header.skip(gsdNameBytes);
    schema_ = upToZero(header.take(gsdNameBytes));
    constexpr std::uint64_t indexEntryBytes = 32;
    if (namesEntries > limits::lineBytes / gsdNameBytes ||
        indexEntries > limits::frameBytes / indexEntryBytes ||
        std::max(indexOffset, namesOffset) > INT64_MAX)
        atByte(8).fail("the place or size of the index or the list of names is impossible");
    if (!source_->reaches(indexOffset + indexEntries * indexEntryBytes, stop))
        atByte(indexOffset).cutShort("the file ends before the end of its index");
    readNames(namesOffset, namesEntries, version == 2, stop);
    readIndex(indexOffset, indexEntries, stop);
}

void GsdFile::readNames(std::uint64_t offset, std::uint64_t entries, bool packed,
                        const std::stop_token& stop) {
    const Bytes block = source_->readExactly(offset, entries * gsdNameBytes, stop);
    for (std::string_view rest = block.view;
         !rest.empty() && rest.front() != '\0' && names_.size() <= UINT16_MAX;) {
        names_.emplace_back(upToZero(packed ? rest : rest.substr(0, gsdNameBytes)));
        rest.remove_prefix(std::min(rest.size(), packed ? names_.back().size() + 1 : gsdNameBytes));
    }
}

void GsdFile::readIndex(std::uint64_t offset, std::uint64_t entries, const std::stop_token& stop) {
    BinaryReader index(*source_, offset, std::endian::little, stop);
    while (chunks_.size() < entries) {
        const Place place = index.place();
        const GsdChunk chunk{index.next<std::uint64_t>(), index.next<std::uint64_t>(),
                             index.next<std::uint64_t>(), index.next<std::uint32_t>(),
                             index.next<std::uint16_t>(), index.next<std::uint8_t>()};
        index.skip(1);
        if (chunk.offset == 0)
            return;
        if (chunk.type == 0 || chunk.type >= std::size(gsdTypeBytes) ||
            chunk.name >= names_.size() || chunk.offset > INT64_MAX || chunk.columns == 0 ||
            chunk.rows > limits::frameBytes / chunk.columns || chunk.frame >= entries ||
            chunk.frame + 1 < frames())
            place.fail("this entry of the index is damaged");
        chunks_.push_back(chunk);
    }
}

std::span<const GsdChunk> GsdFile::chunksOf(std::uint64_t frame) const {
    const auto firstFrom = [&](std::uint64_t number) {
        return std::partition_point(chunks_.begin(), chunks_.end(),
                                    [&](const GsdChunk& chunk) { return chunk.frame < number; });
    };
    return {firstFrom(frame), firstFrom(frame + 1)};
}

const GsdChunk* GsdFile::find(std::uint64_t frame, std::string_view name) const {
    for (const GsdChunk& chunk : chunksOf(frame))
        if (nameOf(chunk) == name)
            return &chunk;
    return nullptr;
}

bool GsdFile::holdsIntegers(const GsdChunk& chunk) {
    return chunk.type != gsdFloatType && chunk.type != gsdDoubleType;
}

template <typename Value>
std::vector<Value> GsdFile::values(const GsdChunk& chunk, const std::stop_token& stop) const {
    if (std::is_integral_v<Value> && !holdsIntegers(chunk))
        atByte(chunk.offset).fail(fmt::format("{} should hold integers", excerpt(nameOf(chunk))));
    constexpr std::vector<Value> (*converters[])(std::string_view) = {
        convertAll<std::uint8_t, Value>,  convertAll<std::uint16_t, Value>,
        convertAll<std::uint32_t, Value>, convertAll<std::uint64_t, Value>,
        convertAll<std::int8_t, Value>,   convertAll<std::int16_t, Value>,
        convertAll<std::int32_t, Value>,  convertAll<std::int64_t, Value>,
        convertAll<float, Value>,         convertAll<double, Value>,
        convertAll<std::uint8_t, Value>};
    return converters[chunk.type - 1](
        source_->readExactly(chunk.offset, chunk.end() - chunk.offset, stop).view);
}

template std::vector<float> GsdFile::values(const GsdChunk&, const std::stop_token&) const;
template std::vector<std::int64_t> GsdFile::values(const GsdChunk&, const std::stop_token&) const;

std::vector<std::string> GsdFile::texts(const GsdChunk& chunk, const std::stop_token& stop) const {
    const Bytes bytes = source_->readExactly(chunk.offset, chunk.rows * chunk.columns, stop);
    std::vector<std::string> rows(chunk.rows);
    for (std::size_t row = 0; row < rows.size(); ++row)
        rows[row] = upToZero(bytes.view.substr(row * chunk.columns, chunk.columns));
    return rows;
}

} // namespace dewpoint::io
