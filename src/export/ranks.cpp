#include "export/ranks.hpp"

#include "model/error.hpp"
#include "system/program.hpp"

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
    try {
        void* join =
            libraryFunction(companionFile("dewpoint_mpi.so").string().c_str(), "dewpointJoinRanks");
        return std::unique_ptr<Ranks>(reinterpret_cast<Ranks* (*)()>(join)());
    } catch (const Error&) {
        return nullptr;
    }
}

} // namespace dewpoint
