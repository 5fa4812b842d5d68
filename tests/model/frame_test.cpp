#include "model/frame.hpp"

#include <gtest/gtest.h>

namespace dewpoint {

TEST(Frame, SetReplacesAPropertyOfTheSameName) {
    Frame frame;
    frame.set({"q", Reals{1, 2}});
    frame.set({"q", Integers{3, 4}});
    ASSERT_EQ(frame.properties.size(), 1U);
    EXPECT_EQ(frame.values<Reals>("q"), nullptr);
    EXPECT_EQ(*frame.values<Integers>("q"), (Integers{3, 4}));
}

TEST(Cell, CornersSpanATiltedCell) {
    const Cell cell{.vectors = {{2, 0, 0}, {1, 3, 0}, {0, 1, 4}}, .origin = {-1, -1, -1}};
    EXPECT_EQ(cell.corner(0), glm::dvec3(-1, -1, -1));
    EXPECT_EQ(cell.corner(2), glm::dvec3(0, 2, -1));
    EXPECT_EQ(cell.corner(7), glm::dvec3(2, 3, 3));
}

} // namespace dewpoint
