#include "export/svg.hpp"

#include <gtest/gtest.h>

#include <algorithm>

namespace dewpoint::test {
namespace {

using ::testing::IsNotSubstring;
using ::testing::IsSubstring;

TEST(Svg, JoinsPiecesOfOneWidthWhateverTheirOrder) {
    Drawing drawing{
        .size = {30, 20},
        .paper = Color{0x00ff00},
        .layers = {{1,
                    "hatches",
                    {0x0000ff},
                    {{{2, 2}, {3, 1}, 1}, {{2, 2}, {1, 1.25}, 1.02F}, {{3, 1}, {4, 4}, 2}}},
                   {2, "stipples", {0}, {{{5, 6.5}, {5, 6.5}, 1}}}}};
    const std::string text = formatSvg(drawing);
    for (const char* part :
         {R"(viewBox="0 0 30 20")", R"(fill="#00ff00")", R"(id="surface1-hatches")",
          R"(stroke="#0000ff")", "stroke-width=\"1\" d=\"\nM1 1.25L2 2 3 1\"", "\nM4 4L3 1\"",
          R"(<circle cx="5" cy="6.5" r="0.5"/>)"}) {
        EXPECT_PRED_FORMAT2(IsSubstring, part, text);
    }
    std::ranges::reverse(drawing.layers[0].strokes);
    EXPECT_EQ(formatSvg(drawing), text);
    drawing.paper.reset();
    EXPECT_PRED_FORMAT2(IsNotSubstring, "<rect", formatSvg(drawing));
}

} // namespace
} // namespace dewpoint::test
