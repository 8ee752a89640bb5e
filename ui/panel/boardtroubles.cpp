#include "ui/panel/boardtroubles.h"

#include "ui/dialogs/addboarddialog.h"
#include "ui/dialogs/questions.h"

namespace relaydeck {

BoardTroubles::BoardTroubles(const BoardAccess &board, QWidget &window, QObject *parent)
    : QObject(parent), m_board(board), m_window(window)
{
    connect(&board.state(), &BoardState::conditionChanged, this, &BoardTroubles::changed);
    connect(&board.state(), &BoardState::channelChanged, this, [this](ChannelId id) {
        if (id.kind == ChannelKind::Relay || id.kind == ChannelKind::AnalogOutput)
            emit changed();
    });
    connect(&board.backend(), &Backend::happened, this, [this](const Event &event) {
        if (event.kind == EventKind::Error && event.boardId == m_board.id())
            m_attempt = event.subject();
    });
    // Which cure fits a stranger depends on what the other boards have found.
    const auto follow = [this](const Board *other) {
        connect(&other->state(), &BoardState::conditionChanged, this, [this] {
            if (!m_board.state().condition().stranger.isEmpty())
                emit changed();
        });
    };
    if (board.model().type().findOption(identityKey)) {
        std::ranges::for_each(board.backend().boards(), follow);
        connect(&board.backend(), &Backend::boardAdded, this, follow);
    }
    connect(&board.backend(), &Backend::commandFinished, this,
            [this](const QString &id, const Outcome &outcome) {
                if (id == m_board.id())
                    noteOutcome(outcome);
            });
}

QList<Trouble> BoardTroubles::list()
{
    QList<Trouble> troubles;
    // A lost station is reported once for all boards, by StationTroubles.
    if (m_board.state().trouble() && !m_board.backend().disconnection())
        troubles.append(linkTrouble());
    const BoardTraits traits = m_board.traits();
    if (traits.needsRelayState)
        troubles.append(startingState(ChannelKind::Relay));
    if (traits.needsAnalogState)
        troubles.append(startingState(ChannelKind::AnalogOutput));
    if (!m_failure.isEmpty())
        troubles.append({m_failure, Tone::Danger, {}, [this] { setFailure({}); }});
    for (const QString &notice : m_board.state().notices())
        troubles.append({notice});
    return troubles;
}

Trouble BoardTroubles::linkTrouble() const
{
    const QString &cause = m_board.state().trouble()->message;
    if (!m_board.state().condition().stranger.isEmpty() && !m_board.model().isGuest())
        return {cause, Tone::Warning, curesForStranger()};
    Trouble trouble{tr("%1 Relaydeck keeps trying.").arg(cause)};
    if (const std::optional<Simulation> simulation = m_board.traits().simulation;
        simulation && !simulation->isPlugged)
        trouble.cures.append({tr("Plug it back in"), [board = m_board] {
                                  board.backend().ask(
                                      request::ControlSimulator{board.id(), u"replug"_s});
                              }});
    else if (!simulation && !m_board.model().isGuest())
        trouble.cures.append(changeOfPort());
    return trouble;
}

Cure BoardTroubles::changeOfPort() const
{
    return {tr("Change the port…"), [this] {
                (new AddBoardDialog(&m_window, m_board.backend(), &m_board.model()))->open();
            }};
}

QList<Cure> BoardTroubles::curesForStranger() const
{
    const auto editing = [board = m_board](const Edit &edit) {
        return [board, edit] { board.backend().edit(edit); };
    };
    if (const Board *partner = m_board.backend().findSwapPartner(m_board.model()))
        return {{tr("Swap the ports"), editing(edit::SwapPorts{m_board.id(), partner->id()}),
                 tr("%1 and %2 have changed places. Each gets the other's port.")
                     .arg(m_board.name(), partner->name())},
                changeOfPort()};
    return {
        {tr("Use this board"), editing(edit::AcceptBoard{m_board.id()}),
         tr("For a new board with the old one's wiring. It gets this one's commands and rules.")},
        changeOfPort()};
}

Trouble BoardTroubles::startingState(ChannelKind kind) const
{
    const BoardAccess &board = m_board;
    const bool relays = kind == ChannelKind::Relay;
    const Command clear = relays ? Command(command::Set{board.channels({})})
                                 : command::Analog{board.allChannels(kind), {0.0}};
    const auto executing = [board](const Command &command) {
        return [board, command] { board.execute(command); };
    };

    Trouble trouble{
        !relays ? tr("Choose a starting state: the analog outputs cannot be read.")
        : board.state().link() == LinkState::Unproven
            ? tr("Choose a starting state: this board cannot report its relays, or it is absent.")
            : tr("Choose a starting state: this board cannot report its relays.")};
    trouble.cures = {{relays ? tr("Set all off") : tr("Set all to 0"), executing(clear),
                      tr("Writes them all now.")},
                     {tr("Choose…"),
                      [this, relays] {
                          (relays ? askForAllRelays : askForAllAnalogOutputs)(&m_window, m_board);
                      },
                      tr("Writes them all as you choose.")},
                     {tr("Assume off"), executing(command::Assume{Assumption::AllOff, board.id()}),
                      tr("Sends nothing now. The next change writes the other outputs as off.")}};
    if (!board.traits().remembersAWrite)
        return trouble;
    Cure &last = trouble.cures.emplace_back(
        Cure{tr("Assume last"), executing(command::Assume{Assumption::LastWritten, board.id()}),
             tr("Sends nothing now. The next change writes the other outputs as Relaydeck last "
                "wrote them.")});
    if (!board.model().isGuest()) {
        last.always = [board] {
            edit::ChangeBoard change{board.id(), board.model().config()};
            change.config.assumption = Assumption::LastWritten;
            board.backend().edit(change);
        };
    }
    return trouble;
}

void BoardTroubles::noteOutcome(const Outcome &outcome)
{
    // An overdue off is reported by its own alarm, which also says when the off has been sent.
    if (!outcome && outcome.error() != m_board.state().trouble()
        && m_board.state().relaysWhere(&Channel::offIsOverdue).any())
        return;
    if (outcome)
        setFailure({});
    else if (outcome.error() == m_board.state().trouble())
        setFailure(tr("%1: the board did not confirm that, and it will not be sent again.")
                       .arg(m_attempt));
    else if (outcome.error().kind != Error::Kind::Cancelled)
        setFailure(outcome.error().message);
}

void BoardTroubles::setFailure(const QString &text)
{
    if (std::exchange(m_failure, text) != text)
        emit changed();
}

} // namespace relaydeck
