#pragma once

#include "app/core/future.h"
#include "app/core/task.h"
#include "app/device/boardconfig.h"
#include "app/device/boardstate.h"
#include "app/link/exchange.h"

namespace relaydeck {

class Link;
class OperationQueue;

/// Levels by output index, each in the unit of its output's range.
using AnalogValues = QMap<int, double>;

/// What the station makes of a board, as far as that matters to its model.
struct BoardUse {
    /// Whether a rule, a controller or a script waits for a change of one of its inputs.
    std::function<bool()> listensToInputs = [] { return false; };
    /// For a model whose state no hardware keeps. Empty if nothing is saved.
    QString stateFile{};
};

struct ModelContext {
    Clock &clock;
    Link &link;
    OperationQueue &queue;
    BoardState &state;
    BoardUse use{};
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

    /// Checks that the board is there and reads its outputs. Must switch nothing.
    virtual Task<Outcome> handshake() = 0;
    /// False while a board that cannot be asked anything has not been written to.
    virtual bool hasAnswered() const { return true; }
    /// Checks that the board still answers, and reads what it does not report by itself.
    virtual Task<Outcome> poll() = 0;
    virtual Millis pollInterval() const = 0;
    /// Whether the time between two polls is to be filled with `pollInputs()`.
    virtual bool hurriesInputs() const { return false; }
    virtual Task<Outcome> pollInputs() { return poll(); }
    /// If false, an input is unknown until it first changes.
    virtual bool readsInputs() const { return true; }
    /// If false, the board is also polled as soon as one of its timers has ended.
    virtual bool reportsTimerEnds() const { return false; }
    /// Reads all that can be read: settings, timers, firmware.
    virtual Task<Outcome> readEverything() = 0;

    /// `readsOutputs()` and `writesWhole()` may change once the model has identified the board.
    virtual bool readsOutputs() const { return true; }
    virtual bool writesWhole() const { return false; }
    /// Offs go before ons. Relays in neither set are left alone.
    virtual Task<Outcome> writeRelays(RelayMask on, RelayMask off) = 0;
    /// The caller ensures that the state of these relays is known.
    virtual Task<Outcome> toggleRelays(RelayMask relays);
    virtual Task<Outcome> writeAnalog(AnalogValues levels);
    /// Switches every output off, and keeps the board's timers from switching any on again.
    virtual Task<Outcome> switchAllOff();

    /// The shortest pulse of at least this length that the board can time by itself.
    virtual std::optional<Millis> boardPulse(Millis /*atLeast*/) const { return std::nullopt; }
    /// Whether these relays can be given a new timer now.
    virtual bool takesPulse(RelayMask /*relays*/) const { return true; }
    virtual bool storesPulseLength() const { return false; }
    /// `length` comes from `boardPulse()`, or is empty for the board's stored length.
    virtual Task<Outcome> startPulse(RelayMask relays, std::optional<Millis> length);
    /// If false, a link that fails half-way through can leave the relay on with no timer.
    virtual bool startsPulseInOneStep() const { return true; }
    /// Whether a pulse on a relay that is pulsing is known to start its timer afresh.
    virtual bool restartsTimers() const { return false; }
    /// For a board whose timers cannot be read: an earlier program has started this one.
    virtual void recallTimer(int /*index*/, const Countdown & /*timer*/) {}

    virtual bool timesDelay(RelayMask /*relays*/, Millis /*delay*/) const { return false; }
    virtual Task<Outcome> startDelay(RelayMask relays, bool on, Millis delay);

    Task<Outcome> sendRaw(QByteArray request);

    /// Writes the settings that differ from the board's, and reports the values that it reads back.
    virtual Task<Outcome> writeSettings(SettingValues values);
    virtual QList<Action> actions() const { return {}; }
    virtual Task<Outcome> perform(QString action, QList<qint64> arguments);

signals:
    /// Asks for a poll now, since the board's state may have changed.
    void pollWanted();
    /// The board is now to be found under another port name.
    void portRenamed(const QString &port);

protected:
    /// Sees every frame on the line, whoever it is for.
    virtual void handleFrame(const QByteArray & /*frame*/) {}
    /// Sees every frame that goes out, whoever sends it.
    virtual void handleSent(const QByteArray & /*frame*/) {}

    /// Discards the cached state that cannot be read back from the board.
    virtual void forgetCachedState();

    /// The exchange that sends a raw request which the user has typed.
    virtual Exchange rawExchange(const QByteArray &request);
    /// Whether a write is queued. A poll of several steps should then end early.
    bool isWriteWaiting() const;

    /// Call this before each frame that switches relays on, if a write can take several: its
    /// command may have been stopped meanwhile, or the relay locked. On an error, read back what
    /// was already sent, and return the error. The repeat of an unanswered frame needs no call.
    Outcome admitOn(RelayMask relays);

    Future<Answer> exchange(Exchange exchange);
    /// For a frame that has no answer. It goes out even if the task ends first.
    void post(Exchange exchange);
    void setBoardTimer(int index, const std::optional<Countdown> &timer);

    /// `identity` is all that the board's answers tell of which board it is. The first is stored
    /// with the board. Any other is an Unreachable error, so call this before reporting a state.
    Outcome recognise(const QString &identity);
    /// The board is the same, but has this identity now.
    void remember(const QString &identity);
    Error refuseStranger(const QString &found, const QString &known);

    Link &link() const { return m_context.link; }
    Clock &clock() const { return m_context.clock; }
    BoardState &state() const { return m_context.state; }
    const BoardUse &use() const { return m_context.use; }

private:
    Priority priorityOnLine() const;

    ModelContext m_context;
    bool m_hasMissedAnswer = false;
};

} // namespace relaydeck
