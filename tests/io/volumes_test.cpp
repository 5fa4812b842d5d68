#include "model/volume.hpp"
#include "reading.hpp"

#include <nlohmann/json.hpp>

namespace dewpoint::test {
namespace {

/// What make_samples.py wrote.
void expectRamp(const Frame& frame) {
    ASSERT_TRUE(frame.volume);
    const Volume& volume = *frame.volume;
    ASSERT_EQ(volume.size, glm::ivec3(2, 3, 4));
    EXPECT_TRUE(isNear(volume.origin, {1, 2, 3}));
    EXPECT_TRUE(isNear(volume.position({1, 2, 3}), {1.5, 2.5, 9}));
    for (int i = 0; i < 24; ++i) {
        const glm::ivec3 at(i % 2, i / 2 % 3, i / 6);
        EXPECT_EQ(volume.values[i], at.x + 10 * at.y + 100 * at.z);
    }
    EXPECT_DOUBLE_EQ(volume.mean, 160.5);
}

/// The sample map with one word of its header changed.
template <typename Number>
std::string withWord(std::string map, std::size_t word, Number value) {
    return map.replace(4 * (word - 1), 4, packed(std::endian::little, value));
}

std::string detachedHeader(std::string_view fields) {
    const std::string attached = sample("ramp_raw.nrrd");
    return attached.substr(0, attached.find("encoding")) + std::string(fields);
}

TEST(Volumes, EveryFormatGivesTheSameGridWhateverItsName) {
    for (const char* name :
         {"ramp.cube", "ramp.mrc", "ramp_raw.nrrd", "ramp_gzip.nrrd", "ramp_text.nrrd"}) {
        SCOPED_TRACE(name);
        expectRamp(onlyFrame(sample(name)));
        expectRamp(onlyFrame(compressed(sample(name), "gz")));
    }
}

TEST(Volumes, CubeHasAtomsUnitsAndOrbitals) {
    const Frame frame = onlyFrame(sample("ramp.cube"));
    EXPECT_THAT(texts(frame, "element"), ElementsAre("O"));
    EXPECT_TRUE(isNear(frame.positions.at(0), {1, 2, 4}));

    const Reading two = readContent("a\nb\n-1 1 0 0\n-1 2 0 0\n1 0 2 0\n2 0 0 2\n1 1 5 0 0\n"
                                    "2 7\n8\n0.5 9 -0.12345-101 9\n");
    ASSERT_EQ(two.error, "");
    EXPECT_THAT(two.warnings, ElementsAre("file: showing the first of its 2 fields"));
    EXPECT_THAT(two.frames[0].volume->values, ElementsAre(0.5F, 0.0F));
    EXPECT_TRUE(isNear(two.frames[0].volume->position({0, 0, 1}), {1, 0, 2}));
    EXPECT_TRUE(isNear(two.frames[0].positions.at(0), {5, 0, 0}));
}

TEST(Volumes, MrcHasEitherByteOrderAStartAndSmallTypes) {
    std::string swapped = sample("ramp.mrc");
    for (auto word = swapped.begin(); word != swapped.end(); word += 4)
        std::reverse(word, word + 4);
    expectRamp(onlyFrame(swapped.replace(208, 4, "MAP ")));

    std::string started = withWord(sample("ramp.mrc").replace(196, 12, 12, '\0'), 5, -3);
    EXPECT_TRUE(isNear(onlyFrame(started).volume->origin, {0, 0, -6}));

    const std::string header = sample("ramp.mrc").substr(0, 1024);
    const std::string bytes(48, '\xc1');
    EXPECT_EQ(onlyFrame(withWord(header, 4, 0) + bytes).volume->max, -63);
    EXPECT_EQ(onlyFrame(withWord(header, 4, 6) + bytes).volume->max, 0xc1c1);
    EXPECT_EQ(onlyFrame(withWord(header, 4, 12) + bytes).volume->max, -2.876953125F);
}

TEST(Volumes, NrrdFindsDetachedDataBesideItsHeader) {
    const ScratchFolder folder;
    const std::string attached = sample("ramp_raw.nrrd");
    const std::string data = attached.substr(attached.size() - 48);
    folder.write("my data.raw", "junk\nxy" + data);
    folder.write("data.gz", compressed("xy" + data, "gz"));
    for (const char* fields : {"encoding: raw\ndata file: my data.raw\nline skip: 1\nbyte skip: 2",
                               "encoding: raw\nDataFile: ./my data.raw\nbyteskip: -1\nnote:=a: b\n",
                               "encoding: gz\r\ndata file: data.gz\r\nbyte skip: 2\r\n"}) {
        const Reading reading = readFiles({{folder.write("a.nhdr", detachedHeader(fields))}});
        ASSERT_EQ(reading.error, "");
        expectRamp(reading.frames.at(0));
    }
}

TEST(Volumes, BadFilesGetTheirPlaceAndCause) {
    const std::string cube = sample("ramp.cube");
    const std::string map = sample("ramp.mrc");
    const std::string nrrd = sample("ramp_raw.nrrd");
    const std::pair<std::string, const char*> cases[] = {
        {cube.substr(0, cube.size() - 53), "line 12: the data ends after 20 of 24 values"},
        {replaced(cube, "1.10000E+02", "oops"), "line 9: expected a value of the grid"},
        {replaced(cube, "\n    3 ", "\n    0 "), "line 6: a grid cannot have 2 x 0 x 4 points"},
        {replaced(cube, "0.944863", "0.000000"), "line 6: the grid's step along axis 1"},
        {map.substr(0, 1100), "byte 1100: the data ends after 19 of 24 values"},
        {withWord(map, 1, 1 << 30), "byte 0: a grid of 2 x 3 x 1073741824 points is larger than"},
        {withWord(map, 1, 1 << 27), "byte 1120: the data ends after 24 of 805306368 values"},
        {withWord(map, 4, 4), "byte 12: mode 4 is none of"},
        {withWord(map, 17, 1), "byte 64: the axes are 1, 1 and 2"},
        {withWord(map, 24, -4), "byte 92: the extended header has a negative length"},
        {replaced(nrrd, "short", "block"), "line 2: 'block' is no type of number"},
        {replaced(nrrd, "dimension: 3", "dimension: 4"), "line 3: it has '4' dimensions"},
        {replaced(nrrd, "endian: big\n", ""), "the header ends without the field \"endian\""},
        {replaced(nrrd, "(0,0,2)", "(1,1,0)"), "line 6: the grid's three axes lie in one plane"},
        {replaced(nrrd, "raw", "gzip"), "the compressed data should start here"},
        {detachedHeader("encoding: raw\ndata file: absent.raw\n"),
         "line 10: the data file 'absent.raw': "},
    };
    for (const auto& [content, message] : cases)
        EXPECT_THAT(readContent(content).error, AllOf(HasSubstr("file: "), HasSubstr(message)));
}

TEST(Volumes, ValuesThatAreNotFiniteBecomeZero) {
    const Reading reading = readContent(replaced(sample("ramp_text.nrrd"), " 321", " nan"));
    EXPECT_THAT(reading.warnings, ElementsAre(HasSubstr("took 1 of 24 values")));
    EXPECT_EQ(reading.frames.at(0).volume->max, 320);
}

TEST(Volumes, OneGoesWithEveryFrameAndSeveralAreFrames) {
    const Reading both =
        readFiles({{samplePath("ramp.mrc"), samplePath("water.dcd"), samplePath("water.psf")}});
    ASSERT_EQ(both.frames.size(), 3) << both.error;
    EXPECT_EQ(both.frames[2].size(), 12);
    expectRamp(both.frames[0]);
    EXPECT_EQ(both.frames[0].volume, both.frames[2].volume);

    OpenRequest request{{samplePath("ramp_raw.nrrd"), samplePath("ramp_text.nrrd")}};
    EXPECT_EQ(readFiles(request).frames.size(), 2);
    request.files.push_back(samplePath("water.xyz"));
    EXPECT_THAT(readFiles(request).error, HasSubstr("are both volumes"));
}

TEST(Volumes, CorpusAgreesWithIndependentReaders) {
    if (!std::filesystem::exists(corpusFolder()))
        GTEST_SKIP() << "there is no corpus";
    for (const auto& entry :
         nlohmann::json::parse(readFile(corpusFolder() / "expected_volumes.json"))) {
        const Reading reading = readFiles({{corpusFolder() / entry["file"].get<std::string>()}});
        ASSERT_EQ(reading.error, "");
        EXPECT_THAT(reading.warnings, IsEmpty());
        const Volume& volume = *reading.frames.at(0).volume;
        EXPECT_EQ(entry["dimensions"],
                  nlohmann::json({volume.size.x, volume.size.y, volume.size.z}));
        EXPECT_FLOAT_EQ(volume.min, entry["min"].get<float>());
        EXPECT_FLOAT_EQ(volume.max, entry["max"].get<float>());
        EXPECT_NEAR(volume.mean, entry["mean"].get<double>(), 1e-8 * (volume.max - volume.min));
    }
}

} // namespace
} // namespace dewpoint::test
