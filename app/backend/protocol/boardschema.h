#pragma once

// The JSON keys of boards, their channels, their events and their frames.

#include "app/backend/protocol/jsoncoder.h"
#include "app/boards/registry.h"
#include "app/device/board.h"
#include "app/device/traffic.h"

namespace relaydeck::wire {

inline const char *keysOf(Coder & /*coder*/, Error::Kind * /*type*/)
{
    return "rejected bad-input unreachable unsafe cancelled late";
}

inline void describe(Fields &fields, Error &value)
{
    fields("kind", value.kind);
    fields("message", value.message);
    fields("shellHint", value.shellHint);
}

inline void describe(Fields &fields, Done &value)
{
    fields("note", value.note);
    fields("table", value.table);
}

inline const char *keysOf(Coder & /*coder*/, ChannelKind * /*type*/)
{
    return "relay input frequency analog-in analog-out temperature";
}

inline void describe(Fields &fields, ChannelId &value)
{
    int number = numberOf(value.index);
    fields("kind", value.kind);
    fields("number", number);
    fields.coder.require(number >= 1);
    value.index = indexOf(std::max(number, 1));
}

inline const char *keysOf(Coder & /*coder*/, Certainty * /*type*/)
{
    return "unknown stale assumed confirmed";
}

inline const char *keysOf(Coder & /*coder*/, Timekeeper * /*type*/)
{
    return "board computer";
}

inline void describe(Fields &fields, Countdown &value)
{
    fields("end", value.end);
    fields("total", value.total);
    fields("keeper", value.keeper);
    fields("switchesOn", value.switchesOn);
}

inline void describe(Fields &fields, Range &value)
{
    fields("low", value.low);
    fields("high", value.high);
    fields("unit", value.unit);
    fields("decimals", value.decimals);
    constexpr int mostDecimals = 6;
    fields.coder.require(value.digits() >= 0 && value.digits() <= mostDecimals);
}

inline const char *keysOf(Coder & /*coder*/, Cause * /*type*/)
{
    return "unknown connect declared user command-line rule sequence interlock button timer mqtt";
}

inline void describe(Fields &fields, LastChange &value)
{
    fields("time", value.time);
    fields("cause", value.cause);
    fields("author", value.author);
    fields("rule", value.rule);
    fields("isFirst", value.isFirst);
}

inline const char *keysOf(Coder & /*coder*/, Band * /*type*/)
{
    return "normal warning alarm";
}

inline void describe(Fields &fields, Bands &value)
{
    fields("alarmBelow", value.alarmBelow);
    fields("warningBelow", value.warningBelow);
    fields("warningAbove", value.warningAbove);
    fields("alarmAbove", value.alarmAbove);
}

inline void describe(Fields &fields, ChannelPreferences &value)
{
    fields("pulse", value.pulse);
    fields("scale", value.scale);
    fields("locked", value.locked);
    fields("askFirst", value.askFirst);
    fields("normallyClosed", value.normallyClosed);
    fields("longestOn", value.longestOn);
    fields("hidden", value.hidden);
    fields("bands", value.bands);
    fields("validFrom", value.validFrom);
    fields("validTo", value.validTo);
}

inline void describe(Fields &fields, std::pair<double, double> &value)
{
    fields("lowest", value.first);
    fields("highest", value.second);
}

inline const char *keysOf(Coder & /*coder*/, NoValue::Kind * /*type*/)
{
    return "refused implausible";
}

inline void describe(Fields &fields, NoValue &value)
{
    fields("kind", value.kind);
    fields("text", value.text);
}

inline void describe(Fields &fields, Channel &value)
{
    fields("name", value.name);
    fields("defaultName", value.defaultName);
    fields("preferences", value.preferences);
    fields("caption", value.caption);
    fields("button", value.button);
    fields("storedPulse", value.storedPulse);
    fields("isCounter", value.isCounter);
    fields("range", value.range);
    fields("isAbsent", value.isAbsent);
    fields("value", value.value);
    fields("extremes", value.extremes);
    fields("band", value.band);
    fields("lastChange", value.lastChange);
    fields("certainty", value.certainty);
    fields("noValue", value.noValue);
    fields("since", value.since);
    fields("pending", value.pending);
    fields("boardTimer", value.boardTimer);
    fields("computerTimer", value.computerTimer);
    fields("delayTimer", value.delayTimer);
    fields("offIsOwed", value.offIsOwed);
    fields("offIsOverdue", value.offIsOverdue);
}

inline void describe(Fields &fields, std::pair<ChannelId, Channel> &value)
{
    fields("id", value.first);
    fields("channel", value.second);
}

inline const char *keysOf(Coder & /*coder*/, Assumption * /*type*/)
{
    return "nothing off last";
}

inline void describe(Fields &fields, BoardConfig &value)
{
    fields("id", value.id);
    fields("name", value.name);
    fields("boardType", value.type);
    fields("port", value.port);
    fields("options", value.options);
    fields("assume", value.assumption);
    fields("settings", value.settings);
    fields("isGuest", value.isGuest);
}

inline const char *keysOf(Coder & /*coder*/, LinkState * /*type*/)
{
    return "connecting no-answer-yet online offline";
}

inline void describe(Fields &fields, Fact &value)
{
    fields("label", value.label);
    fields("text", value.text);
}

inline void describe(Fields &fields, BoardCondition &value)
{
    fields("name", value.name);
    fields("options", value.options.numbers);
    fields("textOptions", value.options.texts);
    fields("link", value.link);
    fields("trouble", value.trouble);
    fields("firmware", value.firmware);
    fields("rawFirmware", value.rawFirmware);
    fields("notices", value.notices);
    fields("facts", value.facts);
    fields("readOnly", value.readOnly);
    fields("stranger", value.stranger);
}

inline void describe(Fields &fields, Firmware::Terminals &value)
{
    fields("buttons", value.buttons);
    fields("inputs", value.inputs);
    fields("counters", value.counters);
    fields("analogInputs", value.analogInputs);
    fields("thermometers", value.thermometers);
}

inline void describe(Fields &fields, Fault &value)
{
    fields("name", value.name);
    fields("help", value.help);
}

inline void describe(Fields &fields, Simulation &value)
{
    fields("terminals", value.terminals);
    fields("faults", value.faults);
    fields("activeFaults", value.activeFaults);
    fields("isPlugged", value.isPlugged);
}

inline void describe(Fields &fields, BoardTraits &value)
{
    fields("storesPulseLength", value.storesPulseLength);
    fields("offersHold", value.offersHold);
    fields("readsOutputs", value.readsOutputs);
    fields("needsRelayState", value.needsRelayState);
    fields("needsAnalogState", value.needsAnalogState);
    fields("remembersAWrite", value.remembersAWrite);
    fields("simulation", value.simulation);
    fields("linePort", value.linePort);
}

inline const char *keysOf(Coder & /*coder*/, EventKind * /*type*/)
{
    return "relay input frequency analog-in analog-out temperature link setting error frame band "
           "reading";
}

inline void describe(Fields &fields, Event &value)
{
    fields("time", value.time);
    fields("board", value.boardId);
    fields("boardName", value.board);
    fields("kind", value.kind);
    fields("number", value.number);
    fields("name", value.name);
    fields("value", value.value);
    fields("cause", value.cause);
    fields("detail", value.detail);
    fields("learnedAtConnect", value.learnedAtConnect);
    fields("unit", value.ownUnit);
}

inline const char *keysOf(Coder & /*coder*/, Direction * /*type*/)
{
    return "sent received";
}

inline void describe(Fields &fields, Traffic &value)
{
    QString type = value.type ? value.type->id : QString();
    QString bytes = toHex(value.chunk.bytes);
    fields("time", value.time);
    fields("port", value.port);
    fields("boardType", type);
    fields("direction", value.direction);
    fields("bytes", bytes);
    fields("discardReason", value.chunk.discardReason);
    fields("hardwareVersion", value.chunk.hardwareVersion);
    if (!fields.coder.isReading)
        return;
    const Result<const BoardType *> found = findBoardType(type);
    fields.coder.require(bool(found));
    value.type = found ? *found : nullptr;
    value.chunk.bytes = QByteArray::fromHex(bytes.toLatin1());
}

} // namespace relaydeck::wire
