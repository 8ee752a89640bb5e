#include "protocols/k8090/codec.h"

namespace relaydeck::k8090 {
namespace {

constexpr qsizetype maskAt = 2;
constexpr qsizetype firstAt = 3;
constexpr qsizetype secondAt = 4;

Field relaysField(RelayMask relays)
{
    return {Text::tr("relays"), relays.toText(), maskAt};
}

Field delayField(Seconds delay)
{
    return {Text::tr("delay"), Text::tr("%1 s").arg(delay.count()), firstAt, 2};
}

QList<Field> modeFields(ButtonModes modes)
{
    return {{Text::tr("momentary"), modes.momentary.toText(), maskAt},
            {Text::tr("toggle"), modes.toggle.toText(), firstAt},
            {Text::tr("timed"), modes.timed.toText(), secondAt}};
}

Meaning meaningOf(const Request &request)
{
    return std::visit<Meaning>(
        Overloaded{
            [](SwitchOn m) { return Meaning{Text::tr("Switch on"), {relaysField(m.relays)}}; },
            [](SwitchOff m) { return Meaning{Text::tr("Switch off"), {relaysField(m.relays)}}; },
            [](Toggle m) { return Meaning{Text::tr("Toggle"), {relaysField(m.relays)}}; },
            [](QueryRelays) { return Meaning{Text::tr("Query relays")}; },
            [](SetModes m) { return Meaning{Text::tr("Set button modes"), modeFields(m.modes)}; },
            [](QueryModes) { return Meaning{Text::tr("Query button modes")}; },
            [](StartTimer m) {
                Field delay = delayField(m.delay);
                if (m.delay == Seconds::zero())
                    delay.value = Text::tr("as stored");
                return Meaning{Text::tr("Start timer"), {relaysField(m.relays), delay}};
            },
            [](SetDelay m) {
                return Meaning{Text::tr("Store delay"),
                               {relaysField(m.relays), delayField(m.delay)}};
            },
            [](QueryDelay m) {
                const QString kind =
                    m.kind == QueryDelay::Kind::Stored ? Text::tr("stored") : Text::tr("remaining");
                return Meaning{Text::tr("Query delay"),
                               {relaysField(m.relays), {Text::tr("kind"), kind, firstAt}}};
            },
            [](FactoryReset) { return Meaning{Text::tr("Factory reset")}; },
            [](QueryJumper) { return Meaning{Text::tr("Query jumper")}; },
            [](QueryFirmware) { return Meaning{Text::tr("Query firmware")}; },
        },
        request);
}

Meaning meaningOf(const Report &report)
{
    return std::visit<Meaning>(
        Overloaded{
            [](RelayStatus m) {
                return Meaning{Text::tr("Relay status"),
                               {{Text::tr("on before"), m.previous.toText(), maskAt},
                                {Text::tr("on now"), m.current.toText(), firstAt},
                                {Text::tr("timers"), m.timers.toText(), secondAt}}};
            },
            [](ButtonStatus m) {
                return Meaning{Text::tr("Button status"),
                               {{Text::tr("down"), m.down.toText(), maskAt},
                                {Text::tr("pressed"), m.pressed.toText(), firstAt},
                                {Text::tr("released"), m.released.toText(), secondAt}}};
            },
            [](ButtonModes m) { return Meaning{Text::tr("Button modes"), modeFields(m)}; },
            [](DelayReport m) {
                return Meaning{Text::tr("Delay"), {relaysField(m.relay), delayField(m.delay)}};
            },
            [](JumperStatus m) {
                const QString position = m.isSet ? Text::tr("set") : Text::tr("open");
                return Meaning{Text::tr("Jumper"), {{Text::tr("position"), position, firstAt}}};
            },
            [](FirmwareVersion m) {
                return Meaning{Text::tr("Firmware"),
                               {{Text::tr("year"), QString::number(m.year()), firstAt},
                                {Text::tr("week"), QString::number(m.week), secondAt}}};
            },
        },
        report);
}

} // namespace

Description describe(QByteArrayView frame, std::optional<Direction> direction)
{
    QList<Meaning> readings;
    const std::optional<Request> request = decodeRequest(frame);
    const std::optional<Report> report = decodeReport(frame);
    // A request has zeros where its answer has values, which tells most of them apart.
    if (request
        && (direction == Direction::ToBoard || !report
            || (!direction && encode(*request) == frame)))
        readings.append(meaningOf(*request));
    if (report && (direction != Direction::ToBoard || !request))
        readings.append(meaningOf(*report));
    if (readings.isEmpty())
        return {Text::tr("Not a K8090 command")};

    QStringList summaries;
    for (const Meaning &reading : std::as_const(readings))
        summaries.append(summarise(reading.command, reading.fields));

    QList<Field> fields{rawField(Text::tr("start"), frame, 0),
                        {Text::tr("command"), readings.first().command, 1}};
    fields += readings.first().fields;
    fields += {rawField(Text::tr("checksum"), frame, secondAt + 1),
               rawField(Text::tr("end"), frame, secondAt + 2)};
    return {summaries.join(Text::tr("; or, from the card, ")), fields};
}

} // namespace relaydeck::k8090
