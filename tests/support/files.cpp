#include "support/files.hpp"

#include <fstream>
#include <random>
#include <sstream>

namespace dewpoint::test {

namespace fs = std::filesystem;

fs::path sourceFolder() {
    return DEWPOINT_SOURCE_DIR;
}

fs::path argonRun() {
    return sourceFolder() / "data" / "argon.lammpstrj.gz";
}

fs::path corpusFolder() {
    return sourceFolder().parent_path() / "shared" / "corpus";
}

std::string readFile(const fs::path& path) {
    std::ostringstream content;
    content << std::ifstream(path, std::ios::binary).rdbuf();
    return content.str();
}

ScratchFolder::ScratchFolder() {
    std::random_device random;
    do {
        path_ = fs::temp_directory_path() / ("dewpoint-test-" + std::to_string(random()));
    } while (!fs::create_directory(path_));
}

ScratchFolder::~ScratchFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
}

fs::path ScratchFolder::write(std::string_view name, std::string_view content) const {
    std::ofstream(path_ / name, std::ios::binary) << content;
    return path_ / name;
}

} // namespace dewpoint::test
