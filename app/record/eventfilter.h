#pragma once

#include "app/device/event.h"

namespace relaydeck {

/// Which events are wanted. What is empty lets all pass.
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
    /// Channels and settings whose names of today have that text. See `subjectKey()`.
    QStringList namedSubjects{};

    static QString subjectKey(const QString &boardId, ChannelId channel);
    static QString subjectKey(const QString &boardId, const QString &settingKey)
    {
        return boardId + u'/' + settingKey;
    }
    bool matches(const Event &event) const;

    bool operator==(const EventFilter &) const = default;
};

/// Without what was only found or declared, so that a connect is one event: that of its link.
QList<Cause> causesOfChanges();

} // namespace relaydeck
