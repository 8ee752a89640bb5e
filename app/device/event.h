#pragma once

#include "app/device/channel.h"

#include <QDateTime>

#include <optional>

namespace relaydeck {

/// Who or what asked for a write.
struct Origin {
    Cause cause = Cause::Unknown;
    /// Which rule, sequence or command it was, for the history.
    QString author{};
    /// The rules that have set each other off to get here, by name.
    QStringList ruleChain{};
    /// The write is an All off, or follows from one. It must fire no rule that switches on.
    bool isAllOff = false;
};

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
    Band,
    /// An analog input has lost or regained its value, while its board stayed online.
    Reading
};

/// The event of a channel's value has the key of its ChannelKind.
constexpr auto keysOf(EventKind /*any*/)
{
    using enum EventKind;
    return std::to_array<Key<EventKind>>({{Relay, "relay"},
                                          {Input, "input"},
                                          {Frequency, "frequency"},
                                          {AnalogInput, "analog-in"},
                                          {AnalogOutput, "analog-out"},
                                          {Temperature, "temperature"},
                                          {Link, "link"},
                                          {Setting, "setting"},
                                          {Error, "error"},
                                          {Frame, "frame"},
                                          {Band, "band"},
                                          {Reading, "reading"}});
}

EventKind eventKindOf(ChannelKind kind);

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
    /// The value was read on connecting, so the time of the change is not known.
    bool learnedAtConnect = false;
    /// The board's id, which survives a rename. Empty for old events of a board that is gone.
    QString boardId{};
    /// The `Origin::ruleChain` of the write that caused this event.
    QStringList ruleChain{};
    /// The unit of an analog channel, if that is not volts.
    std::optional<QString> ownUnit{};
    /// The `Origin::isAllOff` of the write that caused this event.
    bool isOfAllOff = false;

    /// Empty if the event is not a channel's value.
    std::optional<ChannelKind> channelKind() const;
    bool isMeasured() const { return channelKind() && relaydeck::isMeasured(*channelKind()); }
    /// The channel that the event is about; for a band or a reading, its analog input.
    std::optional<ChannelId> channel() const;
    /// Empty if the value is not a measurement.
    QString unit() const;
    /// The value with its unit.
    QString valueText() const;
    /// As `valueText()`, in the user's language.
    QString valueWords() const;
    /// "3 Pump", "Link"
    QString subject() const;
    /// The detail if there is one, else the cause.
    QString explanation() const;
};

} // namespace relaydeck
