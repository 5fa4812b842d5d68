#pragma once

#include "render/renderer.hpp"

#include <QElapsedTimer>
#include <QOpenGLWidget>
#include <QTimer>

namespace dewpoint {

class Document;
class StatisticsOverlay;

/// Draws the document, only when it changes: coarsely if need be while things move, and with more
/// and more samples at rest. The mouse moves the camera.
class SceneView : public QOpenGLWidget {
    Q_OBJECT

public:
    explicit SceneView(Document& document);
    ~SceneView() override;

    static QSurfaceFormat requiredFormat();

    /// In the screen's own pixels.
    glm::ivec2 pixelSize() const;
    /// What the document's scene shows at a point of the widget.
    std::optional<Pick> pick(const QPointF& position);
    /// Lends the renderer with its context current. Failures are posted, and return false.
    bool withRenderer(const std::function<void(Renderer&)>& use);

    void showStatistics(bool shown);
    /// Null while hidden.
    const StatisticsOverlay* statistics() const { return overlay_.get(); }
    /// A draw cannot be interrupted, so a view that takes longer gets no further samples.
    void setRefiningLimit(double milliseconds) { refiningLimit_ = milliseconds; }
    /// The view of the last draw.
    const View& drawnView() const { return drawn_; }
    /// Whether a change is yet to be drawn.
    bool stale() const { return stale_; }
    /// Whether nothing is left to draw or refine.
    bool settled() const { return !stale_ && !refineDue_ && !restTimer_.isActive(); }

signals:
    /// The left button went down and up without a drag. The pick is empty on the background.
    void clicked(const std::optional<dewpoint::Pick>& pick, Qt::KeyboardModifiers modifiers);

protected:
    void initializeGL() override;
    void resizeGL(int width, int height) override;
    void paintGL() override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    bool event(QEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void invalidate();
    void releaseGraphics();
    bool guarded(const std::function<void()>& drawing);
    void drawChange();
    void refine();
    void draw(const View& view);
    double chooseCoarseness();
    std::optional<Pick> pickDrawn(const QPointF& position);
    glm::dvec2 fromMiddle(const QPointF& position) const;
    void zoom(double factor, const QPointF& position);
    bool overlayTakes(const QMouseEvent& event);

    Document& document_;
    std::unique_ptr<Renderer> renderer_;
    std::unique_ptr<StatisticsOverlay> overlay_;

    View drawn_;
    Value drawnMode_;
    bool hasPicture_ = false;
    bool stale_ = true;
    bool refineDue_ = false;
    double drawMilliseconds_ = 0;
    double refiningLimit_ = 600;
    double coarseness_ = 1; ///< Screen pixels along the edge of a drawn one, while things move.
    QElapsedTimer sinceChangeDrawn_;
    QTimer restTimer_;

    std::optional<QPointF> dragFrom_;
    bool dragging_ = false;
    bool zooming_ = false;
};

} // namespace dewpoint
