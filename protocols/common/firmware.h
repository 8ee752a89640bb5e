#pragma once

#include "protocols/common/range.h"
#include "protocols/common/relaymask.h"

#include <QSet>

#include <functional>
#include <optional>

namespace relaydeck {

/// A named way for a simulated board, or its line, to misbehave.
struct Fault {
    QString name;
    QString help;

    bool operator==(const Fault &) const = default;
};

/// A simulated board: bytes in, bytes out, and its inputs and outputs. The host calls `advanceTo()`
/// before each input or action, and again at `nextDeadline()`.
class Firmware
{
public:
    /// How many buttons, inputs and sensors of this board a user can operate.
    struct Terminals {
        int buttons = 0;
        int inputs = 0;
        /// How many of the inputs can count a frequency.
        int counters = 0;
        int analogInputs = 0;
        int thermometers = 0;

        bool operator==(const Terminals &) const = default;
    };
    enum class Quantity { Level, Hertz, Celsius };

    virtual ~Firmware() = default;

    virtual Terminals terminals() const = 0;
    virtual void receive(QByteArrayView bytes) = 0;
    virtual void powerCycle() = 0;
    /// A board with a network port forgets half a request when its connection ends.
    virtual void endConnection() {}
    /// Presses or releases a button, or drives an input.
    virtual void setInput(int /*index*/, bool /*on*/) {}
    /// The range and unit in which an analog input's level is given.
    virtual Range rangeOf(int /*analogInput*/) const { return {}; }
    /// Empty if the board does not tell.
    virtual std::optional<double> levelOf(int /*analogInput*/) const { return std::nullopt; }
    virtual void setQuantity(Quantity /*quantity*/, int /*index*/, double /*value*/) {}
    virtual std::optional<Instant> nextDeadline() const = 0;
    virtual QList<Fault> faults() const { return {}; }

    /// Moves time on, stopping at each deadline on the way. The first call is the power-up.
    void advanceTo(Instant time);
    void setFaults(const QSet<QString> &names) { m_faults = names; }
    /// The computer's speed in baud; zero if that is not known.
    void setLineSpeed(int baud) { m_lineSpeed = baud; }

    /// The frames sent since the last call.
    QList<QByteArray> takeOutput() { return std::exchange(m_output, {}); }
    RelayMask relays() const { return m_relays; }
    /// Tells the observer, in words, of every change of an output: "relay 1 on".
    void observe(std::function<void(const QString &)> observer)
    {
        m_observer = std::move(observer);
    }

protected:
    /// Does what is due at `now()`. Afterwards `nextDeadline()` must be later, or none.
    virtual void handleDeadline() = 0;

    Instant now() const { return m_now; }
    int lineSpeed() const { return m_lineSpeed; }
    bool hasFault(const QString &name) const { return m_faults.contains(name); }
    void send(const QByteArray &frame) { m_output.append(frame); }
    void setRelays(RelayMask relays);
    void announce(const QString &change) const;

private:
    Instant m_now;
    bool m_poweredUp = false;
    int m_lineSpeed = 0;
    RelayMask m_relays;
    QSet<QString> m_faults;
    QList<QByteArray> m_output;
    std::function<void(const QString &)> m_observer;
};

std::optional<Instant> earlierOf(std::optional<Instant> one, std::optional<Instant> other);

/// One optional deadline for each relay of a simulated board.
class RelayDeadlines
{
public:
    void start(int index, Instant end);
    void cancel(RelayMask relays) { m_running -= relays; }
    RelayMask running() const { return m_running; }
    /// Zero for a timer that is not running.
    Millis remaining(int index, Instant now) const;
    std::optional<Instant> earliest() const;
    /// Stops and returns the timers that have run out.
    RelayMask takeDue(Instant now);

private:
    RelayMask m_running;
    std::array<Instant, RelayMask::capacity> m_ends{};
};

} // namespace relaydeck
