#pragma once

#include "app/core/future.h"
#include "app/device/boardstate.h"

namespace relaydeck {

/// The switches that the computer is timing for one board. It keeps the relays' countdowns, and
/// says when one is due; RelayControl does the switching.
class TimedSwitches : public QObject
{
    Q_OBJECT

public:
    using Id = quint64;
    struct Entry {
        RelayMask relays{};
        Millis length = 0ms;
        bool switchesOn = false;
        /// The off edge of a pulse: it must happen, late if need be.
        bool endsPulse = false;
        Promise<Outcome> promise{};
        Instant due{};
        /// Runs when it is due, in place of the write.
        std::function<Reply(RelayMask)> instead{};
    };

    TimedSwitches(Clock &clock, BoardState &state);

    /// Starts counting at once.
    Id add(Entry entry);
    void restart(Id id);
    void makeDue(Id id);
    const Entry *find(Id id) const;
    QList<Id> ids() const;
    /// Takes these relays out of the entries that match. An entry left with none ends so.
    void withdraw(RelayMask relays, const Outcome &outcome,
                  const std::function<bool(const Entry &)> &filter = {});
    void finish(Id id, const Outcome &outcome);
    /// Drops the entry; its promise finishes as the reply does.
    void handOver(Id id, const Reply &reply);

signals:
    /// The entry stays until it is finished or withdrawn.
    void due(relaydeck::TimedSwitches::Id id);

private:
    void showCountdowns();

    struct Slot {
        Entry entry;
        std::unique_ptr<Timer> timer;
    };
    Clock &m_clock;
    BoardState &m_state;
    std::map<Id, Slot> m_slots;
    Id m_lastId = 0;
};

} // namespace relaydeck
