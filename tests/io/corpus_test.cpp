#include "io/trajectory.hpp"
#include "support/files.hpp"

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include <cmath>

namespace dewpoint::test {
namespace {

using Json = nlohmann::json;

/// The list has six decimals, and positions are single precision.
void expectNear(const glm::dvec3& found, const Json& listed, const char* what) {
    for (int axis = 0; axis < 3; ++axis) {
        const double expected = listed[axis];
        EXPECT_NEAR(found[axis], expected, 2e-5 + 1e-6 * std::abs(expected)) << what << axis;
    }
}

void expectAsListed(const Frame& frame, const Json& listed) {
    ASSERT_EQ(frame.size(), listed["particles"].get<std::size_t>());
    glm::dvec3 low(INFINITY);
    glm::dvec3 high(-INFINITY);
    glm::dvec3 sum(0.0);
    for (const glm::vec3& position : frame.positions) {
        for (int axis = 0; axis < 3; ++axis) {
            low[axis] = std::min<double>(low[axis], position[axis]);
            high[axis] = std::max<double>(high[axis], position[axis]);
            sum[axis] += position[axis];
        }
    }
    expectNear(low, listed["min"], "min");
    expectNear(high, listed["max"], "max");
    expectNear(sum / static_cast<double>(frame.size()), listed["mean"], "mean");
    ASSERT_EQ(frame.cell.has_value(), !listed["cell"].is_null());
    for (int edge = 0; frame.cell && edge < 3; ++edge)
        expectNear(frame.cell->vectors[edge], listed["cell"][edge], "cell");
}

void expectFileAsListed(const Json& listed) {
    OpenRequest request{{corpusFolder() / listed["file"].get<std::string>()}};
    if (listed.contains("topology"))
        request.topology = corpusFolder() / listed["topology"].get<std::string>();
    request.warn = [](const std::string& warning) {
        // One dump was saved without its last line end; no other file has anything amiss.
        EXPECT_NE(warning.find("has no line end"), std::string::npos) << warning;
    };
    Trajectory trajectory(request);
    EXPECT_EQ(trajectory.format(), listed["format"].get<std::string>());
    ASSERT_EQ(trajectory.frameCount(), listed["frames"].get<std::size_t>());
    for (const Json& check : listed["checks"])
        expectAsListed(*trajectory.frame(check["frame"].get<std::size_t>()), check);
    for (std::size_t index = 0; index < trajectory.frameCount(); ++index) {
        const auto frame = trajectory.frame(index);
        for (const auto& property : frame->properties)
            ASSERT_EQ(property->size(), frame->size()) << property->name;
    }
}

TEST(Corpus, EveryFileReadsAsIndependentReadersListIt) {
    if (!std::filesystem::exists(corpusFolder() / "expected.json"))
        GTEST_SKIP() << "there is no corpus in " << corpusFolder();
    const Json list = Json::parse(readFile(corpusFolder() / "expected.json"));
    ASSERT_FALSE(list.empty());
    for (const Json& listed : list) {
        SCOPED_TRACE(listed["file"].get<std::string>());
        EXPECT_NO_THROW(expectFileAsListed(listed));
    }
}

} // namespace
} // namespace dewpoint::test
