#pragma once

#include "app/core/future.h"
#include "app/device/boardstate.h"
#include "app/device/boardtype.h"

namespace relaydeck {

class Assumptions;
class Connection;
class Holds;
class Link;
class OperationQueue;
class RelayControl;
class Simulator;
struct Line;

/// One board: its state to read, and the requests that it takes. Requests come from the Executor,
/// which has checked them.
class Device : public QObject
{
    Q_OBJECT

public:
    Device(Clock &clock, const BoardType &type, BoardConfig config, const SettingValues &options,
           std::shared_ptr<Line> line);
    ~Device() override;

    const QString &name() const { return m_state.name(); }
    const BoardType &type() const { return m_type; }
    /// What would reach the board now: it follows a change of address.
    BoardConfig config() const;
    const BoardState &state() const { return m_state; }
    Link &link() const;
    /// Null for a real board.
    Simulator *simulator() const;
    const Assumptions &assumptions() const { return *m_assumptions; }
    QList<Action> actions() const;
    bool storesPulseLength() const;
    /// "Velleman K8090 · /dev/ttyACM0 · firmware 2010 week 6"
    QString summary() const;
    /// "Temperature 41 °C · CAN errors: …"; empty for a board that tells no such things.
    QString factsText() const;

    /// Opens the port. Requests made since then wait for the first handshake.
    void start();
    /// Also reads settings, timers and firmware after each handshake, for those who show them.
    void keepEverythingRead();
    /// Ends the pulses that the computer is timing, and finishes when the last write is out.
    /// An error says which relay may have been left on.
    Reply shutDown();

    RelayControl &relays() { return *m_relays; }
    Holds &holds() { return *m_holds; }
    /// Finishes when the board has been reached, and all writes so far are through.
    Reply drain();
    Reply readEverything();
    /// Volts, by the index of the output.
    Reply writeAnalog(const QMap<int, double> &volts, Cause cause);
    Reply assume(Assumption assumption);
    /// Overrules the configuration's standing answer; Nothing ends that.
    void assumeForNow(Assumption assumption);
    Reply sendRaw(const QByteArray &request, Cause cause);
    /// Fails as Rejected unless every value reads back. With a caution, it is refused for safety
    /// if a relay is on when its turn comes.
    Reply writeSettings(const SettingValues &values, const QString &caution, Cause cause);
    Reply perform(const QString &action, const QList<qint64> &arguments, const QString &caution,
                  Cause cause);
    Outcome rename(ChannelId id, const QString &name);
    /// The same for a name of a workspace, which an earlier release may have allowed.
    Outcome restoreName(ChannelId id, const QString &name);
    void forgetName(ChannelId id);
    void forgetExtremes(ChannelId id);
    /// Takes the settings that the computer keeps, before the board is started.
    Outcome restoreSettings(const QMap<QString, QString> &texts);
    void setPreferences(ChannelId id, const ChannelPreferences &preferences);
    void credit(RelayMask relays, Cause cause, const QString &author)
    {
        m_state.credit(relays, cause, author);
    }
    void reportFailure(const Error &error, Cause cause) { m_state.reportFailure(error, cause); }

signals:
    /// Something that a workspace stores may have changed.
    void setupChanged();

private:
    Reply submitWithCaution(const std::function<Task<Outcome>()> &work, const QString &caution,
                            Cause cause);
    Outcome setName(ChannelId id, const QString &name, QString (*keyOfName)(const QString &));
    Outcome checkReadBack(const SettingValues &values) const;

    const BoardType &m_type;
    BoardConfig m_config;
    std::shared_ptr<Line> m_line;
    BoardState m_state;
    std::unique_ptr<OperationQueue> m_queue;
    std::unique_ptr<BoardModel> m_model;
    std::unique_ptr<Connection> m_connection;
    std::unique_ptr<Assumptions> m_assumptions;
    std::unique_ptr<RelayControl> m_relays;
    std::unique_ptr<Holds> m_holds;
    bool m_started = false;
};

} // namespace relaydeck
