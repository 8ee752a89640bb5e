#pragma once

#include "app/station/activities.h"
#include "app/station/interlockqueue.h"

namespace relaydeck {

/// On whose behalf a command is carried out.
struct Issuer {
    ActivityPtr activity{};
    /// See Order::wantedAt.
    Instant wantedAt{};
    /// Boards to leave out, because another program runs the command on them.
    QStringList skippedBoards{};
};

/// Carries commands out. Everything that can change a board comes through here.
class Executor : public QObject
{
    Q_OBJECT

public:
    Executor(BoardSet &boards, const WorkspaceStore &store, Activities &activities,
             DueOffs &dueOffs);

    BoardSet &boards() const { return m_boards; }
    const Workspace &workspace() const { return m_store.current(); }
    DueOffs &dueOffs() const { return m_dueOffs; }
    const Guard &guard() const { return m_guard; }
    RelayWriter &writer() { return m_writer; }

    /// Fails if the command can never run in this workspace. Opens no port.
    Result<Plan> plan(const Command &command) const;
    /// The ids of the plan's boards, and of the boards with relays interlocked with the plan's.
    QSet<QString> boardsOf(const Plan &plan) const;
    /// Whether the plan may keep the station running, to time or hold a relay, as far as is known
    /// before a board is reached.
    bool mayWait(const Plan &plan) const;
    /// The boards whose locked relays' state the guard needs first, and the connecting to them,
    /// which never fails.
    static QSet<QString> boardsWithUnknownLocks(const Plan &plan);
    Reply learnLockedRelays(const QSet<QString> &boards);

    /// Whether the command's boards are online, and nothing that is known now would refuse it.
    bool isReadyFor(const Command &command) const;
    /// Whether all of its boards answer.
    bool canReach(const Command &command) const;
    /// Connects to the command's boards. Fails if one is offline, or would refuse to be written.
    Reply reach(const Command &command);
    /// Runs the command, and connects to the boards that it needs.
    Reply perform(const Command &command, const Issuer &issuer);
    using Mover = std::function<Reply(const command::Move &, const Issuer &)>;
    void setMover(Mover mover) { m_mover = std::move(mover); }
    /// For the end of the program.
    void clear() { m_interlocks.clear(); }

signals:
    /// Emitted before All off reaches these boards, so that no waiting work can undo it.
    void switchingAllOff(const QSet<QString> &boards, bool isEverywhere, bool staysOff);
    /// See `command::Auto`.
    void givenBack(const relaydeck::ChannelList &relays);
    void alarm(const relaydeck::Alarm &alarm);
    /// How a command has ended on one of its boards.
    void finished(const QString &board, const relaydeck::Outcome &outcome);

private:
    /// A step, with its order if it has one.
    struct BoardWork {
        Step step;
        QString board;
        OrderPtr order{};
        /// See `DueOffs::newStamp()`.
        qint64 stamp = 0;
    };

    Outcome checkCycle(const Plan &plan, const Activity &activity) const;
    Reply run(const Command &command, const Plan &plan, const Issuer &issuer);
    BoardWork workFor(const Step &step, const Issuer &issuer);
    void supersede(const Order &later);
    void dropWaiting(const std::function<bool(const Order &)> &filter, const Error &reason);
    void give(const OrderPtr &order);
    Reply start(const BoardWork &work, const Issuer &issuer);
    Reply reported(const Reply &reply, const BoardWork &work, const Origin &origin, bool namesBoard,
                   bool onlyReads = false);
    void keepFailedOffs(const BoardWork &work, const Origin &origin, bool wasOnline);
    Reply oweAllOff(const BoardEntry &board, const Origin &origin);
    Reply switchAllOff(const Plan &plan, const Issuer &issuer, bool isEverywhere);
    Task<Outcome> sendOffs(OrderPtr order);
    Task<Outcome> runOffsFirst(Plan plan, QList<BoardWork> works, Issuer issuer);

    BoardSet &m_boards;
    const WorkspaceStore &m_store;
    Activities &m_activities;
    DueOffs &m_dueOffs;
    Guard m_guard;
    Delays m_delays;
    RelayWriter m_writer;
    InterlockQueue m_interlocks;
    Mover m_mover;
    /// Orders that a later one may still take relays from.
    std::list<OrderPtr> m_waiting;
};

} // namespace relaydeck
