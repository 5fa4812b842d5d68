#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <unordered_map>

namespace dewpoint::io {

/// Numbered blocks in a temporary file, packed with a codec that is quick to undo.
/// Where there is no room for them, they are simply not kept.
class SpillFile {
public:
    ~SpillFile();

    void put(std::uint64_t index, std::string_view block);
    std::optional<std::string> get(std::uint64_t index);

private:
    struct Entry {
        std::uint64_t offset;
        std::size_t packedBytes;
        std::size_t bytes;
    };

    void create();

    std::filesystem::path folder_;
    std::filesystem::path leftOver_; ///< Where an open file cannot be removed.
    std::fstream file_;
    std::uint64_t end_ = 0;
    bool tried_ = false;
    std::unordered_map<std::uint64_t, Entry> entries_;
};

} // namespace dewpoint::io
