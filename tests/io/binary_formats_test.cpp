#include "reading.hpp"

#include "model/error.hpp"

namespace dewpoint::test {
namespace {

constexpr auto big = std::endian::big;
constexpr auto little = std::endian::little;
using u8 = std::uint8_t;
using u16 = std::uint16_t;
using u64 = std::uint64_t;

std::string patched(std::string bytes, std::size_t offset, const std::string& with) {
    return bytes.replace(offset, with.size(), with);
}

/// Writes DCD files of two atoms, whose header claims 99 frames.
struct DcdWriter {
    std::endian order = little;
    bool longMarkers = false;
    int version = 24;
    int fixed = 0;
    std::vector<double> cell;

    std::string record(const std::string& payload) const {
        const std::string marker = longMarkers ? packed(order, u64{payload.size()})
                                               : packed(order, static_cast<int>(payload.size()));
        return marker + payload + marker;
    }

    std::string header(int atoms = 2) const {
        return record("CORD" + packed(order, 99, 100, 10, 0, 0, 0, 0, 0, fixed, 1.0F,
                                      int{!cell.empty()}, 0, 0, 0, 0, 0, 0, 0, 0, version)) +
               record(packed(order, 1) + std::string(80, ' ')) + record(packed(order, atoms)) +
               (fixed > 0 ? record(packed(order, 2)) : "");
    }

    template <typename... Floats>
    std::string frame(Floats... x) const {
        std::string numbers;
        for (const double value : cell)
            numbers += packed(order, value);
        return (cell.empty() ? "" : record(numbers)) + record(packed(order, x...)) +
               record(packed(order, (2 * x)...)) + record(packed(order, (3 * x)...));
    }
};

TEST(Dcd, ReadsEitherByteOrderAndMarkerSize) {
    for (const DcdWriter& writer :
         {DcdWriter{little, false}, {little, true}, {big, false}, {big, true}}) {
        const Reading reading =
            readContent(writer.header() + writer.frame(1.F, 2.F) + writer.frame(3.F, 4.F));
        ASSERT_EQ(reading.frames.size(), 2) << reading.error;
        EXPECT_THAT(reading.warnings, IsEmpty());
        EXPECT_TRUE(isNear(reading.frames[1].positions.at(1), {4, 8, 12}));
        EXPECT_EQ(reading.frames[1].timestep, 110);
        EXPECT_THAT(reading.frames[1].properties, IsEmpty());
    }
}

TEST(Dcd, FixedAtomsComeFromTheFirstFrame) {
    const DcdWriter writer{.fixed = 1, .cell = {5, 0, 5, 0, 0, 5}};
    const Reading reading =
        readContent(writer.header() + writer.frame(1.F, 2.F) + writer.frame(7.F));
    EXPECT_TRUE(isNear(reading.frames.at(1).positions.at(0), {1, 2, 3}));
    EXPECT_TRUE(isNear(reading.frames.at(1).positions.at(1), {7, 14, 21}));
}

TEST(Dcd, ReadsCosinesDegreesAndMatrices) {
    const auto withCell = [](const DcdWriter& writer) {
        return onlyFrame(writer.header() + writer.frame(1.F, 2.F));
    };
    const glm::dmat3 hexagonal{{10, 0, 0}, {10, 17.320508, 0}, {0, 0, 30}};
    EXPECT_TRUE(hasEdges(withCell({.cell = {10, 0.5, 20, 0, 0, 30}}), hexagonal));
    EXPECT_TRUE(hasEdges(withCell({.cell = {10, 60, 20, 90, 90, 30}}), hexagonal));
    EXPECT_TRUE(hasEdges(withCell({.version = 36, .cell = {10, 0.5, 20, 0.25, -1, 30}}),
                         {{10, 0.5, 0.25}, {0.5, 20, -1}, {0.25, -1, 30}}));
    EXPECT_FALSE(withCell({.cell = {0, 0, 0, 0, 0, 0}}).cell);
}

TEST(Dcd, RefusesAHeaderThatClaimsTooMuch) {
    const DcdWriter writer;
    EXPECT_EQ(readContent(writer.header(900'000'000) + writer.frame(1.F, 2.F)).error,
              "file: byte 196: expected a record of 3600000000 bytes, found one of 8");
    EXPECT_THAT(readContent(writer.header(500'000'000) + packed(little, 2'000'000'000)).error,
                HasSubstr("byte 196: the file ends inside a frame of 500000000 particles"));
    EXPECT_THAT(readContent("not a trajectory", "a.dcd").error,
                HasSubstr("expected the CORD record"));
}

TEST(Xtc, UpToNineAtomsAreNotPacked) {
    const Frame frame = onlyFrame(packed(big, 1995, 1, 7, 0.5F) + std::string(36, '\0') +
                                  packed(big, 1, 0.1F, 0.2F, 0.3F));
    EXPECT_TRUE(isNear(frame.positions.at(0), {1, 2, 3}));
    EXPECT_FALSE(frame.cell);
    EXPECT_EQ(frame.timestep, 7);
}

TEST(Xtc, ReadsWideRanges) {
    const Reading reading = readContent(sample("wide.xtc"));
    ASSERT_EQ(reading.frames.size(), 2) << reading.error;
    for (const Frame& frame : reading.frames)
        for (int atom = 0; atom < 11; ++atom)
            EXPECT_TRUE(isNear(frame.positions[atom], waterPosition(0, atom)));
    EXPECT_TRUE(isNear(reading.frames[0].positions[11], glm::dvec3(80'000)));
    EXPECT_TRUE(isNear(reading.frames[1].positions[11], glm::dvec3(200'000)));
}

TEST(Xtc, Magic2023HasALongByteCount) {
    const std::string original = sample("water.xtc");
    constexpr std::size_t byteCount = 88;
    EXPECT_EQ(
        summary(
            readContent(patched(original, 0, packed(big, 2023)).insert(byteCount, 4, '\0')).frames),
        summary(readContent(original).frames));
    const std::string huge = packed(big, 900'000'000);
    EXPECT_THAT(readContent(patched(patched(original, 4, huge), 52, huge)).error,
                HasSubstr("cannot be the positions of 900000000 atoms"));
}

template <typename Real>
std::string trrFrame(bool box, bool positions) {
    constexpr int size = sizeof(Real);
    const std::string vector = packed(big, Real{1}, Real{2}, Real{3});
    return packed(big, 1993, 13, 12) + "GMX_trn_file" +
           packed(big, 0, 0, box * 9 * size, 0, 0, 0, 0, positions * 3 * size, 3 * size, 3 * size,
                  1, 40, 0, Real{2}, Real{0}) +
           (box ? vector + vector + vector : "") + (positions ? vector : "") + vector + vector;
}

TEST(Trr, FramesMayBeDoubleAndLackABoxOrPositions) {
    const Reading reading =
        readContent(trrFrame<float>(true, true) + trrFrame<float>(true, false) +
                    trrFrame<double>(false, true) + trrFrame<double>(false, false));
    ASSERT_EQ(reading.frames.size(), 2) << reading.error;
    EXPECT_TRUE(reading.frames[0].cell);
    EXPECT_FALSE(reading.frames[1].cell);
    EXPECT_TRUE(isNear(reading.frames[1].positions.at(0), {10, 20, 30}));
    EXPECT_THAT(texts(reading.frames[1], "vy"), ElementsAre("20"));
    EXPECT_THAT(texts(reading.frames[1], "fz"), ElementsAre("0.3"));
    EXPECT_EQ(readContent(trrFrame<float>(true, false)).error,
              "file: none of its frames has positions");
}

/// A CDF-1 file of one atom in a box that is open along c. Both variables have a scale_factor of 2.
std::string scaledNetcdf(int atoms) {
    const auto name = [](std::string text) {
        const auto length = static_cast<int>(text.size());
        return packed(big, length) + text.append(-length & 3, '\0');
    };
    const std::string scaledFloats =
        packed(big, 12, 1) + name("scale_factor") + packed(big, 5, 1, 2.0F, 5, 12);
    const auto header = [&](int begin) {
        return "CDF\x01" + packed(big, 1, 10, 3) + name("frame") + packed(big, 0) + name("atom") +
               packed(big, atoms) + name("spatial") + packed(big, 3, 0, 0, 11, 2) +
               name("cell_lengths") + packed(big, 2, 0, 2) + scaledFloats + packed(big, begin) +
               name("coordinates") + packed(big, 3, 0, 1, 2) + scaledFloats +
               packed(big, begin + 12);
    };
    return header(static_cast<int>(header(0).size())) + packed(big, 4.F, 5.F, 0.F, 1.F, 2.F, 3.F);
}

TEST(Netcdf, Hdf5ReadsAsClassicDoes) {
    const std::string content = sample("water_hdf5.nc");
    const std::string classic = summary(readContent(sample("water.ncdf")).frames);
    EXPECT_EQ(summary(readContent(content).frames), classic);
    EXPECT_EQ(summary(readContent(compressed(content, "gz")).frames), classic);
    EXPECT_THAT(
        readContent(content.substr(0, 9000)).error,
        HasSubstr("file: byte 28: the file is cut short of its " + std::to_string(content.size())));
}

TEST(Netcdf, DamageThatHangsOrCrashesHdf5IsAnError) {
    const std::string whole = sample("water_hdf5.nc");
    const std::size_t heap = whole.find("GCOL");
    // The size of the heap's first object, on which HDF5 1.10 loops, and the size of the heap.
    for (const auto& [offset, byte] : {std::pair(24, "\x40"), {8, "\xa4"}})
        EXPECT_THAT(readContent(patched(whole, heap + offset, byte)).error,
                    HasSubstr("file: cannot read the header: "));
}

TEST(Netcdf, Hdf5FramesOutliveADamagedOne) {
    // The last deflated chunk that starts so holds the last frame's cell angles.
    std::string content = sample("water_hdf5.nc");
    const std::size_t chunk = content.rfind("\x78\x01\x63\x60");
    const ScratchFolder folder;
    Trajectory trajectory({.files = {folder.write("run.nc", patched(content, chunk, "bad"))}});
    EXPECT_THROW(trajectory.frame(2), Error);
    EXPECT_TRUE(isNear(trajectory.frame(1)->positions[5], waterPosition(1, 5)));
}

TEST(Netcdf, AppliesScaleFactorsAndOpenAxes) {
    const Frame frame = onlyFrame(scaledNetcdf(1));
    EXPECT_TRUE(isNear(frame.positions.at(0), {2, 4, 6}));
    EXPECT_TRUE(hasEdges(frame, {{8, 0, 0}, {0, 10, 0}, {0, 0, 0}}));
    EXPECT_THAT(frame.cell->periodic, ElementsAre(true, true, false));
    EXPECT_THAT(readContent(scaledNetcdf(100'000'000)).error,
                HasSubstr("the file ends inside a frame"));
    EXPECT_THAT(readContent(patched(scaledNetcdf(1), 12, packed(big, INT32_MAX))).error,
                HasSubstr("byte 12: 2147483647 is impossible"));
}

TEST(Gsd, ChunksThatAFrameLacksComeFromFrameZero) {
    const Frame last = readContent(sample("water.gsd")).frames.at(2);
    EXPECT_EQ(texts(last, "type").at(1), "H");
    EXPECT_EQ(texts(last, "radius").at(0), "1.5");
    EXPECT_EQ(texts(last, "energy").at(11), "13");
    EXPECT_EQ(last.timestep, 20);
    EXPECT_TRUE(isNear(last.cell->origin, {-12.5, -12.5, -11}));
    EXPECT_FALSE(last.angstrom);
}

std::string gsdVersionOne(unsigned particles) {
    const auto field = [](std::string text) { return text.append(64 - text.size(), '\0'); };
    const auto entry = [](u64 offset, unsigned columns, u16 name, u8 type) {
        return packed(little, u64{0}, u64{1}, offset, columns, name, type, u8{0});
    };
    return packed(little, u64{0x65df65df65df65df}, u64{256}, u64{2}, u64{320}, u64{2}, 1 << 16,
                  1 << 16) +
           field("test") + field("hoomd") + std::string(80, '\0') + entry(448, 1, 0, 3) +
           entry(452, 3, 1, 10) + field("particles/N") + field("particles/position") +
           packed(little, particles, 1.0, 2.0, 3.0);
}

TEST(Gsd, ReadsVersionOne) {
    EXPECT_TRUE(isNear(onlyFrame(gsdVersionOne(1)).positions.at(0), {1, 2, 3}));
    EXPECT_EQ(readContent(gsdVersionOne(900'000'000)).error,
              "file: byte 452: particles/position has 1 x 3 values, not 900000000 x 3");
}

std::string mmpld(u16 version, const std::string& frame) {
    const std::string box = packed(little, 0.F, 0.F, 0.F, 9.F, 9.F, 9.F);
    return std::string("MMPLD\0", 6) + packed(little, version, 1) + box + box +
           packed(little, u64{76}, u64{76 + frame.size()}) + frame;
}

TEST(Mmpld, ReadsEveryVertexAndColourType) {
    const std::string vertices[] = {
        "", packed(little, 1.F, 2.F, 3.F), packed(little, 1.F, 2.F, 3.F, 0.5F),
        packed(little, u16{1}, u16{2}, u16{3}), packed(little, 1.0, 2.0, 3.0)};
    const std::string orange = packed(little, u8{255}, u8{51}, u8{0});
    const std::string colors[] = {"",
                                  orange,
                                  orange + 'a',
                                  packed(little, 7.F),
                                  packed(little, 1.F, 0.2F, 0.F),
                                  packed(little, 1.F, 0.2F, 0.F, 1.F),
                                  packed(little, u16{65535}, u16{13107}, u16{0}, u16{0}),
                                  packed(little, 7.0)};
    for (u8 vertex = 1; vertex < 5; ++vertex) {
        for (u8 color = 0; color < 8; ++color) {
            const bool scalar = color == 3 || color == 7;
            const Frame frame = onlyFrame(mmpld(
                100, packed(little, 1, vertex, color) + (vertex == 2 ? "" : packed(little, 0.5F)) +
                         (color == 0 ? orange + 'a'
                          : scalar   ? packed(little, 0.F, 9.F)
                                     : "") +
                         packed(little, u64{1}) + vertices[vertex] + colors[color]));
            EXPECT_TRUE(isNear(frame.positions.at(0), {1, 2, 3}));
            EXPECT_THAT(texts(frame, "radius"), ElementsAre("0.5"));
            EXPECT_THAT(texts(frame, scalar ? "intensity" : "color"),
                        ElementsAre(scalar ? "7" : std::to_string(0xff3300)));
        }
    }
}

TEST(Mmpld, ReadsEveryVersion) {
    const auto lists = [](const std::string& box, const std::string& trailer, u64 count = 1) {
        const std::string list = packed(little, u8{1}, u8{0}, 0.5F, -1, count) + box +
                                 packed(little, 1.F, 2.F, 3.F) + trailer;
        return packed(little, 3) + list + packed(little, u8{0}, u8{0}, -1, u64{0}) + box + trailer +
               list;
    };
    const std::string time = packed(little, 2.5F);
    const std::string box(24, '\0');
    const std::tuple<u16, std::string, bool> cases[] = {
        {101, lists("", packed(little, 1, u64{3}) + "abc"), false},
        {102, time + lists("", ""), true},
        {103, time + lists(box, ""), true},
        {103, lists(box, ""), false}};
    for (const auto& [version, bytes, timed] : cases) {
        const Frame frame = onlyFrame(mmpld(version, bytes));
        EXPECT_THAT(texts(frame, "type"), ElementsAre("0", "2"));
        EXPECT_TRUE(isNear(frame.positions.at(1), {1, 2, 3}));
        EXPECT_EQ(frame.time, timed ? std::optional(2.5) : std::nullopt);
    }
    EXPECT_EQ(readContent(mmpld(100, lists("", "", 900'000'000))).error,
              "file: byte 80: a list of 900000000 particles does not fit in its frame");
}

} // namespace
} // namespace dewpoint::test
