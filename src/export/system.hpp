#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <span>
#include <stop_token>
#include <string>
#include <vector>

// All that exporting needs from the operating system. A port replaces system.cpp.
namespace dewpoint {

/// Waits until the file's bytes are on the disk. If that fails, errno has the cause.
bool syncFile(std::FILE* file);

bool errorsGoToTerminal();

/// Empty if it is not known.
std::filesystem::path programFolder();

/// From the first call on, Ctrl+C or a polite kill stops this token, and a second one ends the
/// program. A limit on the size of files becomes a failed write.
std::stop_token stopOnSignals();

/// Another program, found in PATH and started with no shell, that reads what is written here.
class ChildProcess {
public:
    struct Outcome {
        std::string failure;  ///< Such as "exit status 1"; empty for success.
        std::string messages; ///< The start of what it printed.
    };

    /// Throws std::system_error if it cannot be started.
    explicit ChildProcess(std::vector<std::string> arguments);
    /// Kills it if it still runs.
    ~ChildProcess();
    ChildProcess(const ChildProcess&) = delete;
    ChildProcess& operator=(const ChildProcess&) = delete;

    /// False if it no longer reads. Throws Cancelled.
    bool write(std::span<const std::uint8_t> bytes, const std::stop_token& stop);
    /// Ends its input and waits for it. Throws Cancelled.
    Outcome finish(const std::stop_token& stop);

private:
    /// Keeps what it prints, and returns after a moment or when the input has room.
    void listen(const std::stop_token& stop);

    int id_ = 0;
    int input_ = -1;
    int output_ = -1;
    std::string messages_;
};

} // namespace dewpoint
