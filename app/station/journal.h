#pragma once

#include "app/core/background.h"
#include "app/core/clock.h"
#include "app/device/boardconfig.h"
#include "protocols/common/relaymask.h"

namespace relaydeck {

/// Relays that Relaydeck has switched on, and has undertaken to switch off again.
struct DueOff {
    enum class Reason { Pulse, Hold, Script, Limit };

    QString board{};
    RelayMask relays{};
    Reason reason = Reason::Pulse;
    /// Unset for an off that is due only if its script or hold is cut short.
    std::optional<Instant> deadline{};
    /// From when the longest time on counts.
    Instant onSince{};
    QString author{};
    /// How to reach a board that is no part of the workspace.
    std::optional<BoardConfig> guest{};

    bool operator==(const DueOff &) const = default;
};

/// The file that lets due offs outlive a crash. It exists only while some are due.
class Journal : public QObject
{
    Q_OBJECT

public:
    static constexpr int version = 1;
    static constexpr qint64 sizeLimit = qint64(8) * 1024 * 1024;

    /// `contents` returns all current offs, and is called for each write.
    Journal(Clock &clock, std::function<QList<DueOff>()> contents);

    /// Beside the workspace: `bench.json` has `bench.journal.json`.
    static QString pathFor(const QString &workspacePath);
    static QByteArray format(const QList<DueOff> &offs, const Clock &clock);
    /// Offs of scripts and holds come back as due now, since their owners are gone. After a reboot,
    /// all offs do.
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
    Worker m_worker;
};

} // namespace relaydeck
