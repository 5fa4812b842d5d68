#pragma once

#include <cstdio>
#include <filesystem>
#include <span>
#include <string_view>

namespace dewpoint {

/// Is written beside its target and renamed when whole, so that a failure leaves an earlier file
/// untouched. Failures throw an Error that names the target and the cause.
class OutputFile {
public:
    explicit OutputFile(std::filesystem::path target);
    /// Removes what was not committed.
    ~OutputFile();
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;

    void write(std::string_view bytes);
    void commit();

private:
    [[noreturn]] void fail(const std::error_code& cause) const;

    std::filesystem::path target_;
    std::filesystem::path partial_;
    std::FILE* file_ = nullptr;
};

/// Throws UsageError if the output is one of the inputs, under any name.
void refuseOverwritingInput(const std::filesystem::path& output,
                            std::span<const std::filesystem::path> inputs);

} // namespace dewpoint
