#include "io/netcdf/layout.hpp"

#include "io/bytes/binary.hpp"
#include "io/limits.hpp"

#include <vector>

namespace dewpoint::io {

namespace {

std::uint64_t paddedToFour(std::uint64_t bytes) {
    return (bytes + 3) / 4 * 4;
}

class ClassicHeader {
public:
    ClassicHeader(const Source& source, const std::stop_token& stop)
        : source_(source), stop_(stop), numbers_(source, 3, std::endian::big, stop),
          version_(numbers_.next<std::uint8_t>()) {}

    RecordLayout check() {
        // The number of records may be all ones while a file is being streamed.
        numbers_.skip(version_ == 5 ? 8 : 4);
        for (std::uint64_t left = listLength(); left > 0; --left) {
            skipName();
            dimensions_.push_back(count(limits::frameBytes, "the length of a dimension"));
        }
        skipAttributes();
        std::size_t recordVariables = 0;
        std::uint64_t unpadded = 0;
        RecordLayout records{UINT64_MAX, 0};
        for (std::uint64_t left = listLength(); left > 0; --left) {
            const Variable variable = readVariable();
            if (variable.inRecords) {
                records = {std::min(records.begin, variable.begin),
                           records.bytes + paddedToFour(variable.bytes)};
                unpadded = variable.bytes;
                ++recordVariables;
            } else if (!source_.reaches(variable.begin + variable.bytes, stop_)) {
                atByte(variable.begin).cutShort("the file ends inside a variable");
            }
        }
        if (records.bytes > limits::frameBytes)
            numbers_.place().fail(fmt::format("a frame of {} bytes is too large", records.bytes));
        if (recordVariables == 1)
            records.bytes = unpadded;
        return recordVariables > 0 ? records : RecordLayout{};
    }

private:
    struct Variable {
        bool inRecords = false;
        std::uint64_t bytes = 1;
        std::uint64_t begin = 0;
    };

    std::uint64_t count(std::uint64_t most, std::string_view what) {
        const Place place = numbers_.place();
        const std::uint64_t value =
            version_ == 5 ? numbers_.next<std::uint64_t>() : numbers_.next<std::uint32_t>();
        if (value > most)
            place.fail(fmt::format("{} is impossible as {}", value, what));
        return value;
    }

    std::uint64_t listLength() {
        numbers_.skip(4);
        return count(2 * limits::columns, "the length of a list");
    }

    void skipName() {
        constexpr std::uint64_t longestName = 256;
        numbers_.take(paddedToFour(count(longestName, "the length of a name")));
    }

    std::uint64_t typeBytes() {
        constexpr std::uint64_t bytes[] = {0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
        const Place place = numbers_.place();
        const auto type = numbers_.next<std::uint32_t>();
        if (type == 0 || type >= (version_ == 5 ? std::size(bytes) : 7))
            place.fail(fmt::format("there is no NetCDF type {}", type));
        return bytes[type];
    }

    void skipAttributes() {
        for (std::uint64_t left = listLength(); left > 0; --left) {
            skipName();
            const std::uint64_t each = typeBytes();
            numbers_.take(
                paddedToFour(each * count(limits::lineBytes, "the length of an attribute")));
        }
    }

    Variable readVariable() {
        const Place place = numbers_.place();
        skipName();
        Variable variable;
        constexpr std::uint64_t highestRank = 32;
        for (std::uint64_t left = count(highestRank, "a variable's rank"); left > 0; --left) {
            const std::uint64_t dimension = count(UINT32_MAX, "the number of a dimension");
            if (dimension >= dimensions_.size() ||
                dimensions_[dimension] > limits::frameBytes / variable.bytes)
                place.fail("the shape of this variable is impossible");
            // The dimension that counts the records has length 0.
            variable.inRecords = variable.inRecords || dimensions_[dimension] == 0;
            variable.bytes *= std::max<std::uint64_t>(dimensions_[dimension], 1);
        }
        skipAttributes();
        variable.bytes *= typeBytes();
        count(UINT64_MAX, "a variable's size");
        variable.begin =
            version_ == 1 ? numbers_.next<std::uint32_t>() : numbers_.next<std::uint64_t>();
        if (variable.begin > INT64_MAX / 2)
            place.fail("the offset of this variable is impossible");
        return variable;
    }

    const Source& source_;
    std::stop_token stop_;
    BinaryReader numbers_;
    int version_;
    std::vector<std::uint64_t> dimensions_;
};

} // namespace

bool isClassicNetcdf(std::string_view head) {
    return head.starts_with("CDF\x01") || head.starts_with("CDF\x02") ||
           head.starts_with("CDF\x05");
}

RecordLayout checkClassicNetcdf(const Source& source, const std::stop_token& stop) {
    return ClassicHeader(source, stop).check();
}

void requireWholeHdf5(const Source& source, const std::stop_token& stop) {
    const auto byteAt = [&](std::uint64_t offset) {
        return BinaryReader(source, offset, std::endian::little, stop).next<std::uint8_t>();
    };
    const int version = byteAt(8);
    if (byteAt(version < 2 ? 13 : 9) != sizeof(std::uint64_t)) // The size of an address.
        return;
    const std::uint64_t place = version < 2 ? 40 + 4 * version : 28;
    const auto end = BinaryReader(source, place, std::endian::little, stop).next<std::uint64_t>();
    if (!source.reaches(end, stop))
        atByte(place).fail(fmt::format(
            "the file is cut short of its {} bytes, and NetCDF-4 cannot be read in part", end));
}

} // namespace dewpoint::io
