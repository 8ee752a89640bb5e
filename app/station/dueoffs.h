#pragma once

#include "app/boards/boardset.h"
#include "app/device/catalog.h"
#include "app/station/journal.h"
#include "app/station/order.h"

#include <list>

namespace relaydeck {

/// Every off that Relaydeck has undertaken: the end of a pulse that the computer times, of a hold,
/// of a script that is cut short, and the longest time on. It keeps them in the journal, sends
/// each when it is due or when its board is back, and strikes it out once its relay is off.
class DueOffs : public QObject
{
    Q_OBJECT

public:
    /// What has become of the on for which offs were booked.
    enum class OnEdge { NotSent, Unknown, Confirmed };

    DueOffs(BoardSet &boards, std::function<ActivityId()> newId);

    /// Takes in what an earlier station has left. Those offs are only listed until `adopt()`.
    void openJournal(const QString &path, bool writesIt);
    void adopt();
    /// The boards that the journal names by their port.
    QList<BoardConfig> guests() const;

    /// In the board's turn, before the on is sent. The reply finishes when the off has been sent,
    /// has failed for the first time, or is no longer due.
    Reply book(const Order &order, DueOff::Reason reason, RelayMask relays,
               std::optional<Millis> length);
    /// The same for the longest time on, for those of these relays that have one and are not
    /// locked.
    void bookLimits(const Device &device, RelayMask relays);
    bool hasBookings(const QString &board) const;
    /// Finishes when the journal is on disk, or when the on must not wait any longer for that.
    Reply recordBookings();
    void settleBookings(const QString &board, OnEdge edge);
    /// A confirmed write has taken these relays over. Call it before `settleBookings()`.
    void noteWritten(const Device &device, RelayMask relays);
    /// The board's own timer has taken the place of the offs that were booked for a pulse.
    void dropBookedPulse(const QString &board);

    /// For relays that are on: starts or ends the longest time on, as it is set now.
    void updateLimits(const Device &device, RelayMask mayStart);
    /// Those that this activity still holds.
    RelayMask heldBy(const Order &order) const;

    /// Each makes offs due now, and finishes when they have been tried. The note names the relays.
    Reply sendNowFor(const Activity &activity);
    std::optional<Reply> sendNow(ActivityId dueOff);
    /// On every board if none is given.
    Reply sendAll(const QString &board = {});
    /// The activity has ended normally.
    void strikeFor(const Activity &activity);
    /// For a board that is gone for good.
    void abandon(const QString &board);

    QList<ActivityInfo> list(const Catalog &catalog) const;
    /// Those with an off that this station has undertaken or adopted.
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
        /// Its on has not been confirmed yet.
        bool isBooking = false;
        bool isInherited = false;
        /// It comes from an earlier station, so it must never switch anything on.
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
    void strike(const QString &board, RelayMask relays, const Filter &filter,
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
