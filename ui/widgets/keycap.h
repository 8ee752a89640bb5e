#pragma once

#include "ui/widgets/flatstyle.h"
#include "ui/widgets/label.h"

#include <QPainter>

namespace relaydeck {

/// A word or a digit, drawn as a key.
class KeyCap final : public Label
{
public:
    explicit KeyCap(const QString &text) : Label(text, Tone::Accent, Size::Small)
    {
        setAlignment(Qt::AlignCenter);
        setContentsMargins(lines(0.4), lines(0.1), lines(0.4), lines(0.1));
    }

protected:
    void paintEvent(QPaintEvent *event) override
    {
        QPainter painter(this);
        drawBox(painter, rect(), tintOf(Tone::Accent, palette()), colorOf(Tone::Accent, palette()),
                lines(0.2));
        painter.end();
        Label::paintEvent(event);
    }
};

} // namespace relaydeck
