#include "io/trajectory.hpp"
#include "support/files.hpp"

#include <gtest/gtest.h>

namespace dewpoint::test {
namespace {

TEST(Trajectory, ReadsTheArgonRun) {
    Trajectory trajectory({{argonRun()}});
    EXPECT_EQ(trajectory.format(), "lammps-dump");
    ASSERT_EQ(trajectory.frameCount(), 60);
    const auto last = trajectory.frame(59);
    EXPECT_EQ(last->size(), 5000);
    EXPECT_NEAR(last->cell->vectors[0].x, 164, 0.5);
    EXPECT_TRUE(last->find("c_cluster"));
}

} // namespace
} // namespace dewpoint::test
