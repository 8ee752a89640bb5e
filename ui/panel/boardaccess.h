#pragma once

#include "app/device/device.h"
#include "app/station/executor.h"

namespace relaydeck {

/// What a widget has of its board: the state to show, and the way to give commands.
class BoardAccess
{
public:
    BoardAccess(Executor &executor, Device &device) : m_executor(&executor), m_device(&device) {}

    Executor &executor() const { return *m_executor; }
    Device &device() const { return *m_device; }
    const BoardState &state() const { return m_device->state(); }
    Origin origin() const { return {Cause::User, m_device}; }
    ChannelList channels(RelayMask mask) const { return {{m_device->name(), mask}}; }
    ChannelList allChannels(ChannelKind kind) const
    {
        return channels(RelayMask::first(state().count(kind)));
    }
    /// A failure shows in the board's banner, so the caller need not look at the reply.
    Reply execute(const Command &command) const { return m_executor->execute(command, origin()); }

    /// Calls the handler now, and whenever the channel changes.
    void follow(ChannelId id, QObject *context, const std::function<void()> &handler) const;

private:
    Executor *m_executor;
    Device *m_device;
};

} // namespace relaydeck
