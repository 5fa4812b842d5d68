#pragma once

#include <QMainWindow>

class QStackedWidget;

namespace dewpoint {

class Document;
class ExportCommands;
class SceneView;

/// Puts the parts of the window together. The document must outlive it.
class MainWindow : public QMainWindow {
public:
    explicit MainWindow(Document& document);

    SceneView& view() const { return *view_; }
    ExportCommands& exports() const { return *exports_; }
    /// The view with its tool bar and docks, or else the start page.
    void showWorkspace(bool shown);

protected:
    bool event(QEvent* event) override;
    void closeEvent(QCloseEvent* event) override;

private:
    /// Adds a tab to the side dock, with an entry in the menu.
    QDockWidget* addPanel(const QString& title, QWidget* content, QMenu& menu);
    void addStatusBar();
    void addWindowCommands(QMenu& menu);
    void restoreLayout();
    void focusView();

    Document& document_;
    SceneView* view_;
    QStackedWidget* pages_;
    ExportCommands* exports_ = nullptr;
    std::vector<QDockWidget*> panels_;
    QByteArray firstLayout_;
    QByteArray layout_; ///< Of the workspace, while the start page is shown.
};

} // namespace dewpoint
