#pragma once

#include "app/boards/portpool.h"
#include "app/device/device.h"

namespace relaydeck {

/// The events of one board, whichever device stands for it.
class BoardEvents : public QObject
{
    Q_OBJECT

signals:
    void happened(const relaydeck::Event &event);
    /// See BoardState. Without a channel, the board's device has gone.
    void certaintyChanged(std::optional<relaydeck::ChannelId> channel);
    /// Anything about the channel has changed or, without one, about the board as a whole.
    void changed(std::optional<relaydeck::ChannelId> channel);
};

/// Owns the devices, each on its line, and finds them by id.
class BoardSet : public QObject
{
    Q_OBJECT

public:
    explicit BoardSet(Clock &clock) : m_clock(clock) {}

    Clock &clock() const { return m_clock; }
    PortPool &ports() { return m_ports; }
    const QList<Device *> &devices() const { return m_order; }
    /// Null if there is none.
    Device *find(const QString &id) const;
    /// For the many listeners that follow one board each. They hear an event after `happened`.
    const BoardEvents &eventsOf(const QString &id) { return m_events[id]; }

    /// While this is held, the board's inputs are polled as fast as its line allows.
    using Listening = std::shared_ptr<const void>;
    Listening listenToInputsOf(const QString &id);
    /// Gives, for a board's id, the file for `BoardUse::stateFile`.
    void setStateFiles(std::function<QString(const QString &)> fileOf)
    {
        m_stateFileOf = std::move(fileOf);
    }

    /// Opens no port. A relative port is taken to be in the folder, if one is given.
    Result<Device *> add(const BoardConfig &config, const QString &folder = {});
    /// Removes the device from the set. It may finish its writes, and its events are still
    /// forwarded.
    std::unique_ptr<Device> take(Device *device);
    /// Makes a device that shares this set's ports but is not listed. Its events are not forwarded.
    Result<std::unique_ptr<Device>> make(const BoardConfig &config, const QString &folder = {});
    /// Moves the devices with these ids to the front, in this order.
    void sort(const QStringList &ids);

signals:
    void added(relaydeck::Device *device);
    /// The device is no longer listed, and is destroyed soon.
    void removed(relaydeck::Device *device);
    void happened(const relaydeck::Event &event);

private:
    Clock &m_clock;
    std::map<QString, BoardEvents> m_events;
    std::map<QString, std::weak_ptr<const void>> m_listeners;
    std::function<QString(const QString &)> m_stateFileOf = [](const QString &) {
        return QString();
    };
    PortPool m_ports{m_clock};
    QList<Device *> m_order;
    std::map<QString, std::unique_ptr<Device>> m_devices;
};

} // namespace relaydeck
