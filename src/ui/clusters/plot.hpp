#pragma once

#include <QWidget>

#include <functional>
#include <optional>
#include <vector>

namespace dewpoint {

struct PlotData {
    struct Dot {
        QPointF place;
        QColor color;
    };

    QString xLabel;
    QString yLabel;
    std::vector<QPointF> points; ///< By ascending x.
    bool bars = false;
    bool wholeNumbers = true;
    double xEnd = 0;                      ///< The axis reaches at least this far.
    std::function<QString(double)> xText; ///< For ticks, in place of the number.
    QColor color;                         ///< Invalid for the palette's.
    std::optional<QLineF> fit;            ///< Drawn dashed, over its shaded range.
    std::vector<Dot> dots;
    QString whenEmpty;
};

/// A small line or bar chart whose axes start at 0. It reads out the point under the mouse.
class Plot : public QWidget {
public:
    explicit Plot(const QString& name);

    void setData(PlotData data);
    const PlotData& data() const { return data_; }
    /// A vertical line, such as the present frame.
    void setMarker(std::optional<double> x);
    /// Called with the x of the nearest point, on a click or a drag.
    void onChoose(std::function<void(double)> choose);

    QPointF toWidget(const QPointF& point) const;
    QSize sizeHint() const override { return {300, 190}; }

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void leaveEvent(QEvent* event) override;

private:
    QRectF area() const;
    QPointF mapped(const QRectF& box, const QPointF& point) const;
    QString xText(double x) const;
    void paintAxes(QPainter& painter) const;
    void paintSeries(QPainter& painter) const;
    void paintCaption(QPainter& painter) const;

    PlotData data_;
    QRectF range_;
    double yStep_ = 1;
    std::optional<double> marker_;
    std::optional<std::size_t> hovered_;
    std::function<void(double)> choose_;
};

} // namespace dewpoint
