#include "ui/panel/inputled.h"

#include "app/backend/backend.h"
#include "ui/widgets/flatstyle.h"
#include "ui/widgets/label.h"

#include <QAccessible>
#include <QPainter>

namespace relaydeck {
namespace {

constexpr Millis shortestGlow = 250ms;

} // namespace

InputLed::InputLed(const BoardAccess &board, int index, double scale)
    : m_board(board),
      m_id(ChannelId::input(index)),
      m_afterglow(board.backend().clock(), [this] { refresh(); })
{
    setFixedSize(lines(1.1 * scale), lines(1.1 * scale));
    board.follow(m_id, this, [this] { refresh(); });
}

void InputLed::refresh()
{
    const Channel &input = m_board.state().channel(m_id);
    const bool on = input.isKnown() && input.isOn();
    if (on && !m_lit)
        m_afterglow.start(shortestGlow);
    const bool lit = on || m_afterglow.isActive();
    if (std::exchange(m_lit, lit) != lit) {
        QAccessible::State changed;
        changed.checked = true;
        QAccessibleStateChangeEvent event(this, changed);
        QAccessible::updateAccessibility(&event);
    }

    const QString state = !input.isKnown() ? tr("not reported yet") : on ? tr("on") : tr("off");
    setAccessibleName(input.name);
    setAccessibleDescription(state);
    setToolTip(plainToolTip(u"%1: %2"_s.arg(input.name, state)));
    update();
}

void InputLed::paintEvent(QPaintEvent * /*event*/)
{
    QPainter painter(this);
    const QColor card = palette().color(QPalette::Base);
    const QColor amber = colorOf(Tone::Lit, palette());
    const QColor muted = colorOf(Tone::Muted, palette());
    const double radius = height() / 2.0;
    const QRectF lens = QRectF(rect()).adjusted(radius / 4, radius / 4, -radius / 4, -radius / 4);
    if (!m_lit && !m_board.state().channel(m_id).isKnown())
        return drawBox(painter, lens, mixed(card, muted, 0.2F), QPen(muted, 1, Qt::DotLine),
                       radius);
    drawBox(painter, lens, m_lit ? amber : card,
            QPen(m_lit ? amber : mixed(muted, card, 0.3F), 1.5), radius);
}

} // namespace relaydeck
