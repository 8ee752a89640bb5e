#pragma once

#include "app/device/event.h"

namespace relaydeck {

/// Which events are wanted. An empty field matches every event.
struct EventFilter {
    /// Milliseconds since 1970, both included.
    qint64 fromTime = 0;
    std::optional<qint64> toTime{};
    /// By name.
    QString board{};
    /// The channel as people number it.
    int number = 0;
    QList<EventKind> kinds{};
    QList<Cause> causes{};
    /// Anywhere in the words that the window shows, in any letter case.
    QString text{};
    /// Keys of the channels and settings whose current names contain `text`. See `subjectKey()`.
    QStringList namedSubjects{};

    static QString subjectKey(const QString &boardId, ChannelId channel);
    static QString subjectKey(const QString &boardId, const QString &settingKey)
    {
        return boardId + u'/' + settingKey;
    }
    bool matches(const Event &event) const;

    bool operator==(const EventFilter &) const = default;
};

/// The causes of real changes. Values that were only found or declared are left out, so that a
/// connect shows as one link event.
QList<Cause> causesOfChanges();

} // namespace relaydeck
