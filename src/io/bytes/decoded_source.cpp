#include "io/bytes/decoded_source.hpp"

#include "io/bytes/spill_file.hpp"
#include "io/failure.hpp"

#include <atomic>
#include <deque>
#include <map>
#include <mutex>
#include <utility>

namespace dewpoint::io {

namespace {

constexpr std::size_t blockBytes = 256 << 10;
using Block = std::shared_ptr<const std::string>;

/// A decoder and how far it has come.
struct DecodingPass {
    std::unique_ptr<Decoder> decoder;
    std::uint64_t inputOffset = 0;
    std::uint64_t block = 0;
    std::string partial; ///< The start of that block.

    /// Null where the input ends before the block is full.
    Block nextBlock(const Source& source) {
        std::size_t filled = partial.size();
        partial.resize(blockBytes);
        for (bool moved = true; moved && filled < blockBytes;) {
            const Bytes bytes = source.readSome(inputOffset, blockBytes / 4, {});
            std::string_view input = bytes.view;
            std::span<char> output = std::span(partial).subspan(filled);
            try {
                decoder->decode(input, output);
            } catch (const Error& error) {
                atByte(inputOffset).fail(error.what());
            }
            const std::size_t used = bytes.view.size() - input.size();
            moved = used > 0 || blockBytes - output.size() > filled;
            inputOffset += used;
            filled = blockBytes - output.size();
        }
        partial.resize(filled);
        if (filled < blockBytes)
            return nullptr;
        ++block;
        return std::make_shared<std::string>(std::exchange(partial, {}));
    }

    DecodingPass copy() const { return {decoder->clone(), inputOffset, block, partial}; }
};

/// The leading pass decodes new data. Further passes serve readers that fall behind it.
class DecodedSource final : public Source {
public:
    DecodedSource(SourcePointer input, DecoderFactory makeDecoder, std::size_t memoryBytes)
        : input_(std::move(input)), makeDecoder_(makeDecoder),
          blockLimit_(std::max<std::size_t>(memoryBytes / blockBytes, 2)), lead_{makeDecoder()},
          resumable_(lead_.decoder->clone() != nullptr) {}

    Bytes readSome(std::uint64_t offset, std::size_t most,
                   const std::stop_token& stop) const override {
        const Block block = findBlock(offset / blockBytes, stop);
        if (!block || offset % blockBytes >= block->size())
            return {};
        return {std::string_view(*block).substr(offset % blockBytes, most), block};
    }

    std::optional<std::uint64_t> size() const override { return std::nullopt; }
    double fractionAt(std::uint64_t) const override { return input_->fractionAt(leadOffset_); }
    bool endsAbruptly() const override { return abrupt_ || input_->endsAbruptly(); }

private:
    // Each turn decodes one block and lets go of the lock, so no reader holds up another for long.
    Block findBlock(std::uint64_t index, const std::stop_token& stop) const {
        while (true) {
            throwIfStopped(stop);
            if (Block block = stored(index))
                return block;
            if (index < leadBlock_)
                return replayUpTo(index, stop);
            const std::lock_guard lock(leadMutex_);
            if (index >= lead_.block && !advanceLead())
                return index == lead_.block ? lastBlock_ : nullptr;
        }
    }

    bool advanceLead() const {
        if (failure_)
            std::rethrow_exception(failure_);
        if (lastBlock_ && !input_->reaches(lead_.inputOffset + 1))
            return false;
        Block block;
        try {
            block = lead_.nextBlock(*input_);
        } catch (...) {
            failure_ = std::current_exception();
            throw;
        }
        leadOffset_ = lead_.inputOffset;
        abrupt_ = !block && !lead_.decoder->complete();
        lastBlock_ = block ? nullptr : std::make_shared<std::string>(lead_.partial);
        if (!block)
            return false;
        store(lead_.block - 1, block);
        if (resumable_ && lead_.block % checkpointSpacing_ == 0)
            addCheckpoint();
        leadBlock_ = lead_.block;
        return true;
    }

    void addCheckpoint() const {
        // A gzip checkpoint takes 40 kB; thinning them out bounds their memory for any file.
        constexpr std::size_t checkpointLimit = 1024;
        const std::lock_guard lock(storeMutex_);
        checkpoints_[lead_.block] = lead_.copy();
        if (checkpoints_.size() < checkpointLimit)
            return;
        checkpointSpacing_ *= 2;
        std::erase_if(checkpoints_, [&](auto& entry) { return entry.first % checkpointSpacing_; });
    }

    Block replayUpTo(std::uint64_t index, const std::stop_token& stop) const {
        DecodingPass pass = takePassBefore(index);
        Block block;
        while (pass.block <= index) {
            throwIfStopped(stop);
            block = pass.nextBlock(*input_);
            if (!block)
                failAsRewritten(atByte(pass.inputOffset));
            store(pass.block - 1, block);
        }
        // Readers that shared one pass would keep sending it back to a checkpoint.
        constexpr std::size_t readers = 3;
        const std::lock_guard lock(storeMutex_);
        idlePasses_.push_back(std::move(pass));
        if (idlePasses_.size() > readers)
            idlePasses_.pop_front();
        return block;
    }

    /// The nearest of the idle passes, the checkpoints and the start.
    DecodingPass takePassBefore(std::uint64_t index) const {
        const std::lock_guard lock(storeMutex_);
        const auto after = checkpoints_.upper_bound(index);
        const auto* saved = after == checkpoints_.begin() ? nullptr : &std::prev(after)->second;
        std::uint64_t nearest = saved ? saved->block : 0;
        auto best = idlePasses_.end();
        for (auto pass = idlePasses_.begin(); pass != idlePasses_.end(); ++pass) {
            if (pass->block <= index && pass->block >= nearest) {
                nearest = pass->block;
                best = pass;
            }
        }
        if (best == idlePasses_.end())
            return saved ? saved->copy() : DecodingPass{makeDecoder_()};
        DecodingPass pass = std::move(*best);
        idlePasses_.erase(best);
        return pass;
    }

    Block stored(std::uint64_t index) const {
        const std::lock_guard lock(storeMutex_);
        if (const auto found = blocks_.find(index); found != blocks_.end())
            return found->second;
        auto spilled = spill_.get(index);
        if (!spilled)
            return nullptr;
        Block block = std::make_shared<std::string>(std::move(*spilled));
        storeLocked(index, block);
        return block;
    }

    void store(std::uint64_t index, const Block& block) const {
        const std::lock_guard lock(storeMutex_);
        storeLocked(index, block);
    }

    void storeLocked(std::uint64_t index, const Block& block) const {
        if (blocks_.emplace(index, block).second)
            arrivals_.push_back(index);
        if (arrivals_.size() <= blockLimit_)
            return;
        const auto oldest = blocks_.extract(arrivals_.front());
        arrivals_.pop_front();
        if (!resumable_)
            spill_.put(oldest.key(), *oldest.mapped());
    }

    const SourcePointer input_;
    const DecoderFactory makeDecoder_;
    const std::size_t blockLimit_;

    mutable std::mutex leadMutex_;
    mutable DecodingPass lead_;
    const bool resumable_;
    mutable Block lastBlock_; ///< Not full; set while the lead stands at the end of the input.
    mutable std::exception_ptr failure_;
    mutable std::uint64_t checkpointSpacing_ = 16;
    mutable std::atomic<std::uint64_t> leadBlock_ = 0;
    mutable std::atomic<std::uint64_t> leadOffset_ = 0;
    mutable std::atomic<bool> abrupt_ = false;

    mutable std::mutex storeMutex_;
    mutable std::deque<DecodingPass> idlePasses_;
    mutable std::map<std::uint64_t, Block> blocks_;
    mutable std::deque<std::uint64_t> arrivals_;
    mutable std::map<std::uint64_t, DecodingPass> checkpoints_;
    mutable SpillFile spill_;
};

} // namespace

SourcePointer decodedSource(SourcePointer input, DecoderFactory makeDecoder,
                            std::size_t memoryBytes) {
    return std::make_shared<DecodedSource>(std::move(input), makeDecoder, memoryBytes);
}

SourcePointer plainContent(SourcePointer source, std::size_t memoryBytes) {
    constexpr std::size_t headBytes = 4096;
    // Twice, because some servers compress a download that is compressed already.
    for (int layer = 0; layer < 2; ++layer)
        if (const auto decompressor = decompressorFor(source->read(0, headBytes).view))
            source = decodedSource(source, decompressor, memoryBytes);
    if (const auto transcoder = transcoderFor(source->read(0, headBytes).view))
        source = decodedSource(source, transcoder, memoryBytes);
    return source;
}

} // namespace dewpoint::io
