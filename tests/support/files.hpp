#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace dewpoint::test {

std::filesystem::path sourceFolder();
std::filesystem::path argonRun();
/// Public files that are no part of the project. Tests that need them skip where it is absent.
std::filesystem::path corpusFolder();

std::string readFile(const std::filesystem::path& path);

/// An empty folder that is removed with this object.
class ScratchFolder {
public:
    ScratchFolder();
    ~ScratchFolder();
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;

    const std::filesystem::path& path() const { return path_; }
    std::filesystem::path operator/(std::string_view name) const { return path_ / name; }
    std::filesystem::path write(std::string_view name, std::string_view content) const;

private:
    std::filesystem::path path_;
};

} // namespace dewpoint::test
