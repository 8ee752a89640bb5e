#pragma once

#include "app/core/background.h"
#include "app/core/clock.h"
#include "app/device/boardconfig.h"
#include "app/station/outputs.h"

namespace relaydeck {

/// An off that nobody is there to repeat, so that Relaydeck sends it until it has worked.
struct DueOff {
    enum class Reason {
        Pulse,
        Hold,
        Script, ///< it stands further down in a script that runs
        Limit,
        Delay,
        Command,    ///< it could not be sent when it was asked for
        AllOff,     ///< the same
        Controller, ///< it is due when nothing is left to run the controller
        BoardTimer, ///< the board should switch it off by itself
    };

    Bank bank{};
    RelayMask outputs{};
    Reason reason = Reason::Pulse;
    /// Unset for an off that is due only if its script or hold is cut short.
    std::optional<Instant> deadline{};
    /// From when the longest time on counts.
    Instant onSince{};
    QString author{};
    /// The board times it, or has not answered since it was booked. Such an off opens no port and
    /// keeps no program running: it is sent whenever its board is online.
    bool isPassive = false;

    /// How to reach the board. Version 1 has that only for a board outside the workspace.
    BoardConfig connection{};
    /// The board's relays that are locked or wired normally closed.
    RelayMask spared{};
    /// The board is written whole, and was in touch a moment ago, so it still has its power.
    bool isInTouch = false;
    /// See ActivityInfo. It outlives a station, so that `stop` cannot come to mean another relay.
    qint64 id = 0;

    bool operator==(const DueOff &) const = default;
};

constexpr auto keysOf(DueOff::Reason /*any*/)
{
    using enum DueOff::Reason;
    return std::to_array<Key<DueOff::Reason>>({{Pulse, "pulse"},
                                               {Hold, "hold"},
                                               {Script, "script"},
                                               {Limit, "limit"},
                                               {Delay, "delay"},
                                               {Command, "command"},
                                               {AllOff, "all-off"},
                                               {Controller, "controller"},
                                               {BoardTimer, "board-timer"}});
}

/// The file that lets due offs outlive a crash. It exists only while some are due.
class Journal : public QObject
{
    Q_OBJECT

public:
    static constexpr int version = 2;
    static constexpr qint64 sizeLimit = qint64(8) * 1024 * 1024;
    /// While a board `isInTouch`, the journal is written this often. A station that starts within
    /// twice this time takes over promptly.
    static constexpr Millis heartbeat = 10s;

    /// `contents` returns all current offs, and is called for each write.
    Journal(Clock &clock, std::function<QList<DueOff>()> contents);

    /// Beside the workspace: `bench.json` has `bench.journal.json`.
    static QString pathFor(const QString &workspacePath);
    /// The other workspaces of this one's folder that have a journal. Their files may be gone.
    static QStringList workspacesBeside(const QString &workspacePath);

    static QByteArray format(const QList<DueOff> &offs, const Clock &clock);
    /// Offs of scripts and holds come back as due now, since their owners are gone. After a reboot,
    /// all offs do. A board's timer that has run out meanwhile is left out.
    static Result<QList<DueOff>> parse(const QByteArray &bytes, const Clock &clock);
    static Result<QList<DueOff>> read(const QString &path, const Clock &clock);

    /// Without a path, nothing is stored.
    void setPath(const QString &path) { m_path = path; }
    /// Schedules a save.
    void noteChange();
    /// Finishes when all changes so far are on disk.
    Reply save();

private:
    void write();

    Clock &m_clock;
    std::function<QList<DueOff>()> m_contents;
    QString m_path;
    /// The promise of the next write; set while there are changes that no write has started on.
    std::optional<Promise<Outcome>> m_next;
    Reply m_running = Reply::ready(Done());
    Timer m_saveTimer{m_clock, [this] { save(); }};
    Timer m_heartbeatTimer{m_clock, [this] { noteChange(); }};
    Worker m_worker;
};

} // namespace relaydeck
