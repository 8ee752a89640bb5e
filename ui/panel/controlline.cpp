#include "ui/panel/controlline.h"

#include "app/backend/backend.h"
#include "app/core/duration.h"
#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

#include <QBoxLayout>
#include <QPushButton>

namespace relaydeck {
namespace {

/// It shows the station's word, so a click does not move it.
class ModeButton final : public QPushButton
{
public:
    using QPushButton::QPushButton;

    QSize minimumSizeHint() const override { return sizeHint(); }
    QSize sizeHint() const override
    {
        return {fontMetrics().horizontalAdvance(text()) + fontMetrics().height() * 3 / 2,
                QPushButton::sizeHint().height()};
    }

protected:
    void nextCheckState() override {}
};

} // namespace

Tone toneOf(ControlState state)
{
    using enum ControlState;
    static const QMap<ControlState, Tone> tones{
        {On, Tone::On},          {Overridden, Tone::Accent}, {Waiting, Tone::Warning},
        {Paused, Tone::Warning}, {Tripped, Tone::Danger},    {Broken, Tone::Warning}};
    return tones.value(state, Tone::Muted);
}

Tone toneOf(const RelayControl &control)
{
    return control.lacksValue && control.state == ControlState::Off ? Tone::Warning
                                                                    : toneOf(control.state);
}

ControlLine::ControlLine(const BoardAccess &board, int index)
    : m_board(board),
      m_index(index),
      m_buttons(new QWidget),
      m_modes(new QButtonGroup(this)),
      m_reason(Label::paragraph()),
      m_tick(board.backend().clock(), [this] { refresh(); })
{
    m_modes->setExclusive(false);
    auto *row = bare<QHBoxLayout>(m_buttons, 0.1);
    for (const auto &[mode, label] :
         {std::pair(Auto, tr("Auto")), {On, tr("On")}, {Off, tr("Off")}}) {
        auto *button = new ModeButton(label);
        button->setCheckable(true);
        button->setFont(Label::fontFor(Label::Size::Small));
        button->setAccessibleName(tr("%1 for relay %2").arg(label).arg(numberOf(index)));
        m_modes->addButton(button, mode);
        row->addWidget(button);
    }
    m_reason->setFont(Label::fontFor(Label::Size::Small));
    m_reason->setAlignment(Qt::AlignTop);
    m_reason->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    auto *column = bare<QVBoxLayout>(this, 0.15);
    column->addWidget(m_reason);

    connect(m_modes, &QButtonGroup::idClicked, this, &ControlLine::ask);
    board.follow(ChannelId::relay(index), this, [this] { refresh(); });
}

void ControlLine::ask(int mode)
{
    const ChannelList relay = m_board.channels(RelayMask::only(m_index));
    const std::optional<RelayControl> &control = m_board.state().relay(m_index).control;
    if (mode == Auto)
        emit wanted(command::Auto{relay});
    else if (control)
        emit wanted(command::Override{relay, mode == On, control->overrideTime});
}

void ControlLine::refresh()
{
    const Channel &relay = m_board.state().relay(m_index);
    if (!relay.control)
        return;
    const RelayControl &control = *relay.control;
    const bool isAtRest =
        control.state == ControlState::Tripped || control.state == ControlState::Paused;
    m_modes->button(Auto)->setChecked(!control.byHand && !isAtRest);
    m_modes->button(On)->setChecked(control.byHand == true);
    m_modes->button(Off)->setChecked(control.byHand == false);
    for (const Mode mode : {On, Off}) {
        m_modes->button(mode)->setEnabled(!relay.preferences.locked);
        m_modes->button(mode)->setToolTip(
            tr("By hand for %1, then back to auto").arg(formatDuration(control.overrideTime)));
    }
    m_reason->setToolTip(plainToolTip(u"%1: %2"_s.arg(control.controller, control.reason)));
    // Always two lines, so that a new reason moves nothing.
    m_reason->setFixedHeight(2 * m_reason->fontMetrics().lineSpacing());

    const Millis left = control.overrideEnd.value_or(Instant::min()) > m_board.state().now()
                            ? *control.overrideEnd - m_board.state().now()
                            : 0ms;
    m_reason->display(left > 0ms ? tr("%1 left. %2").arg(formatTimeLeft(left), control.reason)
                                 : control.reason,
                      toneOf(control));
    if (left > 0ms && isVisible())
        m_tick.start(1s);
}

} // namespace relaydeck
