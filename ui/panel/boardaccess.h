#pragma once

#include "app/backend/backend.h"

namespace relaydeck {

/// What a widget has of its board: the state to show, and the way to give commands.
class BoardAccess
{
public:
    BoardAccess(Backend &backend, const Board &board) : m_backend(&backend), m_board(&board) {}

    Backend &backend() const { return *m_backend; }
    const Board &model() const { return *m_board; }
    const QString &id() const { return m_board->id(); }
    const QString &name() const { return m_board->name(); }
    const BoardState &state() const { return m_board->state(); }
    BoardTraits traits() const { return m_board->traits(); }
    ChannelList channels(RelayMask mask) const { return {{id(), mask}}; }
    ChannelList allChannels(ChannelKind kind) const
    {
        return channels(RelayMask::first(state().count(kind)));
    }
    /// A failure shows in the board's TroubleLine, so the caller need not look at the reply.
    Reply execute(const Command &command) const { return m_backend->execute(command); }
    Reply setPreferences(ChannelId channel, const ChannelPreferences &preferences) const
    {
        return m_backend->edit(edit::SetPreferences{id(), channel, preferences});
    }

    /// Calls the handler now, and whenever the channel changes.
    void follow(ChannelId id, QObject *context, const std::function<void()> &handler) const;

private:
    Backend *m_backend;
    const Board *m_board;
};

} // namespace relaydeck
