#include "io/netcdf/file.hpp"
#include "io/netcdf/messages.hpp"
#include "system/child_process.hpp"
#include "system/program.hpp"

#include <mutex>

namespace dewpoint::io {

namespace {

class NetcdfFileApart final : public NetcdfFile {
public:
    NetcdfFileApart(NetcdfOrigin origin, const std::stop_token& stop) : origin_(std::move(origin)) {
        variables_ = start(stop);
    }

    const std::vector<NetcdfVariable>& variables() const override { return variables_; }

    void read(const NetcdfVariable& variable, std::size_t frame, NetcdfValues values,
              const std::stop_token& stop) const override {
        const std::lock_guard lock(mutex_);
        if (!helper_)
            start(stop);
        converse(
            fmt::format("{} of frame {}", excerpt(variable.name), frame), stop,
            [&](const NetcdfChannel& send) {
                NetcdfRequest request{variable, frame, values.index(),
                                      std::visit([](auto room) { return room.size(); }, values)};
                transfer(send, request);
            },
            [&](const NetcdfChannel& receive) {
                std::visit([&](auto room) { receive(bytesOf(room.data(), room.size())); }, values);
            });
    }

private:
    using Part = std::function<void(const NetcdfChannel&)>;

    std::vector<NetcdfVariable> start(const std::stop_token& stop) const {
        const std::string program = companionFile("dewpoint_netcdf").string();
        try {
            helper_.emplace(std::vector{program}, ChildProcess::Output::answers);
        } catch (const std::system_error& error) {
            throw Error(fmt::format("cannot start {}, which reads NetCDF-4: {}", program,
                                    error.code().message()));
        }
        std::vector<NetcdfVariable> variables;
        converse(
            "the header", stop, [&](const NetcdfChannel& send) { transfer(send, origin_); },
            [&](const NetcdfChannel& receive) { transfer(receive, variables); });
        return variables;
    }

    /// After any failure, the next question goes to a new helper.
    void converse(std::string_view subject, const std::stop_token& stop, const Part& ask,
                  const Part& takeAnswer) const try {
        const auto require = [&](bool alive) {
            if (!alive)
                throw Error(fmt::format(
                    "cannot read {}: the file is damaged, and the HDF5 library gets lost in it",
                    subject));
        };
        const NetcdfChannel receive = [&](auto bytes) { require(helper_->read(bytes, stop)); };
        ask([&](auto bytes) { require(helper_->write(bytes, stop)); });
        std::string error;
        transfer(receive, error);
        if (!error.empty())
            throw Error(error);
        takeAnswer(receive);
    } catch (...) {
        helper_.reset();
        throw;
    }

    mutable std::mutex mutex_;
    mutable NetcdfOrigin origin_;
    mutable std::optional<ChildProcess> helper_;
    std::vector<NetcdfVariable> variables_;
};

} // namespace

std::unique_ptr<NetcdfFile> openNetcdfApart(NetcdfOrigin origin, const std::stop_token& stop) {
    return std::make_unique<NetcdfFileApart>(std::move(origin), stop);
}

} // namespace dewpoint::io
