#pragma once

#include <cstdio>
#include <filesystem>
#include <span>
#include <string_view>

namespace dewpoint {

/// Is written beside its target and renamed when whole, so that a failure leaves an earlier file
/// untouched. A link is followed; a pipe or device is written as it is.
/// Failures throw an Error that names the target and the cause.
class OutputFile {
public:
    explicit OutputFile(std::filesystem::path target);
    /// Removes what was not committed.
    ~OutputFile();
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;

    void write(std::string_view bytes);
    void commit();
    /// Where the bytes are until commit(), for another program to write them.
    const std::filesystem::path& partialPath() const { return partial_; }

private:
    [[noreturn]] void fail(const std::error_code& cause) const;

    std::filesystem::path target_;
    std::filesystem::path destination_; ///< The target behind its links; empty for a device.
    std::filesystem::path partial_;
    std::FILE* file_ = nullptr;
};

/// In lower case, such as ".png".
std::string extensionOf(const std::filesystem::path& path);

/// Throws UsageError if the output is one of the inputs, under any name.
void refuseOverwritingInput(const std::filesystem::path& output,
                            std::span<const std::filesystem::path> inputs);

} // namespace dewpoint
