#pragma once

#include "app/station/dueoffs.h"

namespace relaydeck {

/// The one loop that sends due offs: each board's at their time, and again each second for as long
/// as that fails.
class OffSender : public QObject
{
    Q_OBJECT

public:
    OffSender(BoardSet &boards, DueOffs &offs) : m_boards(boards), m_offs(offs) {}

    /// Call it when the board's entries have changed.
    void schedule(const QString &board);
    /// Sends what is due now.
    Reply send(const QString &board);

private:
    using Entry = DueOffs::Entry;
    struct Loop {
        Loop(Clock &clock, std::function<void()> serve) : timer(clock, std::move(serve)) {}

        Timer timer;
        Instant retryTime{};
        Reply sending = Reply::ready(Done());
    };

    Loop &loopOf(const QString &board);
    bool isWatched(const QString &board) const;
    void serve(const QString &board);
    Task<Outcome> write(Device *device);

    BoardSet &m_boards;
    DueOffs &m_offs;
    /// Only boards that have entries.
    std::map<QString, Loop> m_loops;
};

} // namespace relaydeck
