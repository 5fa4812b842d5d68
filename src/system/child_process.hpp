#pragma once

#include <cstdint>
#include <span>
#include <stop_token>
#include <string>
#include <vector>

namespace dewpoint {

/// Another program, found in PATH and started with no shell, that reads what is written here.
class ChildProcess {
public:
    struct Outcome {
        std::string failure;  ///< Such as "exit status 1"; empty for success.
        std::string messages; ///< The start of what it printed.
    };

    /// What its standard output is.
    enum class Output { messages, answers };

    /// Throws std::system_error if it cannot be started.
    explicit ChildProcess(std::vector<std::string> arguments, Output output = Output::messages);
    /// Kills it if it still runs.
    ~ChildProcess();
    ChildProcess(const ChildProcess&) = delete;
    ChildProcess& operator=(const ChildProcess&) = delete;

    /// False if it no longer reads. Throws Cancelled.
    bool write(std::span<const std::uint8_t> bytes, const std::stop_token& stop);
    /// Fills the buffer with its answers. False if it ends first. Throws Cancelled.
    bool read(std::span<std::uint8_t> buffer, const std::stop_token& stop);
    /// Ends its input and waits for it. Throws Cancelled.
    Outcome finish(const std::stop_token& stop);

private:
    /// Keeps what it prints, and returns after a moment or when the channel is ready.
    void listen(short events, const std::stop_token& stop);

    int id_ = 0;
    int channel_ = -1; ///< Its input, and its answers.
    int output_ = -1;
    std::string messages_;
};

} // namespace dewpoint
