#include "ui/clusters/plot.hpp"

#include "ui/theme.hpp"

#include <QMouseEvent>
#include <QPainter>

#include <algorithm>
#include <cmath>

namespace dewpoint {
namespace {

/// 1, 2 or 5 times a power of ten that cuts the span into at most that many steps.
double tickStep(double span, double steps, bool wholeNumbers) {
    const double least = std::max(span / std::max(steps, 1.0), wholeNumbers ? 1 : 1e-300);
    const double power = std::pow(10.0, std::floor(std::log10(least)));
    for (const double factor : {1.0, 2.0, 5.0}) {
        if (factor * power >= least) {
            return factor * power;
        }
    }
    return 10 * power;
}

QString numberText(double value) {
    return QString::number(value, 'g', value == std::floor(value) ? 10 : 3);
}

/// The lowest and the highest point of each pixel column stand for all in it.
QPolygonF thinned(const QPolygonF& line) {
    QPolygonF kept;
    for (auto first = line.begin(); first != line.end();) {
        const auto last = std::find_if(first, line.end(),
                                       [&](const QPointF& p) { return p.x() >= first->x() + 1; });
        const auto [low, high] = std::ranges::minmax_element(first, last, {}, &QPointF::y);
        kept << *std::min(low, high) << *std::max(low, high);
        first = last;
    }
    return kept;
}

} // namespace

Plot::Plot(const QString& name) {
    setObjectName(name);
    setAccessibleName(name);
    setMouseTracking(true);
    setMinimumHeight(110);
    setFont(scaledFont(font(), 0.92));
}

void Plot::setData(PlotData data) {
    data_ = std::move(data);
    double right = data_.xEnd;
    double top = 0;
    for (const QPointF& point : data_.points) {
        right = std::max(right, point.x());
        top = std::max(top, point.y());
    }
    top = top > 0 ? top : 1;
    yStep_ = tickStep(top, 5, data_.wholeNumbers);
    const double margin = data_.bars ? 0.6 : 0;
    range_ = {-margin, 0, (right > 0 ? right : 1) + 2 * margin, std::ceil(top / yStep_) * yStep_};
    hovered_ = hovered_ < data_.points.size() ? hovered_ : std::nullopt;
    update();
}

void Plot::setMarker(std::optional<double> x) {
    marker_ = x;
    update();
}

void Plot::onChoose(std::function<void(double)> choose) {
    choose_ = std::move(choose);
    setCursor(Qt::PointingHandCursor);
}

QRectF Plot::area() const {
    const int line = fontMetrics().height();
    int labels = 0;
    for (int tick = 0; tick * yStep_ < range_.height() + yStep_ / 2; ++tick) {
        labels = std::max(labels, fontMetrics().horizontalAdvance(numberText(tick * yStep_)));
    }
    return QRectF(rect()).adjusted(labels + 8, 1.8 * line, -12, -2.3 * line);
}

QPointF Plot::toWidget(const QPointF& point) const {
    return mapped(area(), point);
}

QPointF Plot::mapped(const QRectF& box, const QPointF& point) const {
    return {box.left() + (point.x() - range_.left()) / range_.width() * box.width(),
            box.bottom() - point.y() / range_.height() * box.height()};
}

QString Plot::xText(double x) const {
    return data_.xText ? data_.xText(x) : numberText(x);
}

void Plot::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setPen(palette().color(QPalette::PlaceholderText));
    if (data_.points.empty()) {
        painter.drawText(rect(), Qt::AlignCenter | Qt::TextWordWrap, data_.whenEmpty);
        return;
    }
    paintAxes(painter);
    painter.setRenderHint(QPainter::Antialiasing);
    paintSeries(painter);
    paintCaption(painter);
}

void Plot::paintAxes(QPainter& painter) const {
    const QRectF box = area();
    const double line = fontMetrics().height();
    painter.fillRect(box, palette().base());
    const QColor grid = mixed(palette().base().color(), palette().text().color(), 0.1F);
    for (int tick = 0; tick * yStep_ < range_.height() + yStep_ / 2; ++tick) {
        const double y = mapped(box, {0, tick * yStep_}).y();
        painter.fillRect(QRectF(box.left(), y, box.width(), 1), tick ? grid : palette().mid());
        if (tick % 2 == 0 || box.height() * yStep_ / range_.height() > line) {
            painter.drawText(QRectF(0, y - line / 2, box.left() - 5, line), Qt::AlignRight,
                             numberText(tick * yStep_));
        }
    }
    const double labelWidth = fontMetrics().horizontalAdvance(xText(std::floor(range_.right())));
    const double xStep =
        tickStep(range_.width(), box.width() / (labelWidth + 1.6 * line), data_.wholeNumbers);
    for (int tick = 0; tick * xStep <= range_.right(); ++tick) {
        const double x = mapped(box, {tick * xStep, 0}).x();
        painter.fillRect(QRectF(x, box.bottom(), 1, 4), palette().mid());
        painter.drawText(QRectF(x - 50, box.bottom() + 3, 100, line), Qt::AlignCenter,
                         xText(tick * xStep));
    }
    painter.drawText(QRectF(box.left(), height() - line, box.width(), line), Qt::AlignCenter,
                     data_.xLabel);
}

void Plot::paintSeries(QPainter& painter) const {
    const QRectF box = area();
    const QColor ink = palette().text().color();
    const QColor color = data_.color.isValid() ? data_.color : palette().highlight().color();
    QPolygonF line;
    for (const QPointF& point : data_.points) {
        line << mapped(box, point);
    }
    if (data_.bars) {
        const double half = 0.42 * box.width() / range_.width();
        for (const QPointF& top : line) {
            painter.fillRect(QRectF(top - QPointF(half, 0), QPointF(top.x() + half, box.bottom())),
                             color);
        }
    } else {
        painter.setPen(QPen(color, 1.8, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
        painter.drawPolyline(thinned(line));
        painter.setBrush(color);
        painter.drawEllipse(line.back(), 1.2, 1.2);
    }
    if (data_.fit) {
        const QLineF fit(mapped(box, data_.fit->p1()), mapped(box, data_.fit->p2()));
        painter.fillRect(QRectF(fit.x1(), box.top(), fit.dx(), box.height()),
                         QColor(230, 159, 0, 50));
        painter.setPen(QPen(ink, 1.4, Qt::DashLine));
        painter.drawLine(fit);
    }
    if (marker_ && *marker_ <= range_.right()) {
        const double x = std::floor(mapped(box, {*marker_, 0}).x());
        painter.fillRect(QRectF(x, box.top(), 1, box.height()), ink);
    }
    painter.setPen(palette().base().color());
    for (const PlotData::Dot& dot : data_.dots) {
        painter.setBrush(dot.color);
        painter.drawEllipse(mapped(box, dot.place), 3.2, 3.2);
    }
    if (hovered_) {
        painter.setBrush(ink);
        painter.drawEllipse(line[static_cast<qsizetype>(*hovered_)], 3.2, 3.2);
    }
}

void Plot::paintCaption(QPainter& painter) const {
    QString caption = data_.yLabel;
    if (hovered_) {
        const QPointF& point = data_.points[*hovered_];
        caption += QString(": %1 at %2").arg(numberText(point.y()), xText(point.x()));
    }
    painter.setPen(palette().color(QPalette::WindowText));
    painter.drawText(rect().adjusted(2, 3, 0, 0), Qt::AlignTop, caption);
}

void Plot::mousePressEvent(QMouseEvent* event) {
    mouseMoveEvent(event);
}

void Plot::mouseMoveEvent(QMouseEvent* event) {
    if (data_.points.empty()) {
        return;
    }
    const QRectF box = area();
    const auto nearest = std::ranges::min_element(data_.points, {}, [&](const QPointF& point) {
        return std::abs(mapped(box, point).x() - event->position().x());
    });
    hovered_ = nearest - data_.points.begin();
    update();
    if (choose_ && event->buttons().testFlag(Qt::LeftButton)) {
        choose_(nearest->x());
    }
}

void Plot::leaveEvent(QEvent* /*event*/) {
    hovered_.reset();
    update();
}

} // namespace dewpoint
