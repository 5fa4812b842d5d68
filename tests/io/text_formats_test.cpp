#include "reading.hpp"

#include "model/elements.hpp"

#include <fmt/core.h>

#include <random>

namespace dewpoint::test {
namespace {

std::string dump(std::string_view columns, std::string_view rows,
                 std::string_view box = "pp pp pp\n0 10\n0 10\n0 10") {
    return fmt::format(
        "ITEM: TIMESTEP\n5\nITEM: NUMBER OF ATOMS\n{}\nITEM: BOX BOUNDS {}\nITEM: ATOMS {}\n{}",
        std::count(rows.begin(), rows.end(), '\n'), box, columns, rows);
}

TEST(Elements, HaveRadiiColoursAndNumbers) {
    EXPECT_EQ(findElement("aR"), elementByNumber(18));
    EXPECT_FLOAT_EQ(findElement("Ar")->vanDerWaalsRadius, 1.88F);
    EXPECT_EQ(findElement("O")->color, 0xff0d0d);
    EXPECT_EQ(findElement("Au")->color, 0xffd123);
    EXPECT_FALSE(findElement("Xx") || findElement("") || elementByNumber(119));
}

TEST(Dump, DispatchesOnItemNames) {
    const std::string frame = dump("x y z", "1 2 3\n");
    const Reading reading =
        readContent("ITEM: UNITS\nlj\nITEM: TIME\n0.5\nITEM: NEWS\nany\nthing\n" + frame + frame);
    ASSERT_EQ(reading.frames.size(), 2) << reading.error;
    EXPECT_EQ(reading.frames[0].time, 0.5);
    EXPECT_EQ(reading.frames[0].timestep, 5);
    EXPECT_FALSE(reading.frames[1].angstrom) << "the units of the first frame hold for all";
    EXPECT_THAT(reading.frames[0].properties, IsEmpty());
}

TEST(Dump, PrefersPlainThenScaledThenUnwrappedPositions) {
    const auto first = [](std::string_view columns) {
        return onlyFrame(dump(columns, "1 2 3 4 5 6\n", "pp pp pp\n-1 9\n-1 9\n-1 9"))
            .positions.at(0);
    };
    EXPECT_TRUE(isNear(first("xs ys zs x y z"), {4, 5, 6}));
    EXPECT_TRUE(isNear(first("xu yu zu xs ys zs"), {39, 49, 59}));
    EXPECT_TRUE(isNear(first("xsu ysu zsu zu yu xu"), {6, 5, 4}));
    EXPECT_TRUE(isNear(first("x y a xsu ysu zsu"), {39, 49, 59}));
    EXPECT_TRUE(isNear(first("a b c xs y zu"), {39, 5, 6}));
    EXPECT_TRUE(isNear(first("a b c d x y"), {5, 6, 0}));
}

TEST(Dump, TakesTiltsOffTheBounds) {
    const Frame frame =
        onlyFrame(dump("xs ys zs", "1 1 1\n", "xy xz yz pp fs pp\n-4 11 -2\n-1 12 -3\n3 13 -3"));
    EXPECT_TRUE(hasEdges(frame, {{10, 0, 0}, {-2, 10, 0}, {-3, -3, 10}}));
    EXPECT_TRUE(isNear(frame.cell->origin, {1, 2, 3}));
    EXPECT_TRUE(isNear(frame.positions[0], {6, 9, 13}));
    EXPECT_THAT(frame.cell->periodic, ElementsAre(true, false, true));
}

TEST(Dump, ReadsGeneralTriclinicBoxes) {
    const Frame frame =
        onlyFrame(dump("xs ys zs", "1 0 0\n", "abc origin ff pp pp\n1 2 0 7\n-2 1 0 8\n0 1 3 9"));
    EXPECT_TRUE(hasEdges(frame, {{1, 2, 0}, {-2, 1, 0}, {0, 1, 3}}));
    EXPECT_TRUE(isNear(frame.positions[0], {8, 10, 9}));
    EXPECT_FALSE(frame.cell->periodic[0]);
}

TEST(Dump, KeepsEveryColumn) {
    const Frame frame =
        onlyFrame(dump("element id x y z type c_pe[1] diameter tag",
                       "CU 9007199254740993 0 0 0 10 -1.5 3 left\nni 2 0 0 0 9 1e3 5 right\n"));
    EXPECT_THAT(texts(frame, "id"), ElementsAre("9007199254740993", "2"));
    EXPECT_THAT(texts(frame, "element"), ElementsAre("Cu", "Ni"));
    EXPECT_THAT(frame.values<Labels>("type")->names, ElementsAre("9", "10"));
    EXPECT_THAT(texts(frame, "type"), ElementsAre("10", "9"));
    EXPECT_THAT(texts(frame, "c_pe[1]"), ElementsAre("-1.5", "1000"));
    EXPECT_THAT(texts(frame, "radius"), ElementsAre("1.5", "2.5"));
    EXPECT_THAT(texts(frame, "tag"), ElementsAre("left", "right"));
}

TEST(Dump, CountColumnsAndCellArePerFrame) {
    const Reading reading =
        readContent(dump("x y z", "1 2 3\n") + dump("id x y z", "") +
                    dump("q x y z", "7 1 2 3\n8 4 5 6\n", "pp pp pp\n0 4\n0 5\n0 6"));
    ASSERT_EQ(reading.frames.size(), 3) << reading.error;
    EXPECT_EQ(reading.frames[1].size(), 0);
    EXPECT_THAT(texts(reading.frames[2], "q"), ElementsAre("7", "8"));
    EXPECT_TRUE(hasEdges(reading.frames[2], {{4, 0, 0}, {0, 5, 0}, {0, 0, 6}}));
}

TEST(Dump, ALastLineWithNoEndIsCutShort) {
    const std::string frame = dump("x y z", "1 2 3.25\n");
    const std::string cut = frame.substr(0, frame.size() - 2);
    const Reading reading = readContent(frame + cut);
    EXPECT_EQ(reading.frames.size(), 1);
    EXPECT_THAT(reading.warnings,
                ElementsAre("file: line 20: the last line has no line end; the last frame is cut "
                            "short, keeping the 1 whole frame before it"));
    const Reading alone = readContent(cut);
    EXPECT_EQ(alone.frames.size(), 1);
    EXPECT_THAT(alone.warnings, ElementsAre(HasSubstr("its last value may be cut short")));
}

TEST(Dump, ReadsUnusualNumbers) {
    const Frame frame = onlyFrame(dump("id x y z a b", "1e+02 1.5D+01 +2 3,5 1.0-100 -.5\n"));
    EXPECT_TRUE(isNear(frame.positions[0], {15, 2, 3.5}));
    EXPECT_THAT(texts(frame, "id"), ElementsAre("100"));
    EXPECT_THAT(texts(frame, "b"), ElementsAre("-0.5"));
}

TEST(Dump, NumbersOfAnyLengthRoundAsTheCLibraryRoundsThem) {
    std::mt19937 random(1);
    std::string rows;
    Reals expected;
    for (int row = 0; row < 5000; ++row) {
        const double value = std::ldexp(static_cast<int>(random()), -(row % 47));
        const std::string word = fmt::format("{:.{}f}", value, row % 21);
        rows += "0 0 0 " + word + "\n";
        expected.push_back(static_cast<float>(std::stod(word)));
    }
    EXPECT_EQ(*onlyFrame(dump("x y z a", rows)).values<Reals>("a"), expected);
    for (const std::string word : {"-", ".", "-.", "1.2.3", "1-2", "1e"})
        EXPECT_THAT(readContent(dump("x y z", "0 0 " + word + "\n")).error,
                    HasSubstr("'" + word + "'"));
}

TEST(Dump, LeavesOutParticlesThatBlewUp) {
    const Reading reading =
        readContent(dump("x y z q", "1 1 1 5\n-nan 0 0 6\n0 inf 0 7\n0 0 1e39 8\n1e30 2 2 9\n"));
    EXPECT_THAT(
        reading.warnings,
        ElementsAre("file: frame 0: left out 3 of 5 particles, whose position is nan or infinite"));
    EXPECT_THAT(texts(reading.frames.at(0), "q"), ElementsAre("5", "9"));
    EXPECT_THAT(texts(reading.frames.at(0), "id"), ElementsAre("1", "5"));
}

TEST(Dump, ALargeFrameIsParsedInPiecesWithoutLosingItsPlace) {
    constexpr int count = 150'000;
    std::string rows;
    for (int row = 0; row < count; ++row)
        rows += fmt::format("{} t{} {}.5 {} -1\n", row, (count - row) / 1000, row % 999, row % 7);
    const Frame frame = onlyFrame(dump("id type x y z", rows));
    ASSERT_EQ(frame.size(), count);
    const Strings types = texts(frame, "type");
    for (int row = 0; row < count; ++row) {
        ASSERT_EQ(frame.positions[row], glm::vec3(row % 999 + 0.5, row % 7, -1));
        ASSERT_EQ(types[row], fmt::format("t{}", (count - row) / 1000));
    }
    rows = replaced(replaced(rows, "\n99999 ", "\nfirst "), "\n140000 ", "\nsecond ");
    EXPECT_EQ(readContent(dump("id type x y z", rows)).error,
              "file: line 100009: expected a whole number in column 'id', found 'first'");
}

TEST(Dump, SaysWhatIsWrongAndWhere) {
    const auto error = [](const std::string& content) { return readContent(content).error; };
    const std::string good = dump("x y z", "1 2 3\n");
    EXPECT_EQ(error(dump("x y z", "1.0 2.0 3.0\n1 2\n")),
              "file: line 11: expected 3 values in the row, found 2");
    EXPECT_EQ(error(dump("x y z", "1 2 3 4\n")),
              "file: line 10: the row has more values than its 3 columns: '4'");
    EXPECT_EQ(error(dump("x y z", "1 2x 3\n")),
              "file: line 10: expected a number in column 'y', found '2x'");
    EXPECT_EQ(error(dump("id type", "1 2\n")),
              "file: line 9: no column gives positions: x, xs, xu or xsu is needed");
    EXPECT_EQ(error(replaced(good, "\n1\n", "\n-1\n")),
              "file: line 4: the number of particles is negative (-1)");
    EXPECT_EQ(error(replaced(good, "\n1\n", "\n999999999\n")),
              "file: line 10: the file ends after 1 of 999999999 particles");
    EXPECT_THAT(error(replaced(good, "\n1\n", "\n99999999999\n")),
                HasSubstr("more than the limit"));
    EXPECT_EQ(error(replaced(good, "\n1\n", "\n2\n") + good),
              "file: line 11: found 'ITEM: TIMESTEP' after only 1 of 2 particles");
    EXPECT_THAT(error(replaced(good, "0 10", "0 nan")), HasSubstr("not a finite number"));
    EXPECT_THAT(error(replaced(good, "0 10", "0 10 2")), HasSubstr("line 6: the box has a tilt"));
    EXPECT_THAT(error(replaced(good, "OF ATOMS", "OF ENTRIES")), HasSubstr("dump local"));
    EXPECT_THAT(error(dump("x y z" + replaced(std::string(5000, 'a'), "a", " a"), "1\n")),
                HasSubstr("more columns than the limit"));
    EXPECT_THAT(error(compressed(good.substr(0, 15) + std::string(17 << 20, '7'), "zst")),
                HasSubstr("line 2: the line is longer than the limit"));
}

TEST(Xyz, TakesKeysInAnyOrderAndCase) {
    const Frame frame =
        onlyFrame("1\nPBC=\"T F T\" note=\"a \\\" Lattice=1\" flag properties = "
                  "pos:R:3:Species:S:1:ok:L:1:velo:R:3:cs:R:2:color:R:3 time=2.5 "
                  "LATTICE=[[1,0,0],[0,2,0],[0,1,3]]\n1 2 3 fe T 4 5 6 7 8 1 0 1\n");
    EXPECT_TRUE(hasEdges(frame, {{1, 0, 0}, {0, 2, 0}, {0, 1, 3}}));
    EXPECT_THAT(frame.cell->periodic, ElementsAre(true, false, true));
    EXPECT_EQ(frame.time, 2.5);
    EXPECT_THAT(texts(frame, "element"), ElementsAre("Fe"));
    EXPECT_THAT(texts(frame, "ok"), ElementsAre("1"));
    EXPECT_THAT(texts(frame, "vy"), ElementsAre("5"));
    EXPECT_THAT(texts(frame, "cs[2]"), ElementsAre("8"));
    EXPECT_THAT(*frame.values<Integers>("color"), ElementsAre(0xff00ff));
}

TEST(Xyz, KeysAreIndependent) {
    EXPECT_TRUE(onlyFrame("1\nLattice=\"1 0 0 0 1 0 0 0 1\"\nH 0 0 0\n").cell);
    EXPECT_FALSE(onlyFrame("1\npbc=\"T T T\" it's \"open\nH 0 0 0\n").cell);
    EXPECT_THAT(texts(onlyFrame("1\nProperties=Z:I:1:pos:R:3\n29 0 0 0\n"), "element"),
                ElementsAre("Cu"));
    EXPECT_EQ(readContent("1\nLattice=\"1 0 0 0 1 0 0 0\"\nH 0 0 0\n").error,
              "file: line 2: Lattice needs 9 numbers, but has 8");
    EXPECT_THAT(readContent("1\nProperties=pos:R:999999999\n0 0 0\n").error, HasSubstr("limit"));
}

TEST(Xyz, SpeciesMayBeNumbersOrLabels) {
    const Frame numbers = onlyFrame("2\nAtoms. Timestep: 40\n1 0 0 0\n2 1 1 1\n");
    EXPECT_THAT(texts(numbers, "type"), ElementsAre("1", "2"));
    EXPECT_FALSE(numbers.find("element"));
    EXPECT_EQ(numbers.timestep, 40);
    const Frame labels = onlyFrame("4\n\nC12 0 0 0 0.5\nOW 0 0 0\nsolvent 0 0 0\nb\xe9ta 0 0 0\n");
    EXPECT_THAT(texts(labels, "element"), ElementsAre("C", "O", "solvent", "béta"));
    EXPECT_THAT(texts(labels, "column5"), ElementsAre("0.5", "nan", "nan", "nan"));
}

std::string pdbAtom(std::string_view serial, std::string_view name, std::string_view residue,
                    std::string_view number, std::string_view element = "") {
    return fmt::format(
        "ATOM  {:>5} {:4} {:4}A{:>4}    -100.000-200.000   3.000  1.00 20.00{:>12}\n", serial, name,
        residue, number, element);
}

TEST(Pdb, FramesEndAtEndAndShareOneCell) {
    const std::string atom = pdbAtom("1", " N", "ALA", "1");
    const Reading reading = readContent("CRYST1   10.000   11.000   12.000  90.00  90.00  90.00\n" +
                                        atom + "END\n" + atom + "ENDMDL\nEND\n" + atom);
    ASSERT_EQ(reading.frames.size(), 3) << reading.error;
    EXPECT_TRUE(hasEdges(reading.frames[2], {{10, 0, 0}, {0, 11, 0}, {0, 0, 12}}));
    EXPECT_TRUE(isNear(reading.frames[2].positions[0], {-100, -200, 3}));
    EXPECT_FALSE(onlyFrame("CRYST1    1.000    1.000    1.000  90.00  90.00  90.00\n" + atom).cell);
}

TEST(Pdb, KeepsTheOrderWhenNumbersOverflow) {
    const Frame frame =
        onlyFrame(pdbAtom("99999", " CA", "ALA", "1") + pdbAtom("186a0", "CA", "CA", "9999") +
                  pdbAtom("*****", " OH2", "TIP3", "A000") + pdbAtom("*****", "1HB", "ALA", "1") +
                  pdbAtom("A0000", "HG", "LIG", "2", "HG") + pdbAtom("1", "SOD", "SOD", "3"));
    EXPECT_THAT(texts(frame, "element"), ElementsAre("C", "Ca", "O", "H", "Hg", "Na"));
    EXPECT_THAT(texts(frame, "resid"), ElementsAre("1", "9999", "10000", "1", "2", "3"));
    EXPECT_EQ(texts(frame, "resname")[2], "TIP3");
    EXPECT_THAT(texts(frame, "chain"), Each("A"));
    EXPECT_THAT(texts(frame, "bfactor"), Each("20"));
}

TEST(Pdb, SaysWhatIsWrongAndWhere) {
    const std::string atom = pdbAtom("1", " N", "ALA", "1");
    EXPECT_EQ(readContent(atom + replaced(atom, "   3.000", "********")).error,
              "file: line 2: expected a coordinate in columns 31 to 54, found '********'");
    EXPECT_THAT(readContent(atom + atom.substr(0, 40) + "\nEND\n").error,
                HasSubstr("line 2: the atom record has 40"));
}

TEST(Mmcif, ReadsQuotedNamesAndSaysWhatIsWrong) {
    const std::string head =
        "data_x\n_cell.length_a 1\n_cell.length_b 1\n_cell.length_c 1\nloop_\n"
        "_atom_site.Cartn_z\n_atom_site.Cartn_y\n_atom_site.Cartn_x\n_atom_site.label_atom_id\n"
        "_atom_site.type_symbol\n_atom_site.label_comp_id\n";
    const Frame frame = onlyFrame(head + "1 2 3.5(2) \"O5'\" ? DA\n");
    EXPECT_TRUE(isNear(frame.positions[0], {3.5, 2, 1}));
    EXPECT_THAT(texts(frame, "name"), ElementsAre("O5'"));
    EXPECT_THAT(texts(frame, "element"), ElementsAre("O"));
    EXPECT_FALSE(frame.cell);
    EXPECT_EQ(readContent(head + "1 2 x O O A\n").error,
              "file: _atom_site row 1: expected a coordinate, found 'x'");
    EXPECT_THAT(readContent(head + "1 2 3 'O O A\n#\n").error,
                HasSubstr("line 12: the CIF syntax is wrong"));
    EXPECT_THAT(readContent("data_x\n_a.b 1\n").error, HasSubstr("no _atom_site table"));
}

TEST(Gro, ColumnWidthFollowsFromTheDecimalPoints) {
    const Frame frame = onlyFrame(
        "\n2\n"
        "99999SOL     OW99999-100.12345   2.00000   3.00000-10.000000  0.500000  0.000000\n"
        "    0NA      NA    0   1.00000   2.00000   3.00000\n 1 2 3");
    EXPECT_TRUE(isNear(frame.positions[0], {-1001.2345, 20, 30}, 1e-4));
    EXPECT_THAT(texts(frame, "vx"), ElementsAre("-100", "0"));
    EXPECT_THAT(texts(frame, "element"), ElementsAre("O", "Na"));
    EXPECT_TRUE(hasEdges(frame, {{10, 0, 0}, {0, 20, 0}, {0, 0, 30}}));
}

TEST(Gro, BeadsAreTypesAndBadRowsAreNamed) {
    const std::string bead = "t\n1\n    1W        W    1   1.000   2.000   3.000\n0 0 0\n";

    EXPECT_THAT(texts(onlyFrame(bead), "type"), ElementsAre("W"));
    EXPECT_FALSE(onlyFrame(bead).cell);
    EXPECT_EQ(readContent(replaced(bead, "2.000", "2.0x0")).error,
              "file: line 3: expected a number in columns 29 to 36, found '2.0x0'");
    EXPECT_EQ(readContent(replaced(bead, "0 0 0", "1 1")).error,
              "file: line 4: expected the 3 or 9 numbers of the box, found '1 1'");
}

std::string dataFile(std::string_view rows, std::string_view hint = "",
                     std::string_view after = "") {
    return fmt::format(
        "title\n2 atoms\n2 atom types\n-1 4 xlo xhi\n0 5 ylo yhi\n0 6 zlo zhi\n\nAtoms{}\n\n{}\n{}",
        hint, rows, after);
}

TEST(LammpsData, InfersTheAtomStyle) {
    const std::pair<const char*, const char*> cases[] = {
        {"1 1 1 2 3\n2 2 4 5 6", "type"},
        {"1 1 1 2 3 0 0 -1\n2 2 4 5 6 0 0 0", "iz"},
        {"1 1 0.5 1 2 3\n# note\n2 2 -0.5 4 5 6 # more", "q"},
        {"1 1 1 1 2 3\n2 7 2 4 5 6", "mol"},
        {"1 7 1 0.1 1 2 3\n2 7 2 -0.1 4 5 6", "q"},
        {"1 1 0.5 2.0 1 2 3\n2 2 0.5 2.0 4 5 6", "radius"}};
    for (const auto& [rows, column] : cases) {
        SCOPED_TRACE(rows);
        const Frame frame = onlyFrame(dataFile(rows));
        EXPECT_TRUE(isNear(frame.positions.at(1), {4, 5, 6}));
        EXPECT_THAT(texts(frame, "type"), ElementsAre("1", "2"));
        EXPECT_TRUE(frame.find(column));
    }
}

TEST(LammpsData, SaysWhereTheStyleIsAmbiguous) {
    const char* rows = "1 1 1 0 0 0\n2 1 2 0 0 0";
    EXPECT_THAT(readContent(dataFile(rows)).warnings,
                ElementsAre(HasSubstr("line 8: the atom style could be molecular or charge")));
    EXPECT_THAT(texts(onlyFrame(dataFile(rows, " # charge/kk")), "q"), ElementsAre("1", "2"));
    EXPECT_THAT(readContent(dataFile("1 1 0 0\n2 1 0 0")).error,
                HasSubstr("line 10: these 4 values fit no"));
    EXPECT_THAT(readContent(dataFile("1 1 0 0 0", "", "Bonds\n")).error,
                HasSubstr("after only 1 of 2 rows"));
    EXPECT_THAT(readContent(dataFile(rows, "", "3 1 1 0 0 0\n")).error,
                HasSubstr("more atoms than the 2"));
}

TEST(LammpsData, ABoxLineThatIsNotUnderstoodIsNotPassedOver) {
    EXPECT_EQ(readContent(replaced(dataFile("1 1 0 0 0\n2 1 0 0 0"), "ylo yhi", "ylo_yhi")).error,
              "file: line 5: this header line has the unknown keyword 'ylo_yhi'");
}

TEST(Lammps, ANoBreakSpaceDoesNotHideTheBox) {
    const std::string cause = ": this line has a no-break space; replace it with a plain one";
    const std::string data = dataFile("1 1 0 0 0\n2 1 0 0 0");
    EXPECT_EQ(readContent(replaced(data, " ylo yhi", "\u00a0ylo yhi")).error,
              "file: line 5" + cause);
    EXPECT_EQ(readContent("ITEM: NUMBER OF ATOMS\n1\nITEM: BOX\u00a0BOUNDS pp pp pp\n"
                          "0 1\n0 1\n0 1\nITEM: ATOMS x y z\n0 0 0\n")
                  .error,
              "file: line 3" + cause);
}

TEST(LammpsData, MassesSuggestElementsAndVelocitiesGoById) {
    const auto with = [](std::string_view after) {
        return onlyFrame(dataFile("7 1 0 0 0\n3 2 0 0 0", "", after));
    };
    const Frame frame = with("Velocities\n\n3 30 0 0\n7 70 0 0\n\nMasses\n\n1 63.55\n2 14.027\n");
    EXPECT_THAT(texts(frame, "vx"), ElementsAre("70", "30"));
    EXPECT_THAT(texts(frame, "element"), ElementsAre("Cu", "2"));
    EXPECT_TRUE(isNear(frame.cell->origin, {-1, 0, 0}));
    EXPECT_FALSE(with("Masses\n\n1 1.0\n2 4.0\n").find("element"));
    EXPECT_THAT(
        texts(with("Atom Type Labels\n\n1 ow\n2 hw\n\nMasses\n\now 15.999\nhw 1.008\n"), "element"),
        ElementsAre("O", "H"));
}

} // namespace
} // namespace dewpoint::test
