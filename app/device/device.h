#pragma once

#include "app/core/future.h"
#include "app/device/boardstate.h"
#include "app/device/boardtype.h"

namespace relaydeck {

class Connection;
class Link;
class OperationQueue;
class RelayControl;
class Simulator;

/// One board: its state to read, and the requests that it takes. Requests come from the Executor,
/// which has checked them.
class Device : public QObject
{
    Q_OBJECT

public:
    /// The simulator, if any, is the far end of the link.
    Device(Clock &clock, const BoardType &type, BoardConfig config, std::shared_ptr<Link> link,
           std::shared_ptr<Simulator> simulator);
    ~Device() override;

    const QString &name() const { return m_state.name(); }
    const BoardType &type() const { return m_type; }
    const BoardConfig &config() const { return m_config; }
    const BoardState &state() const { return m_state; }
    Link &link() const { return *m_link; }
    Simulator *simulator() const { return m_simulator.get(); }
    QList<Action> actions() const;
    bool storesPulseLength() const;
    /// "Velleman K8090 · /dev/ttyACM0 · firmware 2010 week 6"
    QString summary() const;

    /// Opens the port. Requests made since then wait for the first handshake.
    void start();
    /// Also reads settings, timers and firmware after each handshake, for those who show them.
    void keepEverythingRead();
    /// Ends the pulses that the computer is timing, and finishes when the last write is out.
    /// An error says which relay may have been left on.
    Reply windUp();

    RelayControl &relays() { return *m_relays; }
    Reply readEverything();
    /// Fails as Rejected unless every value reads back.
    Reply writeSettings(const SettingValues &values, Cause cause);
    Reply perform(const QString &action, Cause cause);
    Outcome rename(ChannelId id, const QString &name);
    void setPreferences(ChannelId id, const ChannelPreferences &preferences);
    void reportFailure(const Error &error, Cause cause) { m_state.reportFailure(error, cause); }

private:
    Outcome checkReadBack(const SettingValues &values) const;

    const BoardType &m_type;
    BoardConfig m_config;
    std::shared_ptr<Simulator> m_simulator;
    std::shared_ptr<Link> m_link;
    BoardState m_state;
    std::unique_ptr<OperationQueue> m_queue;
    std::unique_ptr<BoardModel> m_model;
    std::unique_ptr<Connection> m_connection;
    std::unique_ptr<RelayControl> m_relays;
    bool m_started = false;
};

} // namespace relaydeck
