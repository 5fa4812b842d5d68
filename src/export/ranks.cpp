#include "export/ranks.hpp"

#include "export/system.hpp"
#include "io/bytes/system.hpp"
#include "model/error.hpp"

#include <cstdlib>

namespace dewpoint {

Shard launchedRank() {
    const auto number = [](const char* variable) {
        const char* text = std::getenv(variable);
        return text ? std::atoi(text) : 0;
    };
    const Shard rank{number("OMPI_COMM_WORLD_RANK"), number("OMPI_COMM_WORLD_SIZE")};
    return rank.index >= 0 && rank.index < rank.count ? rank : Shard{};
}

std::unique_ptr<Ranks> joinRanks() {
    for (const char* folder : {".", "../lib/dewpoint"}) {
        const std::filesystem::path module = programFolder() / folder / "dewpoint_mpi.so";
        try {
            void* join = io::libraryFunction(module.string().c_str(), "dewpointJoinRanks");
            return std::unique_ptr<Ranks>(reinterpret_cast<Ranks* (*)()>(join)());
        } catch (const Error&) {
            continue;
        }
    }
    return nullptr;
}

} // namespace dewpoint
