#pragma once

#include "app/core/clock.h"
#include "app/core/result.h"
#include "app/link/ports.h"
#include "protocols/slcan/adapter.h"

#include <QObject>

#include <deque>

namespace relaydeck {

/// Simulated boards and the line to them: it gives their firmware the time, delays their replies,
/// and adds the faults that any line can have.
class Simulator : public QObject
{
    Q_OBJECT

public:
    /// On CAN the boards speak packets, and the computer speaks slcan to an adapter.
    explicit Simulator(Clock &clock, Medium medium = Medium::Serial);

    /// With several boards, `name` prefixes this board's output changes and selects it in
    /// `control()`.
    void addBoard(std::unique_ptr<Firmware> firmware, const QString &name = {});
    /// The computer's speed in baud; zero if that is not known.
    void setLineSpeed(int baud);
    void setLatency(Millis latency) { m_latency = latency; }
    /// Bytes from the computer.
    void receive(const QByteArray &bytes);

    /// Executes a control line: `press 1`, `unplug`, `fault silence`. See `controlHelp`.
    Outcome control(const QString &line);
    static QString controlHelp();

    Firmware::Terminals terminals() const;
    QList<Fault> faults() const;
    bool hasFault(const QString &name) const { return m_faults.contains(name); }
    bool isPlugged() const { return m_plugged; }
    /// The true state, whatever the computer believes.
    RelayMask relays(int board = 0) const { return m_boards.at(board)->relays(); }

signals:
    void sent(const QByteArray &bytes);
    void pluggedChanged(bool plugged);
    void faultsChanged();
    /// "relay 1 on"
    void outputChanged(const QString &change);

private:
    void act(const std::function<void(Firmware &)> &action);

    void passToBoards(const QByteArray &bytes);
    void transmit(const QByteArray &frame);
    void enqueue(const QByteArray &bytes);
    void deliver();
    Outcome setFault(const QString &name, bool active);

    void setPlugged(bool plugged);
    bool takeFault(const QString &name);

    Clock &m_clock;
    Medium m_medium;
    std::vector<std::unique_ptr<Firmware>> m_boards;
    QStringList m_names;
    std::optional<slcan::SimulatedAdapter> m_adapter;
    Millis m_latency = 4ms;
    bool m_plugged = true;
    QSet<QString> m_faults;
    int m_framesSent = 0;
    std::deque<std::pair<Instant, QByteArray>> m_outgoing;
    Timer m_boardTimer{m_clock, [this] { act([](Firmware &) {}); }};
    Timer m_deliveryTimer{m_clock, [this] { deliver(); }};
};

} // namespace relaydeck
