#include "ui/alarms/alarmbutton.h"

#include "app/backend/backend.h"
#include "ui/widgets/flatstyle.h"
#include "ui/widgets/theme.h"

#include <QPainter>

namespace relaydeck {

AlarmButton::AlarmButton(Backend &backend) : m_backend(backend)
{
    connect(&backend, &Backend::statusChanged, this, &AlarmButton::refresh);
    refresh();
}

void AlarmButton::refresh()
{
    const int count = static_cast<int>(m_backend.status().alarms.size());
    const bool isNew = !std::ranges::all_of(m_backend.status().alarms, &Alarm::isAcknowledged);
    // A window that has lost its station cannot know.
    if (m_backend.disconnection())
        setText(tr("Alarms?"));
    else
        setText(count == 0 ? tr("No alarms") : tr("%n alarm(s)", nullptr, count));
    setToolTip(isNew ? tr("Not acknowledged") : QString());
    if (std::exchange(m_isNew, isNew) != isNew)
        update();
}

QSize AlarmButton::sizeHint() const
{
    return {std::max(fontMetrics().horizontalAdvance(tr("No alarms")),
                     fontMetrics().horizontalAdvance(tr("%n alarm(s)", nullptr, 888)))
                + lines(2.2),
            QPushButton::sizeHint().height()};
}

void AlarmButton::paintEvent(QPaintEvent * /*event*/)
{
    const QList<Alarm> &alarms = m_backend.status().alarms;
    const Tone calm = alarms.isEmpty() ? Tone::Muted : Tone::Warning;
    const QColor color = colorOf(m_isNew ? Tone::Danger : calm, palette());
    QColor tint = color;
    tint.setAlphaF(alarms.isEmpty() ? 0.0F : 0.12F);
    QPainter painter(this);
    const QRectF box = QRectF(rect()).adjusted(1, 1, -1, -1);
    const QColor edge = hasFocus() ? colorOf(Tone::Accent, palette()) : color;
    drawBox(painter, box, tint, alarms.isEmpty() && !hasFocus() ? QPen(Qt::NoPen) : QPen(edge),
            box.height() / 2);
    QFont strong = font();
    strong.setBold(m_isNew);
    painter.setFont(strong);
    painter.setPen(color);
    painter.drawText(box, Qt::AlignCenter, text());
}

} // namespace relaydeck
