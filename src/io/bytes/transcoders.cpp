#include "io/bytes/decoder.hpp"
#include "io/text/words.hpp"

#include <algorithm>

namespace dewpoint::io {

namespace {

enum class Encoding { bytes, utf16Little, utf16Big };

/// Writes UTF-8 whose lines end in a line feed.
class Transcoder final : public Decoder {
public:
    explicit Transcoder(Encoding encoding) : encoding_(encoding) {}

    void decode(std::string_view& input, std::span<char>& output) override {
        while (pending_.size() < output.size() && !input.empty()) {
            takeByte(input.front());
            input.remove_prefix(1);
        }
        const std::size_t count = pending_.copy(output.data(), output.size());
        pending_.erase(0, count);
        output = output.subspan(count);
    }

    bool complete() const override { return firstByte_ < 0; }
    std::unique_ptr<Decoder> clone() const override { return std::make_unique<Transcoder>(*this); }

private:
    void takeByte(unsigned char byte) {
        if (encoding_ == Encoding::bytes) {
            takeUnit(byte);
        } else if (firstByte_ < 0) {
            firstByte_ = byte;
        } else {
            takeUnit(encoding_ == Encoding::utf16Big ? firstByte_ << 8 | byte
                                                     : byte << 8 | firstByte_);
            firstByte_ = -1;
        }
    }

    void takeUnit(char32_t unit) {
        const auto isHigh = [](char32_t value) { return (value & 0xfc00) == 0xd800; };
        const auto isLow = [](char32_t value) { return (value & 0xfc00) == 0xdc00; };
        if (unit == '\r' || unit == '\n') {
            if (unit == '\r' || lastUnit_ != '\r')
                pending_ += '\n';
        } else if (encoding_ == Encoding::bytes) {
            pending_ += static_cast<char>(unit);
        } else if (isLow(unit) && isHigh(lastUnit_)) {
            appendUtf8(pending_, 0x10000 + ((lastUnit_ & 0x3ff) << 10 | (unit & 0x3ff)));
        } else if (!isLow(unit) && !isHigh(unit)) {
            appendUtf8(pending_, unit);
        }
        lastUnit_ = unit;
    }

    Encoding encoding_;
    int firstByte_ = -1;
    char32_t lastUnit_ = 0;
    std::string pending_;
};

template <Encoding encoding>
std::unique_ptr<Decoder> makeTranscoder() {
    return std::make_unique<Transcoder>(encoding);
}

/// Whether the head starts with ASCII text that has a zero byte before or after each letter.
bool isUnmarkedUtf16(std::string_view head, std::size_t zeroAt) {
    constexpr std::size_t sampleBytes = 16;
    if (head.size() < sampleBytes)
        return false;
    for (std::size_t index = 0; index < sampleBytes; ++index)
        if ((head[index] == '\0') != (index % 2 == zeroAt))
            return false;
    return true;
}

} // namespace

DecoderFactory transcoderFor(std::string_view head) {
    if (head.starts_with("\xff\xfe") || isUnmarkedUtf16(head, 1))
        return makeTranscoder<Encoding::utf16Little>;
    if (head.starts_with("\xfe\xff") || isUnmarkedUtf16(head, 0))
        return makeTranscoder<Encoding::utf16Big>;
    const auto holds = [&](char letter) { return head.find(letter) != std::string_view::npos; };
    if (holds('\r') && !holds('\n') && !holds('\0'))
        return makeTranscoder<Encoding::bytes>;
    return nullptr;
}

} // namespace dewpoint::io
