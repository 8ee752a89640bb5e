#pragma once

#include "app/core/future.h"
#include "app/core/task.h"
#include "app/device/boardconfig.h"
#include "app/device/boardstate.h"
#include "app/link/exchange.h"

namespace relaydeck {

class Link;
class OperationQueue;

/// In the unit of their range, by the index of the output.
using AnalogValues = QMap<int, double>;

struct ModelContext {
    Clock &clock;
    Link &link;
    const OperationQueue &queue;
    BoardState &state;
};

/// Knows how to talk to one type of board. Its constructor declares the channels and settings.
///
/// Its Device runs one of the tasks at a time, and destroys it if the link is lost. A task that
/// ends as Unreachable takes the board offline, so it should retry first.
class BoardModel : public QObject
{
    Q_OBJECT

public:
    explicit BoardModel(const ModelContext &context);

    /// Makes sure of the board and reads its outputs. Must switch nothing.
    virtual Task<Outcome> handshake() = 0;
    /// False while a board that cannot be asked anything has not been written to.
    virtual bool hasAnswered() const { return true; }
    /// Checks that the board still lives, and learns what it does not report by itself.
    virtual Task<Outcome> poll() = 0;
    virtual Millis pollInterval() const = 0;
    /// Reads all that can be read: settings, timers, firmware.
    virtual Task<Outcome> readEverything() = 0;

    /// Both may change as the model learns what it is talking to.
    virtual bool readsOutputs() const { return true; }
    virtual bool writesWhole() const { return false; }
    /// Offs go before ons. Relays in neither set are left alone.
    virtual Task<Outcome> writeRelays(RelayMask on, RelayMask off) = 0;
    /// The state of these relays is known.
    virtual Task<Outcome> toggleRelays(RelayMask relays);
    virtual Task<Outcome> writeAnalog(AnalogValues levels);
    /// Releases every output and defeats the board's timers.
    virtual Task<Outcome> switchAllOff();

    /// The shortest pulse of at least this length that the board can time by itself.
    virtual std::optional<Millis> boardPulse(Millis /*atLeast*/) const { return std::nullopt; }
    /// Whether these relays can be given a new timer now.
    virtual bool takesPulse(RelayMask /*relays*/) const { return true; }
    virtual bool storesPulseLength() const { return false; }
    /// With a length from `boardPulse`, or with none for the stored one.
    virtual Task<Outcome> startPulse(RelayMask relays, std::optional<Millis> length);
    /// If not, a link that fails half-way can leave the relay on with no timer.
    virtual bool startsPulseInOneStep() const { return true; }
    /// Whether a pulse on a relay that is pulsing is known to start its timer afresh.
    virtual bool restartsTimers() const { return false; }
    virtual bool timesDelay(RelayMask /*relays*/, Millis /*delay*/) const { return false; }
    virtual Task<Outcome> startDelay(RelayMask relays, bool on, Millis delay);

    Task<Outcome> sendRaw(QByteArray request);

    /// Writes those that differ from what the board holds, and reports what it then reads back.
    virtual Task<Outcome> writeSettings(SettingValues values);
    virtual QList<Action> actions() const { return {}; }
    virtual Task<Outcome> perform(QString action, QList<qint64> arguments);

signals:
    /// The board has hinted at something that a poll would learn.
    void pollWanted();
    /// The board is now to be found under another port name.
    void portRenamed(const QString &port);

protected:
    /// Sees every frame on the line, whoever it is for.
    virtual void handleFrame(const QByteArray & /*frame*/) {}
    /// Sees every frame that goes out, whoever sends it.
    virtual void handleSent(const QByteArray & /*frame*/) {}

    /// Forgets what it knows but cannot ask.
    virtual void distrust();

    /// How a whole request that the user has typed goes out.
    virtual Exchange rawExchange(const QByteArray &request);
    /// A poll of several steps should end early if so.
    bool isWriteWaiting() const;

    Future<Answer> exchange(Exchange exchange);
    /// For a frame that has no answer. It goes out even if the task ends first.
    void post(Exchange exchange);
    void setBoardTimer(int index, const std::optional<Countdown> &timer);

    /// The given interval, or less if a board timer ends sooner.
    Millis untilNextBoardTimer(Millis interval) const;

    Link &link() const { return m_context.link; }
    Clock &clock() const { return m_context.clock; }
    BoardState &state() const { return m_context.state; }

private:
    ModelContext m_context;
};

} // namespace relaydeck
