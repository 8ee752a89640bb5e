#include "ui/panel/boardbanners.h"

#include "ui/widgets/banner.h"

#include <QVBoxLayout>

namespace relaydeck {

BoardBanners::BoardBanners(const BoardAccess &board)
    : m_board(board),
      m_trouble(new Banner),
      m_notices(new Banner),
      m_failure(new Banner(Tone::Danger))
{
    if (!board.model().isSimulated() && !board.model().isGuest())
        m_trouble->addButton(tr("Change the port…"), [this] { emit portChangeRequested(); });
    m_failure->addDismissButton();
    auto *column = bare<QVBoxLayout>(this, 0.3);
    for (Banner *banner : {m_trouble, m_notices, m_failure})
        column->addWidget(banner);

    connect(&board.state(), &BoardState::conditionChanged, this, &BoardBanners::refresh);
    connect(&board.backend(), &Backend::commandFinished, this,
            [this](const QString &id, const Outcome &outcome) {
                if (id == m_board.id())
                    showOutcome(outcome);
            });
    refresh();
}

void BoardBanners::refresh()
{
    const BoardState &state = m_board.state();
    // The loss of the station has one banner for all boards.
    m_trouble->setText(state.trouble() && !m_board.backend().disconnection()
                           ? tr("%1 Relaydeck keeps trying.").arg(state.trouble()->message)
                           : QString());
    m_notices->setText(state.notices().values().join(u'\n'));
}

void BoardBanners::showOutcome(const Outcome &outcome)
{
    // An off that could not be sent has an alarm, which also says when it has been sent.
    if (!outcome && outcome.error() != m_board.state().trouble()
        && m_board.state().relaysWhere(&Channel::offIsOverdue).any())
        return;
    if (outcome)
        m_failure->setText({});
    else if (outcome.error() == m_board.state().trouble())
        m_failure->setText(
            tr("The board did not confirm your last command, which will not be sent again."));
    else if (outcome.error().kind != Error::Kind::Cancelled)
        m_failure->setText(outcome.error().message);
}

} // namespace relaydeck
