#include "protocols/loxone/codec.h"

#include <QMap>

namespace relaydeck::loxone {
namespace {

constexpr qsizetype commandAt = CanFrame::dataAt;
constexpr qsizetype firstAt = commandAt + 1;
constexpr qsizetype wordAt = commandAt + 2;
constexpr qsizetype dwordAt = commandAt + 4;

QString labelOf(quint32 code)
{
    static const QMap<quint32, QString> labels{
        {0x00, Text::tr("Identify")},
        {0x01, Text::tr("Update: begin")},
        {0x02, Text::tr("Update: reboot")},
        {0x03, Text::tr("Update: verify")},
        {0x05, Text::tr("Update: ACK")},
        {0x06, Text::tr("Update: NAK")},
        {0x07, Text::tr("Start request")},
        {0x08, Text::tr("Identify LED")},
        {0x09, Text::tr("Alive request")},
        {0x0A, Text::tr("Update: module")},
        {0x0B, Text::tr("Identify unknown extensions")},
        {0x0C, Text::tr("Offline")},
        {0x0F, Text::tr("Alive reply")},
        {0x1C, Text::tr("Debug")},
        {0x1D, Text::tr("Statistics")},
        {0x34, Text::tr("Update: retry")},
        {0x35, Text::tr("Log level")},
        {0x36, Text::tr("Settings CRC")},
        {0x37, Text::tr("Park")},
        {0x39, Text::tr("CAN diagnostics request")},
        {0x44, Text::tr("Fragment")},
        {0x45, Text::tr("Fragment, long")},
        {0x46, Text::tr("Fragment header, long")},
        {0x54, Text::tr("Update: page CRC")},
        {0x5B, Text::tr("Mute")},
        {0x78, Text::tr("Configuration checksum")},
        {0x79, Text::tr("Checksum request")},
    };
    return labels.value(code, Text::tr("Command %1").arg(hexByte(code)));
}

QString natLabelOf(quint32 code)
{
    static const QMap<quint32, QString> labels{
        {0x01, Text::tr("version request")},
        {0x02, Text::tr("start")},
        {0x03, Text::tr("version")},
        {0x05, Text::tr("ping")},
        {0x06, Text::tr("pong")},
        {0x07, Text::tr("park")},
        {0x08, Text::tr("alive")},
        {0x0C, Text::tr("sync")},
        {0x10, Text::tr("identify")},
        {0x11, Text::tr("configuration")},
        {0x80, Text::tr("digital value")},
        {0x81, Text::tr("analog value")},
        {0x85, Text::tr("frequency")},
        {0xF0, Text::tr("fragment header")},
        {0xF1, Text::tr("fragment data")},
        {0xF4, Text::tr("identify unknown")},
        {0xFB, Text::tr("search")},
        {0xFC, Text::tr("search reply")},
        {0xFD, Text::tr("offer")},
        {0xFE, Text::tr("request")},
    };
    return labels.value(code, hexByte(code));
}

QList<Field> slotFields(const QString &pattern, int firstIndex,
                        const std::function<QString(int slot)> &text)
{
    QList<Field> fields;
    for (int slot = 0; slot < 4; ++slot)
        fields.append({pattern.arg(numberOf(firstIndex + slot)), text(slot), dwordAt + slot});
    return fields;
}

QString voltsText(int counts)
{
    return u"%1 V"_s.arg(double(counts) / countsPerVolt, 0, 'f', 2);
}

QString timeText(Millis time)
{
    return time % 1s == 0ms && time > 0ms ? u"%1 s"_s.arg(time / 1s) : u"%1 ms"_s.arg(time.count());
}

Meaning meaningOf(const AnalogInputSetup &setup)
{
    Meaning meaning{Text::tr("Set up analog inputs")};
    for (int slot = 0; slot < 4; ++slot) {
        const quint16 value = setup.values.at(slot);
        QString text = Text::tr("dead band %1").arg(voltsText(value));
        if (slot % 2 == 1)
            text = Text::tr("interval %1").arg(timeText(timeOf(value)));
        else if (value >= firstAverageCode)
            text = Text::tr("average over %1").arg(timeText(averagingPeriodOf(value)));
        meaning.fields.append(
            {u"AI%1"_s.arg(numberOf(setup.pair * 2 + slot / 2)), text, dwordAt + slot});
    }
    return meaning;
}

Meaning meaningOf(Temperature temperature, Serial serial, std::optional<int> hardware)
{
    const int version = hardware.value_or(defaultHardwareOf(typeOf(serial)));
    const double celsius = temperature.celsius(version);
    Meaning meaning{Text::tr("Temperature"),
                    {{Text::tr("about"), u"%1 °C"_s.arg(celsius, 0, 'f', 1), dwordAt, 4}}};
    if (!hardware && celsius != temperature.celsius(0))
        meaning.fields.append({Text::tr("or on hardware before version 2"),
                               u"%1 °C"_s.arg(temperature.celsius(0), 0, 'f', 1), dwordAt, 4});
    if (temperature.shutDown)
        meaning.fields.append({Text::tr("relays"), Text::tr("shut down"), wordAt + 1});
    return meaning;
}

Meaning meaningOf(const Message &message, Serial serial, std::optional<int> hardware)
{
    const auto whole = [](const QString &name, const QString &value) {
        return Field{name, value, dwordAt, 4};
    };
    return std::visit(
        Overloaded{
            [](Signal m) { return Meaning{labelOf(static_cast<quint8>(m))}; },
            [&](Presence m) {
                Meaning meaning{labelOf(static_cast<quint8>(m.kind))};
                if (m.version != 0)
                    meaning.fields = {{Text::tr("hardware"), QString::number(m.hardware), firstAt},
                                      whole(Text::tr("version"), versionText(m.version))};
                return meaning;
            },
            [](Receipt m) {
                return Meaning{Text::tr("Set-up acknowledged"),
                               {{Text::tr("mask"), serialText(m.bits).right(4) + u'h', wordAt, 2}}};
            },
            [](const AnalogInputSetup &m) { return meaningOf(m); },
            [](DigitalInputSetup m) {
                return Meaning{Text::tr("Set up inputs"),
                               slotFields(u"I%1"_s, m.group * 4, [&](int slot) {
                                   return m.values.at(slot) == counterCode
                                              ? Text::tr("counter")
                                              : timeText(timeOf(m.values.at(slot)));
                               })};
            },
            [](const AnalogOutputSetup &m) {
                return Meaning{
                    Text::tr("Set up analog outputs"), slotFields(u"AQ%1"_s, 0, [&](int slot) {
                        return u"%1, %2"_s.arg(
                            m.linear.at(slot) ? Text::tr("linear") : Text::tr("perception"),
                            m.fade.at(slot) == 0 ? Text::tr("jump")
                                                 : QString::number(m.fade.at(slot)) + u" %/s"_s);
                    })};
            },
            [](AnalogInputs m) {
                return Meaning{Text::tr("Analog inputs"), slotFields(u"AI%1"_s, 0, [&](int slot) {
                                   return voltsText(m.counts.at(slot));
                               })};
            },
            [](AnalogOutputs m) {
                return Meaning{Text::tr("Analog outputs"), slotFields(u"AQ%1"_s, 0, [&](int slot) {
                                   return voltsText(m.counts.at(slot));
                               })};
            },
            [&](DigitalInputs m) {
                return Meaning{Text::tr("Inputs"), {whole(Text::tr("on"), m.on.toText())}};
            },
            [](const Frequencies &m) {
                Meaning meaning{Text::tr("Frequencies")};
                for (const auto &[input, hertz] : m.readings)
                    meaning.fields.append({u"I%1"_s.arg(numberOf(input)), u"%1 Hz"_s.arg(hertz),
                                           firstAt + meaning.fields.size()});
                return meaning;
            },
            [&](Relays m) {
                return Meaning{Text::tr("Relays"), {whole(Text::tr("on"), m.on.toText())}};
            },
            [&](Temperature m) { return meaningOf(m, serial, hardware); },
            [&](Diagnostics m) {
                return Meaning{
                    Text::tr("CAN errors"),
                    {{Text::tr("receive"), QString::number(m.receiveErrors), wordAt},
                     {Text::tr("transmit"), QString::number(m.transmitErrors), wordAt + 1},
                     whole(Text::tr("total"), QString::number(m.total))}};
            },
            [&](SyncTicks m) {
                return Meaning{Text::tr("Sync"), {whole(Text::tr("after"), timeText(m.sinceLast))}};
            },
            [&](const DateAndTime &m) {
                return Meaning{Text::tr("Clock"),
                               {{Text::tr("date"), m.date.toString(Qt::ISODate), firstAt, 3},
                                whole(Text::tr("time"), m.time.toString())}};
            },
            [&](BlinkPosition m) {
                return Meaning{Text::tr("Go online"),
                               {whole(Text::tr("blink position"), QString::number(m.offset))}};
            },
        },
        message);
}

QString partyOf(const Frame &frame)
{
    switch (frame.route) {
    case Route::Broadcast:
        return Text::tr("to all");
    case Route::Multicast:
        return Text::tr("to every %1").arg(typeName(typeOf(frame.serial)));
    case Route::ToExtension:
        return Text::tr("to %1").arg(serialText(frame.serial));
    default:
        return Text::tr("from %1").arg(serialText(frame.serial));
    }
}

} // namespace

QString typeName(Type type)
{
    static const QStringList names =
        u"Extension,Dimmer,EnOcean,DMX,1-Wire,RS232,RS485,IR,Modbus,Fröling,Relay Extension,Air Base,DALI,Modbus 232,Fröling"_s
            .split(u',');
    return names.value(static_cast<int>(type) - 1);
}

Description describe(QByteArrayView packet, std::optional<int> hardwareVersion)
{
    const Frame frame = decode(packet);
    const std::optional<CanFrame> can = CanFrame::fromPacket(packet);
    if (can && can->kind == CanFrame::Kind::Error)
        return {Text::tr("Error frame")};
    if (frame.route == Route::Foreign || frame.route == Route::Unknown)
        return {Text::tr("Not a Loxone frame")};
    if (frame.route == Route::FirmwareData)
        return {Text::tr("Firmware data: packet %1").arg(can->id & 0xFFFFU)};
    if (frame.route == Route::Nat)
        return {Text::tr("NAT protocol: %1; extension %2")
                    .arg(natLabelOf(can->id & 0xFFU), hexByte(can->id >> 12U))};

    const Meaning meaning = frame.message ? meaningOf(*frame.message, frame.serial, hardwareVersion)
                                          : Meaning{labelOf(byteAt(packet, commandAt) & 0x7FU)};
    return {summarise(u"%1, %2"_s.arg(meaning.command, partyOf(frame)), meaning.fields),
            QList<Field>{{Text::tr("identifier"), partyOf(frame), 0, commandAt},
                         {Text::tr("command"), meaning.command, commandAt}}
                + meaning.fields};
}

} // namespace relaydeck::loxone
