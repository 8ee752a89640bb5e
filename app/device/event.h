#pragma once

#include "app/device/channel.h"

#include <QDateTime>

#include <optional>

namespace relaydeck {

/// On whose behalf something is written.
struct Origin {
    Cause cause = Cause::Unknown;
    /// Which rule or sequence it is, for the record.
    QString author{};
    /// The rules that have set each other off to get here, by name.
    QStringList ruleChain{};
};

/// Begins with the kinds of channel, in their order.
enum class EventKind {
    Relay,
    Input,
    Frequency,
    AnalogInput,
    AnalogOutput,
    Temperature,
    Link,
    Setting,
    Error,
    Frame,
    /// An analog input has entered another band.
    Band
};

/// Something that happened on a board.
struct Event {
    QDateTime time{};
    QString board{};
    EventKind kind = EventKind::Error;
    /// The channel as people number it; 0 for none.
    int number = 0;
    /// The channel's name, the setting's key, a frame's direction, or what has failed.
    QString name{};
    /// Untranslated, for programs: "on", "offline", "7.5".
    QString value{};
    Cause cause = Cause::Unknown;
    /// More words for people: why a link was lost, what a frame means.
    QString detail{};
    /// A value that differs after a reconnect is news, but nobody saw it change.
    bool learnedAtConnect = false;
    /// Unlike the name, it never changes. Empty for old events of a board that is gone.
    QString boardId{};
    /// That of the write which has caused it.
    QStringList ruleChain{};
    /// Of an analog channel that does not carry volts.
    std::optional<QString> ownUnit{};

    /// Nothing if it is not about a channel.
    std::optional<ChannelKind> channelKind() const;
    bool isMeasured() const { return channelKind() && relaydeck::isMeasured(*channelKind()); }
    /// Also that of an event of a band.
    std::optional<ChannelId> channel() const;
    /// Empty if it is not measured.
    QString unit() const;
    /// With its unit.
    QString valueText() const;
    /// The same in the user's language.
    QString valueWords() const;
    /// "3 Pump", "Link"
    QString subject() const;
    /// The detail if there is one, else the cause.
    QString explanation() const;
};

// Keys are a contract with programs. Words are for people.
QString keyOf(Cause cause);
QString keyOf(EventKind kind);
QString wordsFor(Cause cause);
Cause causeOf(const QString &key);
EventKind eventKindOf(const QString &key);

} // namespace relaydeck
