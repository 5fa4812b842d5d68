#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <span>

namespace dewpoint {

/// A file that is open for reading only. Safe to use from several threads.
class SystemFile {
public:
    explicit SystemFile(const std::filesystem::path& path);
    ~SystemFile();
    SystemFile(const SystemFile&) = delete;
    SystemFile& operator=(const SystemFile&) = delete;

    /// As of now: a running simulation makes it grow.
    std::uint64_t size() const;
    /// Returns the number of bytes read, which is short only at the end of the file.
    std::size_t read(std::uint64_t offset, std::span<char> buffer) const;
    /// Null where the file cannot be mapped. Bytes that the file loses meanwhile read as zero.
    std::shared_ptr<const char> map(std::uint64_t offset, std::size_t size) const;

private:
    std::intptr_t handle_;
};

/// Waits until the file's bytes are on the disk. If that fails, errno has the cause.
bool syncFile(std::FILE* file);

} // namespace dewpoint
