#include "ui/panel/boardbanners.h"

#include "app/device/relaycontrol.h"
#include "ui/widgets/banner.h"

#include <QVBoxLayout>

namespace relaydeck {

BoardBanners::BoardBanners(const BoardAccess &board)
    : m_board(board),
      m_trouble(new Banner),
      m_notices(new Banner),
      m_failure(new Banner(Tone::Danger))
{
    if (!board.device().simulator() && !board.device().config().isGuest)
        m_trouble->addButton(tr("Change the port…"), [this] { emit portChangeRequested(); });
    m_failure->addDismissButton();
    auto *column = bare<QVBoxLayout>(this, 0.3);
    for (Banner *banner : {m_trouble, m_notices, m_failure})
        column->addWidget(banner);

    connect(&board.state(), &BoardState::conditionChanged, this, &BoardBanners::refresh);
    connect(&board.state(), &BoardState::channelChanged, this, [this] {
        if (m_owesAnOff && m_board.device().relays().overdue().none()) {
            m_owesAnOff = false;
            m_failure->setText(tr(
                "A pulse could not be ended on time, since the board was away. It has ended now."));
        }
    });
    connect(&board.executor(), &Executor::finished, this,
            [this](const Device *device, const Outcome &outcome) {
                if (device == &m_board.device())
                    showOutcome(outcome);
            });
    refresh();
}

void BoardBanners::refresh()
{
    const BoardState &state = m_board.state();
    m_trouble->setText(state.trouble()
                           ? tr("%1 Relaydeck keeps trying.").arg(state.trouble()->message)
                           : QString());
    m_notices->setText(state.notices().values().join(u'\n'));
}

void BoardBanners::showOutcome(const Outcome &outcome)
{
    m_owesAnOff = !outcome && outcome.error() != m_board.state().trouble()
                  && m_board.device().relays().overdue().any();
    if (outcome)
        m_failure->setText({});
    else if (outcome.error() == m_board.state().trouble())
        m_failure->setText(
            tr("The board did not confirm your last command, which will not be sent again."));
    else if (outcome.error().kind != Error::Kind::Cancelled)
        m_failure->setText(outcome.error().message);
}

} // namespace relaydeck
