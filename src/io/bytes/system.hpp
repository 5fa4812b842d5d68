#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>

// All that reading needs from the operating system. A port replaces system.cpp.
namespace dewpoint::io {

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

/// Hints for memory that is about to be filled.
void preferLargePages(void* memory, std::size_t bytes);
void populatePages(void* memory, std::size_t bytes);

/// Dewpoint's part of the user's cache folder, which need not exist. Empty if there is none.
std::filesystem::path cacheFolder();

/// Loads a shared library for good and returns a function of it. Throws Error if either is missing.
void* libraryFunction(const char* library, const char* name);

} // namespace dewpoint::io
