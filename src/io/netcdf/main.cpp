// The program dewpoint_netcdf: the far end of openNetcdfApart.

#include "io/netcdf/messages.hpp"
#include "system/program.hpp"

#include <cstdio>

namespace dewpoint::io {
namespace {

void receive(std::span<std::uint8_t> bytes) {
    if (std::fread(bytes.data(), 1, bytes.size(), stdin) != bytes.size())
        std::_Exit(0);
}

void send(std::span<std::uint8_t> bytes) {
    if (std::fwrite(bytes.data(), 1, bytes.size(), stdout) != bytes.size() ||
        std::fflush(stdout) != 0)
        std::_Exit(0);
}

void sendError(std::string message) {
    transfer(send, message);
}

/// Several times what unpacking that many bytes takes on a slow machine.
void allowWorkOn(std::uint64_t bytes) {
    limitThisProgram(std::chrono::seconds(2 + bytes / 10'000'000), (256 << 20) + 8 * bytes);
}

template <typename Value>
void answer(const NetcdfFile& file, const NetcdfRequest& request) {
    std::vector<Value> values(request.count);
    file.read(request.variable, request.frame, std::span(values), {});
    sendError("");
    send(bytesOf(values.data(), values.size()));
}

[[noreturn]] void serve() {
    // A lock would keep a simulation from writing to its own file.
    setEnvironment("HDF5_USE_FILE_LOCKING", "FALSE");
    NetcdfOrigin origin;
    transfer(receive, origin);
    // One chunk may hold many frames, and is unpacked whole.
    const std::uint64_t largestChunk = std::min<std::uint64_t>(origin.bytes, 1 << 30);
    allowWorkOn(origin.content.size());
    const std::unique_ptr<NetcdfFile> file = openWithNetcdfLibrary(std::move(origin));
    std::vector<NetcdfVariable> variables = file->variables();
    sendError("");
    transfer(send, variables);

    // In the order of NetcdfValues.
    constexpr std::array answers{answer<float>, answer<double>, answer<long long>};
    while (true) {
        NetcdfRequest request;
        transfer(receive, request);
        allowWorkOn(request.count * sizeof(double) + largestChunk);
        answers.at(request.type)(*file, request);
    }
}

} // namespace
} // namespace dewpoint::io

int main() try {
    try {
        dewpoint::io::serve();
    } catch (const dewpoint::Error& error) {
        dewpoint::io::sendError(error.what());
    }
    return 1;
} catch (...) {
    // Such as memory past the limit. The far end reports the silence as damage.
    return 1;
}
