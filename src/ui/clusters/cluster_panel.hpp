#pragma once

#include <QWidget>

class QAbstractButton;
class QLabel;
class QMenu;

namespace dewpoint {

class ClusterAnalysis;
class Document;

/// The cluster dock. Its analysis must be set active while it is seen.
class ClusterPanel : public QWidget {
public:
    ClusterPanel(Document& document, QMenu* exportMenu);

    ClusterAnalysis& analysis() const { return analysis_; }
    QSize sizeHint() const override { return minimumSizeHint(); }

private:
    QLayout* makeCriteria();
    QLayout* makeAppearance();
    QLayout* makeActions(QMenu* exportMenu);
    void showStatus();

    Document& document_;
    ClusterAnalysis& analysis_;
    QLabel* cutoffNote_;
    QLabel* status_;
    QAbstractButton* pass_;
    bool fitWhenBuilt_ = false;
};

} // namespace dewpoint
