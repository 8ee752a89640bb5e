#pragma once

#include "app/core/clock.h"
#include "app/station/controlmemory.h"
#include "app/station/outputs.h"
#include "app/station/status.h"

namespace relaydeck {

/// The file beside the workspace with the latest runs, and what the rules and the controllers must
/// remember.
struct RunsFile {
    static constexpr int version = 2;
    static constexpr qsizetype mostRuns = 5;
    static constexpr qint64 sizeLimit = qint64(64) * 1024 * 1024;

    QList<RunRecord> records{};
    /// The outputs that a rule has switched on, and that a scheduled rule switches off.
    Outputs leftOn{};
    /// Up to when the schedules have been watched.
    QDateTime watchedUntil{};
    ControlMemory control{};
    /// The positions of the blinds that stand, by id.
    QMap<QString, std::optional<double>> blinds{};
    /// By the rule's name: of `leftOn`, those whose scheduled off was missed and is yet to be sent.
    QMap<QString, Outputs> missedOffs{};

    /// A moment on both clocks. Unlike a Clock, it can go to another thread.
    struct Moment {
        Instant steady;
        QDateTime wall;
        QString boot;

        static Moment of(const Clock &clock)
        {
            return {clock.now(), clock.wallTime(), clock.bootId()};
        }
    };

    QByteArray format(const Moment &now) const;
    /// A run that was saved while still running gets the result Unknown.
    static Result<RunsFile> parse(const QByteArray &bytes, const Moment &now);
    static Result<RunsFile> read(const QString &path, const Moment &now);
};

} // namespace relaydeck
