#include "ui/window_fixture.hpp"

#include "ui/clusters/cluster_analysis.hpp"
#include "ui/clusters/plot.hpp"
#include "ui/export/export_commands.hpp"
#include "ui/text.hpp"

#include <QAction>
#include <QComboBox>
#include <QDockWidget>
#include <QLineEdit>
#include <QProcess>
#include <QSpinBox>
#include <QTableView>

namespace dewpoint::test {
namespace {

/// What a new user does first. DEWPOINT_SCREENSHOTS names a folder for a picture of each step.
class Walks : public WindowTest {
protected:
    void SetUp() override {
        WindowTest::SetUp();
        window->resize(1000, 740);
    }

    void look(const QString& step) {
        settle();
        if (const QString shots = qEnvironmentVariable("DEWPOINT_SCREENSHOTS"); !shots.isEmpty()) {
            restingPicture();
            window->grab().save(shots + '/' + step + ".png");
        }
    }

    void choose(const QString& key, const QString& text) {
        auto& box = control<QComboBox>(key);
        const int index = box.findText(text, Qt::MatchFixedString);
        ASSERT_GE(index, 0) << text.toStdString();
        box.setCurrentIndex(index);
        emit box.activated(index);
        settle();
    }

    void exportAs(const QString& format, QSize size, const std::string& name) {
        find<QComboBox>("format").setCurrentText(format);
        find<QSpinBox>("width").setValue(size.width());
        find<QSpinBox>("height").setValue(size.height());
        click(find("export accept"));
        ASSERT_TRUE(eventually([&] { return !window->findChild<QWidget*>("export dialog"); }));
        answerFileDialog(folder / name);
        ASSERT_TRUE(eventually([&] { return !window->exports().exporting(); }));
    }

    std::size_t particlesShown() const { return document->scene().particles.geometry->size(); }
};

TEST_F(Walks, FollowTheLargestMergeAsMetaballsIntoAVideo) {
    look("1-start");
    find<QAction>("open sample").trigger();
    settle();
    find<QDockWidget>("Clusters").raise();
    const auto& analysis = *window->findChild<ClusterAnalysis*>();
    ASSERT_TRUE(eventually([&] { return analysis.summaries().size() == 60; }));

    Plot& plot = find<Plot>("largest cluster");
    const std::vector<QPointF> sizes = plot.data().points;
    std::size_t merge = 1;
    for (std::size_t i = 1; i < sizes.size(); ++i) {
        merge = (sizes[i] - sizes[i - 1]).y() > (sizes[merge] - sizes[merge - 1]).y() ? i : merge;
    }
    click(plot, plot.toWidget(sizes[merge]).toPoint());
    ASSERT_EQ(document->frameIndex(), merge);
    look("1-merge");
    ASSERT_TRUE(eventually([&] { return analysis.snapshot()->frame == document->scene().frame; }));

    auto& table = find<QTableView>("cluster table");
    click(*table.viewport(), table.visualRect(table.model()->index(0, 1)).center());
    click(find("follow cluster"));
    press("2");
    look("1-follow");
    EXPECT_EQ(document->value("mode"), Value(std::string("metaballs")));
    EXPECT_EQ(document->camera().target, document->scene().followed.value());

    press("Ctrl+E");
    exportAs("MP4 video", {96, 64}, "merge.mp4");
    QProcess probe;
    probe.start("ffprobe", {"-count_frames", "-show_entries", "stream=nb_read_frames", "-of",
                            "csv=p=0", pathText(folder / "merge.mp4")});
    ASSERT_TRUE(probe.waitForFinished());
    EXPECT_EQ(probe.readAllStandardOutput().trimmed().toStdString(), "60");
}

TEST_F(Walks, ExportAProteinSurfaceWithoutWaterOnATransparentGround) {
    const std::filesystem::path protein = corpusFolder() / "pdb/4E43.pdb";
    if (!std::filesystem::exists(protein)) {
        GTEST_SKIP() << "no corpus";
    }
    drop({sourceFolder() / "tests/io/samples/water.xtc",
          sourceFolder() / "tests/io/samples/water.gro"});
    settle();
    fill(control<QLineEdit>("selection.show"), "not resname SOL");
    settle();
    EXPECT_TRUE(document->scene().particles.empty());

    drop({protein});
    look("2-protein");
    const std::size_t withWater = particlesShown();
    fill(control<QLineEdit>("selection.show"), "not resname HOH");
    settle();
    EXPECT_LT(particlesShown(), withWater - 100);
    choose("particles.color_by", "chain");
    press("Esc");
    press("0");
    look("2-surface");
    EXPECT_EQ(document->value("mode"), Value(std::string("ses")));

    press("Ctrl+E");
    click(find("export background.transparent"), QPoint(8, 8));
    exportAs("PNG picture", {4000, 150}, "figure.png");
    const QImage figure(pathText(folder / "figure.png"));
    ASSERT_EQ(figure.size(), QSize(4000, 150));
    EXPECT_EQ(figure.pixelColor(3000, 5).alpha(), 0);
    EXPECT_EQ(figure.pixelColor(2000, 75).alpha(), 255);
}

/// DEWPOINT_SOLID names a larger block, such as one of bench/make_solid.py.
TEST_F(Walks, SliceASolidAndColourItByHeight) {
    std::string text = "27000\n\n";
    for (int i = 0; i < 27'000; ++i) {
        text += "Cu " + std::to_string(i % 30 * 2) + ' ' + std::to_string(i / 30 % 30 * 2) + ' ' +
                std::to_string(i / 900 * 2) + '\n';
    }
    const QString block = pathText(folder.write("block.xyz", text));
    drop({qEnvironmentVariable("DEWPOINT_SOLID", block).toStdString()});
    look("3-solid");
    const auto whole = static_cast<double>(particlesShown());
    choose("slice.shape", "plane");
    choose("particles.color_by", "z");
    look("3-sliced");
    EXPECT_NEAR(static_cast<double>(particlesShown()), whole / 2, whole / 20);
    EXPECT_EQ(document->scene().legend.title, "z");
}

} // namespace
} // namespace dewpoint::test
