#pragma once

#include "app/boards/boardset.h"
#include "app/device/catalog.h"
#include "app/station/journal.h"
#include "app/station/order.h"

#include <list>

namespace relaydeck {

/// Every switch-off that Relaydeck owes: at the end of a computer-timed pulse, of a hold, of a
/// script that is cut short, and of the longest time on. Keeps them in the journal, sends each when
/// it is due or when its board is back, and removes it once its relay is off.
class DueOffs : public QObject
{
    Q_OBJECT

public:
    /// The result of the write that was to switch on the relays of the booked offs.
    enum class OnWrite { NotSent, Unknown, Confirmed };

    DueOffs(BoardSet &boards, std::function<ActivityId()> newId);

    /// Loads the offs that an earlier station has left. They are only listed until `adopt()`.
    void openJournal(const QString &path, bool writesIt);
    void adopt();
    /// The guest boards that have offs; the journal knows them by their port.
    QList<BoardConfig> guests() const;

    /// Books an off. Call it from the board's queue, before the on is sent. The reply finishes when
    /// the off has been sent, has failed for the first time, or is no longer due.
    Reply book(const Order &order, DueOff::Reason reason, RelayMask relays,
               std::optional<Millis> length);
    /// Books the longest time on for each of these relays that has one and is not locked.
    void bookLimits(const Device &device, RelayMask relays);
    bool hasBookings(const QString &board) const;
    /// Finishes when the journal is on disk, or after a short timeout, so as not to hold up the on.
    Reply recordBookings();
    void settleBookings(const QString &board, OnWrite edge);
    /// A confirmed write replaces these relays' earlier offs. Call it before `settleBookings()`.
    void noteWritten(const Device &device, RelayMask relays);
    /// No on has been sent to these relays, and none will be.
    void dropBookings(const QString &board, RelayMask relays);
    /// The board's own timer has taken the place of the offs that were booked for a pulse.
    void dropBookedPulse(const QString &board);

    /// For relays that are on: starts or ends the longest time on, as it is set now.
    void updateLimits(const Device &device, RelayMask mayStart);
    /// The relays that the order's activity still holds on.
    RelayMask heldBy(const Order &order) const;

    /// These three make offs due now, and finish once those were tried. The note names the relays.
    Reply sendNowFor(Activity &activity);
    std::optional<Reply> sendNow(ActivityId dueOff);
    /// On every board if none is given.
    Reply sendAll(const QString &board = {});
    /// Drops the offs that were due only if the activity was cut short: it has ended normally.
    void removeFor(const Activity &activity);
    /// Drops the offs of a board that is gone for good, and raises an alarm.
    void abandon(const QString &board);

    QList<ActivityInfo> list(const Catalog &catalog) const;
    /// The ids of the boards with an off that this station has booked or adopted.
    QStringList boardsInUse() const;
    bool areAllOverdue() const;
    Reply saveJournal() { return m_journal.save(); }

signals:
    void changed();
    void alarm(const relaydeck::Alarm &alarm);
    void noticed(const QString &text);

private:
    struct Entry : DueOff {
        ActivityId id = 0;
        ActivityId activity = 0;
        Origin origin{Cause::Timer};
        Millis length = 0ms;
        /// The off is booked, but the write that switches its relays on has not finished.
        bool isBooking = false;
        bool isInherited = false;
        /// The off comes from an earlier station, so sending it must never switch anything on.
        bool isRecovered = false;
        bool isOverdue = false;
        Promise<Outcome> promise{};
    };
    struct BoardOffs {
        std::list<Entry> entries{};
        std::unique_ptr<Timer> timer{};
    };
    using Filter = std::function<bool(const Entry &)>;

    static bool isAny(const Entry & /*entry*/) { return true; }
    void watch(Device *device);
    const std::list<Entry> &entriesOf(const QString &board) const;
    Entry &add(Entry entry);
    void remove(const QString &board, RelayMask relays, const Filter &filter,
                const Outcome &outcome);
    void update(const QString &board);
    void showOn(Device &device) const;
    RelayMask dueRelays(const QString &board) const;
    Reply makeDue(const QStringList &boards, const Filter &filter);
    Reply send(const QString &board);
    Task<Outcome> write(Device *device);
    Outcome noteFailure(const QString &board, const Error &error);
    QString nameOf(const QString &board) const;

    BoardSet &m_boards;
    std::function<ActivityId()> m_newId;
    /// Only boards that have entries.
    std::map<QString, BoardOffs> m_offs;
    Journal m_journal;
};

} // namespace relaydeck
