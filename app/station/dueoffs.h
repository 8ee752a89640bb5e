#pragma once

#include "app/boards/boardset.h"
#include "app/station/journal.h"
#include "app/station/order.h"

#include <list>

namespace relaydeck {

class OffSender;

/// The table of due offs, which an OffSender sends. One rule holds for all: an off stays due
/// until its output is off, or a later command has taken the output over.
class DueOffs : public QObject
{
    Q_OBJECT

public:
    using Reason = DueOff::Reason;

    struct Entry : DueOff {
        enum class Stage {
            Noted,    ///< not worth a write to the journal yet
            AwaitsOn, ///< the write that switches its relays on has not finished
            Standing,
            Overdue, ///< sending it has failed
        };

        Stage stage = Stage::Standing;
        /// The whole time up to the deadline, for a countdown.
        Millis length = 0ms;
        /// The cause that the history gives for its edge.
        Origin origin{Cause::Timer};
        ActivityId activity = 0;
        /// Only a command with a later stamp takes it over. See `newStamp()`.
        qint64 stamp = 0;
        /// It comes from the journal of an earlier station.
        bool isInherited = false;
        /// Its board was online when it was asked for, so it is not passive, whatever came since.
        bool wasInReach = false;
        /// Its script is in a `wait-for`, whose timeout no other command may disarm.
        bool isWatchedOver = false;
        /// It ends a hold that no timer of the board would end soon.
        bool isUntimedHold = false;
        Promise<Outcome> promise{};

        /// Whether the off ends one time on. Any other stays due even if the relay is off in
        /// between.
        bool endsATimeOn() const;
        Instant sendTime() const;
    };
    using Stage = Entry::Stage;
    using Filter = std::function<bool(const Entry &)>;

    DueOffs(BoardSet &boards, ActivityId &lastId);
    ~DueOffs() override;

    /// Takes in the offs that an earlier station has left.
    void openJournal(const QString &path);
    /// Takes in the offs of another workspace's journal, and deletes that once ours has them.
    Reply takeOverJournal(const QString &path);
    /// Finishes when the journal is on disk, or after a short timeout, so as not to hold up an on.
    Reply record();
    Reply saveJournal() { return m_journal.save(); }

    /// An off that an order brings with it, due after `length`.
    Entry entryFor(const Order &order, Reason reason, RelayMask relays,
                   std::optional<Millis> length) const;
    /// Commands and offs are stamped as they are given.
    qint64 newStamp() { return ++m_lastStamp; }
    /// The reply finishes when the off has been sent, has failed once, or is no longer due.
    Reply add(Entry entry);
    /// Changes each of the board's entries. One that is left without outputs ends with `ending`.
    void change(const QString &board, const std::function<void(Entry &)> &action,
                const Outcome &ending = Done());
    void withdraw(const Bank &bank, RelayMask outputs, const Filter &filter);
    RelayMask outputsWhere(const Bank &bank, const Filter &filter) const;
    const std::list<Entry> &entriesOf(const QString &board) const;
    bool isDue(const Entry &entry) const;
    QString nameOf(const Bank &bank, RelayMask outputs) const;

    /// A command has completed, and takes these outputs over.
    void noteWritten(const Bank &bank, RelayMask outputs, ActivityId activity, qint64 stamp);
    /// The activity has ended normally, so the offs that its script did not reach are not due.
    void noteDone(const Activity &activity);
    /// Sends the activity's offs now. The note names the outputs that may have been on.
    Reply noteCutShort(Activity &activity);
    /// Sending has failed, so what is due is overdue. Done if nothing is due any more.
    Outcome noteFailure(const QString &board, const Error &error);
    /// Sends one off now, or withdraws it if it is overdue and still cannot be sent.
    std::optional<Reply> stop(ActivityId id, const Origin &by);
    /// Sends now all that would keep a program running; on every board if none is given.
    Reply sendAll(const QString &reason, const QString &board = {});
    /// Sends these offs now. The note names the outputs that may have been on.
    Reply bringForward(const QStringList &boards, const Filter &filter, const Origin &origin);
    /// Tries now those of them that are due.
    Reply sendDue();

    /// By id, how to reach each board that has offs.
    QMap<QString, BoardConfig> connections() const;
    /// The board goes by another id from now on. An error gives its offs up, with an alarm.
    void move(const QString &board, const Result<QString> &newId);

    /// The ids of the boards with an off that is not passive.
    QStringList boardsInUse() const;
    bool areAllOverdue() const;
    bool hasUntimedHold() const;
    /// Whether the journal has an off for which another station would have to start.
    bool needsSuccessor() const;

signals:
    void changed();
    /// The off is about to be written.
    void sending(const relaydeck::DueOffs::Entry &entry);
    void alarm(const relaydeck::Alarm &alarm);
    void noticed(const QString &text);

private:
    void watch(Device *device);
    void greet(Device &device);
    bool inherit(const QString &path, const QString &idPrefix);
    void describeBoardIn(Entry &entry) const;
    QList<DueOff> journalEntries();
    void update(const QString &board);

    BoardSet &m_boards;
    ActivityId &m_lastId;
    qint64 m_lastStamp = 0;
    /// Only boards that have entries.
    std::map<QString, std::list<Entry>> m_offs;
    std::unique_ptr<OffSender> m_sender;
    Journal m_journal;
};

} // namespace relaydeck
