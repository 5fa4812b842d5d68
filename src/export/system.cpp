#include "export/system.hpp"

#include "model/error.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <semaphore.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <thread>
#include <utility>

namespace dewpoint {
namespace {

sem_t signalled;

void closeOnce(int& handle) {
    if (handle >= 0) {
        close(std::exchange(handle, -1));
    }
}

/// Returns an error number, or 0.
int spawn(pid_t& id, std::vector<std::string>& arguments, int input, int output) {
    std::vector<char*> pointers(arguments.size() + 1);
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        pointers[i] = arguments[i].data();
    }
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDERR_FILENO);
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

bool syncFile(std::FILE* file) {
    // Pipes and some file systems have nothing to wait for.
    return std::fflush(file) == 0 &&
           (fsync(fileno(file)) == 0 || errno == EINVAL || errno == ENOTSUP || errno == EROFS);
}

bool errorsGoToTerminal() {
    return isatty(STDERR_FILENO) != 0;
}

std::filesystem::path programFolder() {
    std::error_code unknown;
    return std::filesystem::read_symlink("/proc/self/exe", unknown).parent_path();
}

std::stop_token stopOnSignals() {
    static const std::stop_token token = [] {
        std::stop_source source;
        sem_init(&signalled, 0, 0);
        // A handler may post a semaphore, but not run the callbacks of a stop.
        std::thread([source]() mutable {
            while (sem_wait(&signalled) != 0) {
            }
            source.request_stop();
        }).detach();
        for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
            struct sigaction action {};
            sigaction(number, nullptr, &action);
            if (action.sa_handler != SIG_IGN) { // As under nohup.
                action.sa_handler = [](int) { sem_post(&signalled); };
                action.sa_flags = SA_RESETHAND | SA_RESTART;
                sigaction(number, &action, nullptr);
            }
        }
        std::signal(SIGXFSZ, SIG_IGN);
        return source.get_token();
    }();
    return token;
}

ChildProcess::ChildProcess(std::vector<std::string> arguments) {
    // Unlike a pipe, a socket can be written to without the risk of SIGPIPE.
    std::array input{-1, -1};
    std::array output{-1, -1};
    const bool connected = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, input.data()) == 0 &&
                           pipe2(output.data(), O_CLOEXEC) == 0;
    const int error = connected ? spawn(id_, arguments, input[0], output[1]) : errno;
    closeOnce(input[0]);
    closeOnce(output[1]);
    input_ = input[1];
    output_ = output[0];
    if (error != 0) {
        closeOnce(input_);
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
    closeOnce(input_);
    closeOnce(output_);
}

void ChildProcess::listen(const std::stop_token& stop) {
    if (stop.stop_requested()) {
        throw Cancelled();
    }
    std::array<pollfd, 2> handles{{{output_, POLLIN, 0}, {input_, POLLOUT, 0}}};
    if (poll(handles.data(), handles.size(), 10) > 0 && handles[0].revents != 0) {
        std::array<char, 4096> text{};
        const ssize_t length = read(output_, text.data(), text.size());
        if (length <= 0) {
            closeOnce(output_);
        } else if (messages_.size() < 4 * text.size()) {
            messages_.append(text.data(), length);
        }
    }
}

bool ChildProcess::write(std::span<const std::uint8_t> bytes, const std::stop_token& stop) {
    while (!bytes.empty()) {
        listen(stop);
        const ssize_t sent = send(input_, bytes.data(), bytes.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
        if (sent >= 0) {
            bytes = bytes.subspan(sent);
        } else if (errno != EAGAIN && errno != EINTR) {
            return false;
        }
    }
    return true;
}

ChildProcess::Outcome ChildProcess::finish(const std::stop_token& stop) {
    closeOnce(input_);
    int status = 0;
    while (output_ >= 0 || waitpid(id_, &status, WNOHANG) == 0) {
        listen(stop);
    }
    id_ = 0;
    if (WIFSIGNALED(status)) {
        return {fmt::format("signal {}, {}", WTERMSIG(status), strsignal(WTERMSIG(status))),
                messages_};
    }
    return {status == 0 ? "" : fmt::format("exit status {}", WEXITSTATUS(status)), messages_};
}

} // namespace dewpoint
