#pragma once

#include "app/device/assumptions.h"
#include "app/device/board.h"
#include "app/device/boardmodel.h"
#include "app/device/connection.h"
#include "app/device/line.h"
#include "app/device/operationqueue.h"

namespace relaydeck {

/// One board on its line. Only the station writes to it, after its guard has checked the command.
/// It outlives its connection: the line, the model and the queue can be replaced.
class Device final : public Board
{
    Q_OBJECT

public:
    Device(Clock &clock, const BoardType &type, BoardConfig config, const OptionValues &options,
           std::shared_ptr<Line> line, BoardUse use);
    ~Device() override;

    BoardTraits traits() const override;
    QList<Action> actions() const override { return model().actions(); }

    using Board::writableState;
    const Line &line() const { return *m_wiring->line; }
    Link &link() const { return *line().link; }
    /// Null for a real board.
    Simulator *simulator() const { return line().simulator.get(); }
    /// Its tasks may be started only from an Operation.
    BoardModel &model() const { return *m_wiring->model; }
    Assumptions &assumptions() { return m_wiring->assumptions; }
    const Assumptions &assumptions() const { return m_wiring->assumptions; }

    /// Applies the name and the assumption from `config`; neither needs a new connection.
    void reconfigure(const BoardConfig &config);

    // A new connection takes three steps, so that boards can exchange their ports.

    /// Only the writes that are queued still use this connection. All off and due offs wait for the
    /// next; any other operation fails.
    void leaveConnection();
    /// The values go stale. Opens nothing yet.
    void setConnection(const QString &port, std::shared_ptr<Line> line);
    /// Starts again, if the device had been started.
    void resumeConnection();
    bool isReconnecting() const { return m_reconnected.has_value(); }
    /// Before `resumeConnection()`: the device is then as in a new program, and knows nothing.
    void forget();

    /// Opens the port. Operations wait for the first handshake.
    void start();
    bool isStarted() const { return m_started; }
    /// From now on, reads settings, timers and firmware after each handshake, for display.
    void keepEverythingRead();

    /// Queues the operation, and starts the device if need be. The reply finishes exactly once.
    Reply submit(Operation operation);
    /// Fails the operations that might switch something on, the running one too.
    void cancelOns(const Error &reason);
    /// Fails the operation with this tag, which must not have begun.
    void withdraw(const void *tag);
    /// Finishes when the board has been reached, and all writes so far are through.
    Reply drain();
    bool hasWrites() const { return m_wiring->queue.hasWrites(); }
    Reply readEverything();

    // These tasks may be started only from an Operation.

    Task<Outcome> writeAnalog(AnalogValues levels);
    /// Fails as Rejected unless every value reads back.
    Task<Outcome> writeSettings(SettingValues values);

signals:
    /// After each successful handshake, before any other operation runs.
    void established();
    /// The board has taken a new address or port name, or a setting that the computer keeps.
    void configChanged();

private:
    struct Wiring : QObject {
        Wiring(Device &device, Clock &clock, std::shared_ptr<Line> ownLine);

        std::shared_ptr<Line> line;
        OperationQueue queue;
        std::unique_ptr<BoardModel> model;
        Assumptions assumptions;
        Connection connection;
    };

    void wire(std::shared_ptr<Line> line);
    void readForDisplay();
    void restoreSettings();
    void noteSetting(const QString &key);

    Clock &m_clock;
    BoardUse m_use;
    std::unique_ptr<Wiring> m_wiring;
    std::optional<Promise<Outcome>> m_reconnected;
    bool m_started = false;
    bool m_keepsEverythingRead = false;
};

} // namespace relaydeck
