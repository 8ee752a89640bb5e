#pragma once

#include "ui/widgets/mouseguard.h"

#include <QProxyStyle>

namespace relaydeck {

/// Fusion without its gradients, and with more padding. It draws from the palette alone.
class FlatStyle final : public QProxyStyle
{
    Q_OBJECT

public:
    FlatStyle();

    void drawPrimitive(PrimitiveElement element, const QStyleOption *option, QPainter *painter,
                       const QWidget *widget) const override;
    void drawControl(ControlElement element, const QStyleOption *option, QPainter *painter,
                     const QWidget *widget) const override;
    void drawComplexControl(ComplexControl control, const QStyleOptionComplex *option,
                            QPainter *painter, const QWidget *widget) const override;
    QRect subControlRect(ComplexControl control, const QStyleOptionComplex *option, SubControl part,
                         const QWidget *widget) const override;
    int pixelMetric(PixelMetric metric, const QStyleOption *option,
                    const QWidget *widget) const override;
    QSize sizeFromContents(ContentsType type, const QStyleOption *option, const QSize &size,
                           const QWidget *widget) const override;
    int styleHint(StyleHint hint, const QStyleOption *option, const QWidget *widget,
                  QStyleHintReturn *data) const override;
    QIcon standardIcon(StandardPixmap icon, const QStyleOption *option,
                       const QWidget *widget) const override;

    using QProxyStyle::polish;
    /// Puts every control under a MouseGuard, and names combo boxes.
    void polish(QWidget *widget) override;

private:
    MouseGuard m_mouseGuard;
};

/// A box with round corners and a thin edge, just inside the rectangle.
void drawBox(QPainter &painter, const QRectF &rectangle, const QBrush &fill, const QPen &edge,
             double radius);

} // namespace relaydeck
