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

InputLed::InputLed(const BoardAccess &board, int index)
    : m_board(board),
      m_id(ChannelId::input(index)),
      m_afterglow(board.backend().clock(), [this] { refresh(); })
{
    setFixedSize(lines(0.9), lines(0.9));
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

    const QString state = input.isKnown() ? stateKeyOf(input) : tr("not reported");
    setAccessibleName(input.name);
    setAccessibleDescription(state);
    setToolTip(plainToolTip(u"%1: %2"_s.arg(input.name, state)));
    update();
}

void InputLed::paintEvent(QPaintEvent * /*event*/)
{
    QPainter painter(this);
    const QColor lit = colorOf(Tone::Lit, palette());
    const bool known = m_board.state().channel(m_id).isKnown();
    const QPen ring(m_lit ? lit : colorOf(Tone::Muted, palette()), 1.3,
                    known ? Qt::SolidLine : Qt::DotLine);
    drawBox(painter, rect(), m_lit ? QBrush(lit) : QBrush(), ring, height() / 2.0);
}

} // namespace relaydeck
