#include "ui/panel/relayswitch.h"

#include "ui/widgets/flatstyle.h"
#include "ui/widgets/theme.h"

#include <QPainter>

namespace relaydeck {

RelaySwitch::RelaySwitch(double scale)
{
    setCheckable(true);
    setFocusPolicy(Qt::StrongFocus);
    setCursor(Qt::PointingHandCursor);
    setFixedSize(lines(3.6 * scale), lines(2.1 * scale));
    connect(this, &QAbstractButton::clicked, this, &RelaySwitch::operated);
}

void RelaySwitch::display(const Channel &relay)
{
    const auto before = std::tuple(m_on, m_pending, m_certainty);
    m_on = relay.certainty != Certainty::Unknown && relay.isOn();
    m_pending = relay.pending.has_value();
    m_certainty = relay.certainty;
    setChecked(m_on);
    if (before != std::tuple(m_on, m_pending, m_certainty))
        update();
}

// Screen readers do not click; they set the state.
void RelaySwitch::checkStateSet()
{
    if (isChecked() == m_on)
        return;
    setChecked(m_on);
    emit operated();
}

void RelaySwitch::paintEvent(QPaintEvent * /*event*/)
{
    QPainter painter(this);
    painter.setOpacity(isEnabled() ? 1 : 0.5);
    const auto pill = [&painter](const QRectF &area, const QBrush &fill, const QPen &edge) {
        drawBox(painter, area, fill, edge, area.height() / 2);
    };
    const QColor accent = colorOf(Tone::Accent, palette());
    const QColor muted = colorOf(Tone::Muted, palette());
    const QColor card = palette().color(QPalette::Base);
    if (hasFocus() && window()->testAttribute(Qt::WA_KeyboardFocusChange))
        pill(rect(), Qt::NoBrush, QPen(accent, 2));

    const QRectF track = QRectF(rect()).adjusted(2.5, 2.5, -2.5, -2.5);
    const double gap = track.height() / 9;
    QRectF knob(track.x() + gap, track.y() + gap, track.height() - 2 * gap,
                track.height() - 2 * gap);
    if (m_on)
        knob.moveRight(track.right() - gap);
    const QColor state = m_on ? colorOf(Tone::On, palette()) : mixed(muted, card, 0.45F);

    if (m_pending) {
        knob.moveCenter(track.center());
        pill(track, tintOf(Tone::Accent, palette()), accent);
        pill(knob, card, QPen(accent, 1.5, Qt::DashLine));
        return;
    }
    switch (m_certainty) {
    case Certainty::Confirmed:
        pill(track, state, state);
        pill(knob, Qt::white, QColor(Qt::white));
        break;
    case Certainty::Assumed:
        pill(track, Qt::NoBrush, QPen(state, 2));
        pill(knob.adjusted(1, 1, -1, -1), Qt::NoBrush, QPen(state, 2));
        break;
    case Certainty::Stale:
        pill(track, QBrush(mixed(state, card, 0.3F), Qt::BDiagPattern), mixed(state, card, 0.3F));
        pill(knob, card, mixed(state, card, 0.3F));
        break;
    case Certainty::Unknown:
        pill(track, Qt::NoBrush, QPen(muted, 1, Qt::DashLine));
        painter.setPen(muted);
        painter.drawText(track, Qt::AlignCenter, u"?"_s);
        break;
    }
}

} // namespace relaydeck
