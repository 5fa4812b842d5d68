#include "ui/scene_view.hpp"

#include "gl/context.hpp"
#include "ui/document.hpp"
#include "ui/navigation.hpp"
#include "ui/statistics_overlay.hpp"

#include <QGuiApplication>
#include <QMouseEvent>
#include <QOpenGLContext>
#include <QOpenGLFunctions>
#include <QStyleHints>

#include <cmath>

namespace dewpoint {
namespace {

constexpr int samplesAtRest = 8;
constexpr int restMilliseconds = 160;

constexpr double movingBudgetMilliseconds = 60;

gl::Procedure findProcedure(const char* name) {
    return QOpenGLContext::currentContext()->getProcAddress(name);
}

/// Overlays stop shrinking with a small picture, so a stretched one would show them enlarged.
void keepOverlaySize(Settings& settings, glm::ivec2 drawn, glm::ivec2 shown) {
    const auto enlargement = [](glm::ivec2 size) {
        return std::max(1.0, 400.0 / std::min(size.x, size.y));
    };
    const double scale = std::get<double>(parameterTable().value(settings, "overlays.scale"));
    settings.set("overlays.scale", scale * (enlargement(shown) / enlargement(drawn)));
}

} // namespace

SceneView::SceneView(Document& document) : document_(document) {
    setFormat(requiredFormat());
    setFocusPolicy(Qt::StrongFocus);
    setMouseTracking(true);
    setMinimumSize(240, 160);
    setAccessibleName("View of the particles");
    QCoreApplication::instance()->installEventFilter(this);
    restTimer_.setSingleShot(true);
    connect(&restTimer_, &QTimer::timeout, this, [this] {
        zooming_ = false;
        refineDue_ = !document_.playing();
        if (refineDue_) {
            update();
        }
    });
    connect(&document, &Document::sceneChanged, this, &SceneView::invalidate);
    connect(&document, &Document::cameraChanged, this, &SceneView::invalidate);
    connect(&document, &Document::playingChanged, this,
            [this] { restTimer_.start(restMilliseconds); });
}

SceneView::~SceneView() {
    releaseGraphics();
    if (context()) {
        context()->disconnect(this);
    }
}

QSurfaceFormat SceneView::requiredFormat() {
    QSurfaceFormat format;
    format.setRenderableType(QSurfaceFormat::OpenGL);
    format.setVersion(4, 5);
    format.setProfile(QSurfaceFormat::CoreProfile);
    return format;
}

glm::ivec2 SceneView::pixelSize() const {
    // Rounded as QOpenGLWidget rounds its framebuffer.
    const QSize pixels = size() * devicePixelRatioF();
    return {std::max(1, pixels.width()), std::max(1, pixels.height())};
}

void SceneView::initializeGL() {
    connect(context(), &QOpenGLContext::aboutToBeDestroyed, this, &SceneView::releaseGraphics);
    guarded([this] {
        gl::load(findProcedure);
        renderer_ = std::make_unique<Renderer>();
    });
}

void SceneView::releaseGraphics() {
    makeCurrent();
    if (overlay_) {
        overlay_->releaseGraphics();
    }
    renderer_.reset();
    hasPicture_ = false;
    stale_ = true;
    doneCurrent();
}

void SceneView::resizeGL(int width, int height) {
    stale_ = true;
    document_.setAspect(static_cast<double>(std::max(width, 1)) / std::max(height, 1));
}

void SceneView::invalidate() {
    stale_ = true;
    update();
}

bool SceneView::guarded(const std::function<void()>& drawing) {
    try {
        drawing();
        return true;
    } catch (...) {
        document_.setPlaying(false);
        Notice notice{
            .kind = Notice::Kind::Failure, .text = describeCurrentException(), .topic = "draw"};
        if (!document_.history().undoName().empty()) {
            notice.actionLabel = "Undo";
            notice.action = [this] { document_.undo(); };
        }
        document_.post(notice);
        return false;
    }
}

void SceneView::paintGL() {
    const bool presented = renderer_ && guarded([this] {
                               if (stale_) {
                                   drawChange();
                               } else if (refineDue_) {
                                   refine();
                               }
                               if (hasPicture_) {
                                   renderer_->present(defaultFramebufferObject(), pixelSize());
                               }
                           });
    QOpenGLFunctions& gl = *context()->functions();
    gl.glBindFramebuffer(GL_FRAMEBUFFER, defaultFramebufferObject());
    if (!presented || !hasPicture_) {
        const QColor blank = palette().color(QPalette::Window);
        gl.glClearColor(blank.redF(), blank.greenF(), blank.blueF(), 1);
        gl.glClear(GL_COLOR_BUFFER_BIT);
    }
    if (overlay_ && renderer_) {
        overlay_->paint(pixelSize(), devicePixelRatioF());
    }
}

void SceneView::drawChange() {
    stale_ = false;
    if (!document_.trajectory()) {
        return;
    }
    // Changes in quick succession with a button down come from a slider.
    const bool sliding = QGuiApplication::mouseButtons() != Qt::NoButton &&
                         sinceChangeDrawn_.isValid() &&
                         sinceChangeDrawn_.elapsed() < restMilliseconds;
    const bool byHand = dragging_ || zooming_ || sliding;
    // A mode's first draw compiles its shaders, so its time says nothing: it is drawn again at
    // rest.
    const Value mode = parameterTable().value(document_.sceneSettings(), "mode");
    const bool newMode = std::exchange(drawnMode_, mode) != mode;
    const glm::dvec2 size = glm::dvec2(pixelSize()) / (byHand ? chooseCoarseness() : 1.0);
    draw({.camera = document_.camera(),
          .size = glm::max(glm::ivec2(size + 0.5), 1),
          .interactive = byHand || newMode || document_.playing()});
    document_.withdraw("draw");
    sinceChangeDrawn_.start();
    restTimer_.start(restMilliseconds);
}

void SceneView::refine() {
    refineDue_ = false;
    if (!hasPicture_) {
        return;
    }
    const bool smooth = document_.value("shading.antialiasing") == Value(true);
    // The first sample has a filter that two or three plain ones would not match.
    const bool worthIt = drawn_.sample > 0 || drawMilliseconds_ < refiningLimit_;
    if (drawn_.interactive) {
        // A pause within a drag is not worth a draw that would hold up the rest of it.
        const double fullTime = drawMilliseconds_ * coarseness_ * coarseness_;
        if (dragging_ && fullTime > 4 * movingBudgetMilliseconds) {
            return;
        }
        draw({.camera = drawn_.camera, .size = pixelSize()});
    } else if (drawn_.sample + 1 < samplesAtRest && !dragging_ && smooth && worthIt) {
        View next = drawn_;
        ++next.sample;
        draw(next);
    } else {
        return;
    }
    // The pause lets input in between two samples.
    restTimer_.start(5);
}

void SceneView::draw(const View& view) {
    refineDue_ = false;
    hasPicture_ = false;
    restTimer_.stop();
    QElapsedTimer clock;
    clock.start();
    renderer_->setTiming(overlay_ != nullptr);
    Settings settings = document_.sceneSettings();
    // Only saved pictures are transparent.
    settings.reset("background.transparent");
    keepOverlaySize(settings, view.size, pixelSize());
    renderer_->draw(document_.scene(), settings, view);
    context()->functions()->glFinish();
    drawMilliseconds_ = static_cast<double>(clock.nsecsElapsed()) / 1e6;
    drawn_ = view;
    hasPicture_ = true;
    if (overlay_ && view.sample == 0) {
        overlay_->record(renderer_->statistics(), drawMilliseconds_, view.size);
    }
}

double SceneView::chooseCoarseness() {
    const double last = static_cast<double>(pixelSize().y) / std::max(drawn_.size.y, 1);
    const auto fits = [&](double coarseness, double share) {
        return drawMilliseconds_ * std::pow(last / coarseness, 2) <
               share * movingBudgetMilliseconds;
    };
    // Few steps and a margin, since each change of size makes the renderer's buffers anew.
    for (const double step : {1.0, 1.5, 2.0, 3.0}) {
        if (!hasPicture_ || step == 3.0 || fits(step, step < coarseness_ ? 0.8 : 1.3)) {
            coarseness_ = step;
            break;
        }
    }
    return coarseness_;
}

bool SceneView::withRenderer(const std::function<void(Renderer&)>& use) {
    if (!renderer_) {
        return false;
    }
    makeCurrent();
    renderer_->setTiming(false);
    const bool done = document_.attempt([&] { use(*renderer_); });
    hasPicture_ = false;
    invalidate();
    return done;
}

std::optional<Pick> SceneView::pick(const QPointF& position) {
    if (renderer_ && stale_) {
        makeCurrent();
        guarded([this] { drawChange(); });
    }
    return pickDrawn(position);
}

std::optional<Pick> SceneView::pickDrawn(const QPointF& position) {
    std::optional<Pick> hit;
    if (hasPicture_ && QRectF(rect()).contains(position)) {
        const glm::dvec2 share(position.x() / width(), position.y() / height());
        const glm::ivec2 pixel(share * glm::dvec2(drawn_.size));
        makeCurrent();
        guarded([&] { hit = renderer_->pick(glm::min(pixel, drawn_.size - 1)); });
    }
    return hit;
}

void SceneView::showStatistics(bool shown) {
    if (overlay_) {
        makeCurrent();
        overlay_->releaseGraphics();
        overlay_.reset();
    }
    if (shown) {
        overlay_ = std::make_unique<StatisticsOverlay>(document_);
    }
    invalidate();
}

bool SceneView::overlayTakes(const QMouseEvent& event) {
    if (!overlay_ || dragFrom_) {
        return false;
    }
    const QPointF pixel = event.position() * devicePixelRatioF();
    const bool wasHovered = overlay_->hovered();
    overlay_->pointAt({pixel.x(), pixel.y()}, event.buttons().testFlag(Qt::LeftButton));
    if (wasHovered || overlay_->hovered()) {
        update();
    }
    return overlay_->hovered();
}

glm::dvec2 SceneView::fromMiddle(const QPointF& position) const {
    return glm::dvec2(position.x() - width() / 2.0, height() / 2.0 - position.y()) /
           static_cast<double>(height());
}

void SceneView::mousePressEvent(QMouseEvent* event) {
    if (!overlayTakes(*event)) {
        dragFrom_ = event->position();
    }
}

void SceneView::mouseMoveEvent(QMouseEvent* event) {
    if (overlayTakes(*event) || !dragFrom_ || event->buttons() == Qt::NoButton) {
        return;
    }
    const int threshold = QGuiApplication::styleHints()->startDragDistance() / 2;
    if (!dragging_ && (event->position() - *dragFrom_).manhattanLength() < threshold) {
        return;
    }
    dragging_ = true;
    const glm::dvec2 from = fromMiddle(*std::exchange(dragFrom_, event->position()));
    const glm::dvec2 to = fromMiddle(event->position());
    const Camera& camera = document_.camera();
    if (event->buttons() != Qt::LeftButton || event->modifiers() & Qt::ShiftModifier) {
        setCursor(Qt::SizeAllCursor);
        document_.setCamera(camera.panned(from - to));
    } else {
        setCursor(Qt::ClosedHandCursor);
        document_.setCamera(event->modifiers() & Qt::ControlModifier
                                ? rolledByDrag(camera, from, to)
                                : turnedByDrag(camera, to - from));
    }
}

void SceneView::mouseReleaseEvent(QMouseEvent* event) {
    if (overlayTakes(*event) || !dragFrom_ || event->buttons() != Qt::NoButton) {
        return;
    }
    dragFrom_.reset();
    unsetCursor();
    restTimer_.start(restMilliseconds);
    if (!std::exchange(dragging_, false) && event->button() == Qt::LeftButton) {
        emit clicked(pick(event->position()), event->modifiers());
    }
}

void SceneView::mouseDoubleClickEvent(QMouseEvent* event) {
    dragFrom_.reset();
    restTimer_.start(restMilliseconds);
    if (overlayTakes(*event) || event->button() != Qt::LeftButton) {
        return;
    }
    const Camera& camera = document_.camera();
    if (const std::optional<Pick> hit = pick(event->position())) {
        document_.setCamera(centredOn(camera, hit->row ? hit->centre : hit->point));
    } else {
        document_.setCamera(camera.fitted(document_.scene().bounds, document_.aspect()));
    }
}

void SceneView::wheelEvent(QWheelEvent* event) {
    constexpr double factorPerNotch = 0.85;
    const double notches = event->angleDelta().y() / double{QWheelEvent::DefaultDeltasPerStep};
    zoom(std::pow(factorPerNotch, std::clamp(notches, -10.0, 10.0)), event->position());
}

bool SceneView::event(QEvent* event) {
    if (event->type() == QEvent::NativeGesture) {
        const auto& pinch = static_cast<const QNativeGestureEvent&>(*event);
        if (pinch.gestureType() == Qt::ZoomNativeGesture) {
            zoom(std::exp(-pinch.value()), pinch.position());
            return true;
        }
    }
    return QOpenGLWidget::event(event);
}

bool SceneView::eventFilter(QObject* /*watched*/, QEvent* event) {
    // Refining gives way to input anywhere in the program.
    const QEvent::Type type = event->type();
    if ((type == QEvent::KeyPress || type == QEvent::MouseButtonPress || type == QEvent::Wheel) &&
        (std::exchange(refineDue_, false) || restTimer_.isActive())) {
        restTimer_.start(2 * restMilliseconds);
    }
    return false;
}

void SceneView::zoom(double factor, const QPointF& position) {
    if (factor == 1) {
        return;
    }
    // The picture may be a zoom step behind, but what is under the cursor stays there.
    const std::optional<Pick> hit = pickDrawn(position);
    const Camera& camera = document_.camera();
    zooming_ = true;
    restTimer_.start(restMilliseconds);
    document_.setCamera(
        camera.zoomed(factor, hit ? hit->point : pointAtTargetDepth(camera, fromMiddle(position))));
}

} // namespace dewpoint
