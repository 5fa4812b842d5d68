#include "export/output_file.hpp"

#include "model/error.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <random>
#include <utility>

namespace dewpoint {
namespace {

std::error_code lastError() {
    return {errno, std::generic_category()};
}

} // namespace

OutputFile::OutputFile(std::filesystem::path target) : target_(std::move(target)) {
    partial_ = target_.parent_path() / fmt::format(".dewpoint-{:08x}.part", std::random_device{}());
    file_ = std::fopen(partial_.string().c_str(), "wbx");
    if (!file_) {
        fail(lastError());
    }
}

OutputFile::~OutputFile() {
    if (file_) {
        std::fclose(file_);
    }
    std::error_code ignored;
    std::filesystem::remove(partial_, ignored);
}

void OutputFile::write(std::string_view bytes) {
    if (std::fwrite(bytes.data(), 1, bytes.size(), file_) != bytes.size()) {
        fail(lastError());
    }
}

void OutputFile::commit() {
    if (std::fclose(std::exchange(file_, nullptr)) != 0) {
        fail(lastError());
    }
    std::error_code error;
    std::filesystem::rename(partial_, target_, error);
    if (error) {
        fail(error);
    }
}

void OutputFile::fail(const std::error_code& cause) const {
    throw Error(fmt::format("{}: cannot write: {}", target_.string(), cause.message()));
}

void refuseOverwritingInput(const std::filesystem::path& output,
                            std::span<const std::filesystem::path> inputs) {
    for (const std::filesystem::path& input : inputs) {
        std::error_code missing;
        if (std::filesystem::equivalent(output, input, missing)) {
            throw UsageError(fmt::format("{}: the output is one of the inputs", output.string()));
        }
    }
}

} // namespace dewpoint
