#include "cli/commands.hpp"
#include "io/trajectory.hpp"
#include "support/files.hpp"

#include <gmock/gmock.h>

namespace dewpoint::test {
namespace {

using testing::HasSubstr;

/// Two pairs, one across a face, which then merge.
class ClustersCommand : public testing::Test {
protected:
    ClustersCommand() {
        std::string text;
        for (const char* third : {"4", "1.5"}) {
            text += "4\nLattice=\"10 0 0 0 10 0 0 0 10\" Properties=species:S:1:pos:R:3\n"
                    "Ar 9.5 1 1\nAr 0.5 1 1\nAr " +
                    std::string(third) + " 1 1\nAr " + third + " 2 1\n";
        }
        input = folder.write("in.xyz", text).string();
    }

    int run(std::vector<std::string> words) {
        words.insert(words.begin(), {"dewpoint", "clusters", input, "--set", "clusters.cutoff=1.1",
                                     "--set", "clusters.min_size=2"});
        std::vector<const char*> arguments;
        arguments.reserve(words.size());
        for (const std::string& word : words) {
            arguments.push_back(word.c_str());
        }
        testing::internal::CaptureStderr();
        const int status = runProgram(static_cast<int>(arguments.size()), arguments.data());
        errors = testing::internal::GetCapturedStderr();
        return status;
    }

    ScratchFolder folder;
    std::string input;
    std::string table = (folder / "clusters.csv").string();
    std::string other = (folder / "other").string();
    std::string errors;
};

TEST_F(ClustersCommand, WritesClustersAndEvents) {
    ASSERT_EQ(run({"-o", table, "--events", other}), 0) << errors;
    const std::string rows = readFile(table);
    EXPECT_TRUE(rows.starts_with("frame,cluster,size,x,y,z,radius_of_gyration,percolates,"));
    EXPECT_THAT(rows, HasSubstr("\n0,1,2,0,1,1,0.5,0,"));
    EXPECT_THAT(rows, HasSubstr("\n0,2,2,4,1.5,1,0.5,0,"));
    EXPECT_THAT(rows, HasSubstr("\n1,1,4,0.75,1.25,1,"));
    EXPECT_EQ(readFile(other), "frame,event,cluster,size,other,shared\n1,merge,2,2,1,2\n");

    ASSERT_EQ(run({"-o", table, "--frame", "-1", "--set", "clusters.track=false"}), 0) << errors;
    EXPECT_TRUE(readFile(table).ends_with(rows.substr(rows.find("\n1,1,4"))));
}

TEST_F(ClustersCommand, SavesAClusterWhole) {
    ASSERT_EQ(run({"--xyz", other, "--select", "cluster == 1", "--frame", "0"}), 0) << errors;
    const auto saved = Trajectory({.files = {other}}).frame(0);
    EXPECT_EQ(saved->positions, (std::vector<glm::vec3>{{-0.5, 1, 1}, {0.5, 1, 1}}));
}

TEST_F(ClustersCommand, AFailureLosesNothing) {
    folder.write("clusters.csv", "kept");
    const std::string before = readFile(input);
    EXPECT_EQ(run({"-o", table, "--set", "clusters.selection=z >"}), 2);
    EXPECT_THAT(errors, HasSubstr("\"z >\", column 4"));
    EXPECT_EQ(run({"-o", table, "--events", table}), 2);
    EXPECT_EQ(run({"-o", table, "--xyz", input}), 2);
    EXPECT_EQ(readFile(table), "kept");
    EXPECT_EQ(readFile(input), before);
}

} // namespace
} // namespace dewpoint::test
