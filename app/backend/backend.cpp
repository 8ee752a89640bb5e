#include "app/backend/backend.h"

#include <QDir>
#include <QSet>

namespace relaydeck {

Board *Backend::findBoard(const QString &id) const
{
    const auto found = std::ranges::find(m_boards, id, &Board::id);
    return found == m_boards.end() ? nullptr : *found;
}

ChannelList Backend::relaysWhere(const std::function<RelayMask(const BoardState &)> &select) const
{
    ChannelList relays;
    for (const Board *board : m_boards) {
        if (const RelayMask own = select(board->state()); own.any())
            relays.append({board->id(), own});
    }
    return relays;
}

QString Backend::fullNamesOf(const ChannelList &relays) const
{
    QStringList names;
    for (const auto &[id, own] : relays) {
        for (const int index : own.indices())
            names.append(findBoard(id)->name() + u'/' + findBoard(id)->state().relay(index).name);
    }
    return names.join(u", ");
}

QStringList Backend::namesToAskAbout(const ChannelList &relays) const
{
    QStringList names;
    for (const auto &[id, own] : relays) {
        const Board *board = findBoard(id);
        for (const int index : own.indices()) {
            if (board && board->state().relay(index).preferences.askFirst)
                names.append(board->state().relay(index).name);
        }
    }
    return names;
}

QString Backend::workingFolder() const
{
    return otherComputer() ? QString() : QDir::currentPath();
}

Workspace Backend::workspaceOf(const QString &board) const
{
    const Board *found = findBoard(board);
    return found && found->isGuest() ? Workspace::ofOneBoard(entryOf(*found)) : m_workspace;
}

std::optional<ActivityInfo> Backend::activityOf(RequestId request) const
{
    const auto found = std::ranges::find_if(m_activities, [&](const ActivityInfo &info) {
        return info.client == clientId() && info.request == request;
    });
    return found == m_activities.end() ? std::nullopt : std::optional(*found);
}

void Backend::wantFrames(QObject *user, bool wanted)
{
    const bool before = wantsFrames();
    disconnect(m_frameUsers.take(user));
    if (wanted)
        m_frameUsers.insert(user, connect(user, &QObject::destroyed, this,
                                          [this, user] { wantFrames(user, false); }));
    if (wantsFrames() != before)
        ask(request::WantFrames{wantsFrames()});
}

void Backend::setBoards(const QList<Board *> &boards)
{
    if (std::ranges::equal(boards, m_boards))
        return;
    const QList<Board *> before = std::exchange(m_boards, boards);
    const QSet<Board *> had(before.begin(), before.end());
    const QSet<Board *> has(boards.begin(), boards.end());
    for (Board *board : before) {
        if (!has.contains(board))
            emit boardRemoved(board);
    }
    for (Board *board : boards) {
        if (!had.contains(board))
            emit boardAdded(board);
    }
}

void Backend::setWorkspace(const Workspace &workspace)
{
    if (std::exchange(m_workspace, workspace) != workspace)
        emit workspaceChanged();
}

void Backend::setStatus(const StationStatus &status, const std::optional<Error> &disconnection)
{
    if (status == m_status && disconnection == m_disconnection)
        return;
    m_status = status;
    m_disconnection = disconnection;
    emit statusChanged();
}

void Backend::setActivities(const QList<ActivityInfo> &activities)
{
    if (std::exchange(m_activities, activities) != activities)
        emit activitiesChanged();
}

const Board *Backend::findSwapPartner(const Board &board) const
{
    const QString &found = board.state().condition().stranger;
    for (const Board *other : boards()) {
        const BoardState &state = other->state();
        const bool isMissed = !state.condition().stranger.isEmpty()
                              && state.options().texts.value(identityKey, found) == found;
        if (isMissed && other != &board && !other->isGuest() && &other->type() == &board.type())
            return other;
    }
    return nullptr;
}

} // namespace relaydeck
