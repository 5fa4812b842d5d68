// The module dewpoint_mpi.so, which is all of Dewpoint that links to MPI.
#include "export/ranks.hpp"

#include <mpi.h>

#include <array>
#include <thread>

namespace dewpoint {
namespace {

enum Tag : std::uint8_t { Ready, Pixels };

/// MPI's own waits spin, which would take a core from drawing, and cannot be cancelled.
bool waitFor(MPI_Request& request, const std::stop_token& stop) {
    int done = 0;
    while (MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && !done &&
           !stop.stop_requested()) {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    return done != 0;
}

class MpiRanks : public Ranks {
public:
    MpiRanks() {
        int provided = 0;
        MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
    }

    bool agree(std::uint64_t number) override {
        std::array least{number, ~number};
        MPI_Allreduce(MPI_IN_PLACE, least.data(), 2, MPI_UINT64_T, MPI_MIN, MPI_COMM_WORLD);
        return least[0] == ~least[1];
    }

    // Pixels move only when both sides are ready, so the first rank never holds a backlog.
    bool sendToFirst(std::span<const std::uint8_t> bytes, const std::stop_token& stop) override {
        MPI_Request request = MPI_REQUEST_NULL;
        MPI_Issend(nullptr, 0, MPI_BYTE, 0, Ready, MPI_COMM_WORLD, &request);
        return waitFor(request, stop) &&
               MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, 0, Pixels,
                        MPI_COMM_WORLD) == MPI_SUCCESS;
    }

    bool receive(int rank, std::span<std::uint8_t> bytes, const std::stop_token& stop) override {
        MPI_Request request = MPI_REQUEST_NULL;
        MPI_Irecv(nullptr, 0, MPI_BYTE, rank, Ready, MPI_COMM_WORLD, &request);
        return waitFor(request, stop) &&
               MPI_Recv(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, rank, Pixels,
                        MPI_COMM_WORLD, MPI_STATUS_IGNORE) == MPI_SUCCESS;
    }

    void leave() override { MPI_Finalize(); }
};

} // namespace
} // namespace dewpoint

extern "C" dewpoint::Ranks* dewpointJoinRanks() {
    return new dewpoint::MpiRanks;
}
