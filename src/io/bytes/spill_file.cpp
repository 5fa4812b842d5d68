#include "io/bytes/spill_file.hpp"

#include "system/program.hpp"

#include <zstd.h>

#include <random>

namespace dewpoint::io {

namespace fs = std::filesystem;

SpillFile::~SpillFile() {
    file_.close();
    std::error_code ignored;
    if (!leftOver_.empty())
        fs::remove(leftOver_, ignored);
}

void SpillFile::create() {
    tried_ = true;
    std::error_code error;
    std::random_device random;
    // The cache folder comes first, because the temporary folder often lives in memory.
    for (const fs::path& folder : {cacheFolder(), fs::temp_directory_path(error)}) {
        if (folder.empty())
            continue;
        fs::create_directories(folder, error);
        const fs::path path =
            folder / ("dewpoint-spill-" + std::to_string(random()) + std::to_string(random()));
        file_.open(path, std::ios::in | std::ios::out | std::ios::trunc | std::ios::binary);
        if (!file_.is_open())
            continue;
        folder_ = folder;
        // Removed at once, so that not even a crash leaves it behind.
        if (!fs::remove(path, error))
            leftOver_ = path;
        return;
    }
}

void SpillFile::put(std::uint64_t index, std::string_view block) {
    if (!tried_)
        create();
    if (!file_.is_open() || entries_.contains(index))
        return;
    constexpr std::uintmax_t leftFree = std::uintmax_t{2} << 30;
    std::error_code error;
    if (fs::space(folder_, error).available < std::max<std::uintmax_t>(leftFree, end_))
        return;
    std::string packed(ZSTD_compressBound(block.size()), '\0');
    const std::size_t size =
        ZSTD_compress(packed.data(), packed.size(), block.data(), block.size(), 1);
    file_.clear();
    if (ZSTD_isError(size) || !file_.seekp(end_).write(packed.data(), size).flush())
        return;
    entries_[index] = {end_, size, block.size()};
    end_ += size;
}

std::optional<std::string> SpillFile::get(std::uint64_t index) {
    const auto found = entries_.find(index);
    if (found == entries_.end())
        return std::nullopt;
    const Entry& entry = found->second;
    std::string packed(entry.packedBytes, '\0');
    std::string block(entry.bytes, '\0');
    file_.clear();
    if (!file_.seekg(entry.offset).read(packed.data(), packed.size()) ||
        ZSTD_decompress(block.data(), block.size(), packed.data(), packed.size()) != block.size())
        return std::nullopt;
    return block;
}

} // namespace dewpoint::io
