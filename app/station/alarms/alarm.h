#pragma once

// Alarms and their targets, as values.

#include "app/device/channel.h"

namespace relaydeck {

/// Something that needs the user's attention. Its source fills in what it is about, and `Alarms`
/// the rest.
struct Alarm {
    static constexpr qsizetype longestText = 500;

    /// It says how the alarm ends; see AlarmWatch.
    enum class Kind {
        Incident, ///< it is over as soon as it has happened
        Band,
        NoValue,
        Offline,
        LateOff,
        Broken,
        RuleFailed,
        RuleRests,
        ControllerBlind,
        ControllerStuck,
        Tripped,
        Paused,
        History,
        Unsent,
    };

    QString text{};
    Kind kind = Kind::Incident;
    /// What tells it from others of its kind: a rule's or a target's name, a controller's id, or a
    /// cause. An incident goes by its text.
    QString subject{};
    /// An id.
    QString board{};
    std::optional<ChannelId> channel{};
    /// The id of a board, if switching all its relays off would resolve the alarm.
    QString boardToClear{};

    qint64 id = 0;
    /// Its latest start.
    QDateTime since{};
    /// Empty while it is active.
    std::optional<QDateTime> ended{};
    bool isAcknowledged = false;
    int count = 1;
    /// When its targets were last told of a start.
    QDateTime told{};

    bool isActive() const { return !ended; }
    bool isOfARule() const
    {
        return kind == Kind::RuleFailed || kind == Kind::RuleRests || kind == Kind::NoValue;
    }
    bool isSameFaultAs(const Alarm &other) const
    {
        return kind == other.kind && subject == other.subject && board == other.board
               && channel == other.channel;
    }
    /// As the shell, MQTT and a target get it.
    QJsonObject toJson() const;

    bool operator==(const Alarm &) const = default;
    RELAYDECK_TYPE("alarm", text, kind, subject, board, channel, boardToClear, id, since, ended,
                   isAcknowledged, count, told)
};

constexpr auto keysOf(Alarm::Kind /*any*/)
{
    using enum Alarm::Kind;
    return std::to_array<Key<Alarm::Kind>>({{Incident, "incident"},
                                            {Band, "band"},
                                            {NoValue, "no-value"},
                                            {Offline, "offline"},
                                            {LateOff, "late-off"},
                                            {Broken, "broken"},
                                            {RuleFailed, "rule-failed"},
                                            {RuleRests, "rule-rests"},
                                            {ControllerBlind, "controller-blind"},
                                            {ControllerStuck, "controller-stuck"},
                                            {Tripped, "tripped"},
                                            {Paused, "paused"},
                                            {History, "history"},
                                            {Unsent, "unsent"}});
}

/// Where alarms go: to an address or to a program.
struct AlarmTarget {
    static constexpr qsizetype most = 8;

    QString name{};
    QString url{};
    bool isJson = false;
    QString token{};
    QString program{};

    RELAYDECK_FIELDS(name, url, isJson, token, program)
};

struct Heartbeat {
    /// Empty for none.
    QString url{};
    Millis every = 5min;

    RELAYDECK_FIELDS(url, every)
};

/// It has no token.
struct TargetsReport {
    struct Target {
        AlarmTarget target{};
        bool hasToken = false;
        int waiting = 0;
        /// Why the last try has failed.
        QString trouble{};

        QString stateInWords() const;
        RELAYDECK_FIELDS(target, hasToken, waiting, trouble)
    };

    QList<Target> targets{};
    Heartbeat heartbeat{};
    QString heartbeatTrouble{};
    RELAYDECK_TYPE("targets", targets, heartbeat, heartbeatTrouble)
};

} // namespace relaydeck
