#include "system/child_process.hpp"

#include "model/error.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <utility>

namespace dewpoint {
namespace {

void closeOnce(int& handle) {
    if (handle >= 0) {
        close(std::exchange(handle, -1));
    }
}

/// Returns an error number, or 0.
int spawn(pid_t& id, std::vector<std::string>& arguments, int input, int output, int errors) {
    std::vector<char*> pointers(arguments.size() + 1);
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        pointers[i] = arguments[i].data();
    }
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, errors, STDERR_FILENO);
    // In a group of its own, it leaves Ctrl+C to this program.
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    const int error =
        posix_spawnp(&id, pointers[0], &actions, &attributes, pointers.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

} // namespace

ChildProcess::ChildProcess(std::vector<std::string> arguments, Output output) {
    // Unlike a pipe, a socket can be written to without the risk of SIGPIPE.
    std::array channel{-1, -1};
    std::array printed{-1, -1};
    const bool connected =
        socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, channel.data()) == 0 &&
        pipe2(printed.data(), O_CLOEXEC) == 0;
    const int standardOutput = output == Output::answers ? channel[0] : printed[1];
    const int error =
        connected ? spawn(id_, arguments, channel[0], standardOutput, printed[1]) : errno;
    closeOnce(channel[0]);
    closeOnce(printed[1]);
    channel_ = channel[1];
    output_ = printed[0];
    if (error != 0) {
        closeOnce(channel_);
        closeOnce(output_);
        throw std::system_error(error, std::generic_category());
    }
}

ChildProcess::~ChildProcess() {
    if (id_ > 0) {
        kill(-id_, SIGKILL);
        while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
        }
    }
    closeOnce(channel_);
    closeOnce(output_);
}

void ChildProcess::listen(short events, const std::stop_token& stop) {
    if (stop.stop_requested()) {
        throw Cancelled();
    }
    std::array<pollfd, 2> handles{{{output_, POLLIN, 0}, {channel_, events, 0}}};
    if (poll(handles.data(), handles.size(), 10) > 0 && handles[0].revents != 0) {
        std::array<char, 4096> text{};
        const ssize_t length = ::read(output_, text.data(), text.size());
        if (length <= 0) {
            closeOnce(output_);
        } else if (messages_.size() < 4 * text.size()) {
            messages_.append(text.data(), length);
        }
    }
}

bool ChildProcess::write(std::span<const std::uint8_t> bytes, const std::stop_token& stop) {
    while (!bytes.empty()) {
        listen(POLLOUT, stop);
        const ssize_t sent =
            send(channel_, bytes.data(), bytes.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
        if (sent >= 0) {
            bytes = bytes.subspan(sent);
        } else if (errno != EAGAIN && errno != EINTR) {
            return false;
        }
    }
    return true;
}

bool ChildProcess::read(std::span<std::uint8_t> buffer, const std::stop_token& stop) {
    while (!buffer.empty()) {
        listen(POLLIN, stop);
        const ssize_t got = recv(channel_, buffer.data(), buffer.size(), MSG_DONTWAIT);
        if (got > 0) {
            buffer = buffer.subspan(got);
        } else if (got == 0 || (errno != EAGAIN && errno != EINTR)) {
            return false;
        }
    }
    return true;
}

ChildProcess::Outcome ChildProcess::finish(const std::stop_token& stop) {
    closeOnce(channel_);
    int status = 0;
    while (output_ >= 0 || waitpid(id_, &status, WNOHANG) == 0) {
        listen(POLLOUT, stop);
    }
    id_ = 0;
    if (WIFSIGNALED(status)) {
        return {fmt::format("signal {}, {}", WTERMSIG(status), strsignal(WTERMSIG(status))),
                messages_};
    }
    return {status == 0 ? "" : fmt::format("exit status {}", WEXITSTATUS(status)), messages_};
}

} // namespace dewpoint
