#include "io/bytes/decoder.hpp"
#include "io/failure.hpp"

#define ZLIB_CONST
#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

namespace dewpoint::io {

namespace {

/// The history that an xz or zstd header may ask for: 256 MiB.
constexpr int windowLogLimit = 28;

/// For libraries that decode one stream, in formats whose files may hold several in a row.
class StreamSequence : public Decoder {
public:
    explicit StreamSequence(char firstByte) : firstByte_(firstByte) {}

    void decode(std::string_view& input, std::span<char>& output) final {
        if (ended_) {
            input.remove_prefix(std::min(input.find_first_not_of('\0'), input.size()));
            if (input.empty())
                return;
            if (strayBytes_ || input.front() != firstByte_) {
                strayBytes_ = true;
                input.remove_prefix(input.size());
                return;
            }
            restart();
        }
        ended_ = decodeStream(input, output);
    }

    bool complete() const final { return ended_ && !strayBytes_; }

protected:
    virtual void restart() = 0;
    /// Returns whether the stream has ended.
    virtual bool decodeStream(std::string_view& input, std::span<char>& output) = 0;

    /// zlib, bzip2 and liblzma give their buffers the same names.
    template <typename Stream, typename Step>
    static auto run(Stream& stream, std::string_view& input, std::span<char>& output, Step step) {
        stream.next_in =
            reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(input.data()));
        stream.avail_in = input.size();
        stream.next_out = reinterpret_cast<decltype(stream.next_out)>(output.data());
        stream.avail_out = output.size();
        const auto status = step();
        input.remove_prefix(input.size() - stream.avail_in);
        output = output.last(stream.avail_out);
        return status;
    }

private:
    char firstByte_;
    bool ended_ = false;
    bool strayBytes_ = false;
};

class GzipDecoder final : public StreamSequence {
public:
    GzipDecoder() : StreamSequence('\x1f') {
        constexpr int gzipWrapper = 16;
        if (inflateInit2(&stream_, MAX_WBITS + gzipWrapper) != Z_OK)
            throw std::bad_alloc();
    }
    GzipDecoder(const GzipDecoder& other) : StreamSequence(other) {
        if (inflateCopy(&stream_, const_cast<z_stream*>(&other.stream_)) != Z_OK)
            throw std::bad_alloc();
    }
    ~GzipDecoder() override { inflateEnd(&stream_); }

    std::unique_ptr<Decoder> clone() const override { return std::make_unique<GzipDecoder>(*this); }

private:
    void restart() override { inflateReset(&stream_); }

    bool decodeStream(std::string_view& input, std::span<char>& output) override {
        const int status = run(stream_, input, output, [&] { return inflate(&stream_, 0); });
        if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR)
            throw Error(fmt::format("the gzip data is damaged ({})",
                                    stream_.msg ? stream_.msg : zError(status)));
        return status == Z_STREAM_END;
    }

    z_stream stream_{};
};

class Bzip2Decoder final : public StreamSequence {
public:
    Bzip2Decoder() : StreamSequence('B') { restart(); }
    ~Bzip2Decoder() override { BZ2_bzDecompressEnd(&stream_); }

private:
    void restart() override {
        BZ2_bzDecompressEnd(&stream_);
        if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK)
            throw std::bad_alloc();
    }

    bool decodeStream(std::string_view& input, std::span<char>& output) override {
        const int status = run(stream_, input, output, [&] { return BZ2_bzDecompress(&stream_); });
        if (status != BZ_OK && status != BZ_STREAM_END)
            throw Error("the bzip2 data is damaged");
        return status == BZ_STREAM_END;
    }

    bz_stream stream_{};
};

class XzDecoder final : public StreamSequence {
public:
    XzDecoder() : StreamSequence('\xfd') { restart(); }
    ~XzDecoder() override { lzma_end(&stream_); }

private:
    void restart() override {
        if (lzma_stream_decoder(&stream_, std::uint64_t{1} << windowLogLimit, 0) != LZMA_OK)
            throw std::bad_alloc();
    }

    bool decodeStream(std::string_view& input, std::span<char>& output) override {
        const auto status =
            run(stream_, input, output, [&] { return lzma_code(&stream_, LZMA_RUN); });
        if (status == LZMA_MEMLIMIT_ERROR)
            throw Error("the xz data needs more than the limit of 256 MiB to decompress");
        if (status != LZMA_OK && status != LZMA_STREAM_END && status != LZMA_BUF_ERROR)
            throw Error("the xz data is damaged");
        return status == LZMA_STREAM_END;
    }

    lzma_stream stream_{};
};

class ZstdDecoder final : public Decoder {
public:
    ZstdDecoder() {
        if (!context_)
            throw std::bad_alloc();
        ZSTD_DCtx_setParameter(context_.get(), ZSTD_d_windowLogMax, windowLogLimit);
    }

    void decode(std::string_view& input, std::span<char>& output) override {
        // libzstd fails after a few calls without progress, and a followed file is polled.
        if (input.empty() && drained_)
            return;
        ZSTD_inBuffer in{input.data(), input.size(), 0};
        ZSTD_outBuffer out{output.data(), output.size(), 0};
        const std::size_t status = ZSTD_decompressStream(context_.get(), &out, &in);
        if (ZSTD_getErrorCode(status) == ZSTD_error_frameParameter_windowTooLarge)
            throw Error("the zstd data needs more than the limit of 256 MiB to decompress");
        if (ZSTD_isError(status))
            throw Error(fmt::format("the zstd data is damaged ({})", ZSTD_getErrorName(status)));
        complete_ = status == 0;
        drained_ = complete_ || out.pos < out.size;
        input.remove_prefix(in.pos);
        output = output.subspan(out.pos);
    }

    bool complete() const override { return complete_; }

private:
    std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context_{ZSTD_createDCtx(), ZSTD_freeDCtx};
    bool complete_ = false;
    bool drained_ = true;
};

template <typename Kind>
std::unique_ptr<Decoder> makeDecompressor() {
    return std::make_unique<Kind>();
}

} // namespace

DecoderFactory decompressorFor(std::string_view head) {
    if (head.starts_with("\x1f\x8b"))
        return makeDecompressor<GzipDecoder>;
    if (head.starts_with("BZh") && head.size() > 3 && head[3] >= '1' && head[3] <= '9')
        return makeDecompressor<Bzip2Decoder>;
    if (head.starts_with("\3757zXZ"))
        return makeDecompressor<XzDecoder>;
    // pzstd starts its files with a skippable frame.
    if (head.starts_with("\x28\xb5\x2f\xfd") || head.starts_with("\x50\x2a\x4d\x18"))
        return makeDecompressor<ZstdDecoder>;
    return nullptr;
}

} // namespace dewpoint::io
