#include "protocols/bv4111/codec.h"

namespace relaydeck::bv4111 {
namespace {

constexpr qsizetype argumentsAt = 2;

Meaning meaningOf(const Order &order, qsizetype length)
{
    const auto field = [length](const QString &name, int value) {
        return Field{name, QString::number(value), argumentsAt, length};
    };
    return std::visit(
        Overloaded{
            [&](SwitchRelay m) {
                Meaning meaning{m.on ? Text::tr("Switch on") : Text::tr("Switch off"),
                                {{Text::tr("relay"), QString::number(numberOf(m.index)), 1}}};
                if (m.ticks > 0)
                    meaning.fields.append({Text::tr("after"), Text::tr("%1 ticks").arg(m.ticks),
                                           argumentsAt + 2, length - 2});
                return meaning;
            },
            [&](ReadTimer m) {
                return Meaning{Text::tr("Read timer"),
                               {field(Text::tr("relay"), numberOf(m.index))}};
            },
            [](ReleaseAll) { return Meaning{Text::tr("All off")}; },
            [](ReadRelays) { return Meaning{Text::tr("Read relays")}; },
            [](Hello) { return Meaning{Text::tr("Hello")}; },
            [&](WriteEeprom m) {
                return Meaning{
                    Text::tr("Write EEPROM"),
                    {field(Text::tr("location"), m.location), field(Text::tr("value"), m.value)}};
            },
            [&](ReadEeprom m) {
                return Meaning{
                    Text::tr("Read EEPROM"),
                    {field(Text::tr("from"), m.start), field(Text::tr("count"), m.count)}};
            },
            [](InvertOutput) { return Meaning{Text::tr("Invert the TX line")}; },
            [](Reset) { return Meaning{Text::tr("Reset")}; },
            [](ReadVersion) { return Meaning{Text::tr("Read version")}; },
            [](ReadId) { return Meaning{Text::tr("Read device id")}; },
        },
        order);
}

bool isAddress(char byte)
{
    return byte >= firstAddress && byte <= lastAddress;
}

Description describeRequest(QByteArrayView frame)
{
    const QByteArrayView line = frame.chopped(1);
    if (line.isEmpty())
        return {Text::tr("Empty line, to find the speed")};
    const QList<std::pair<Broadcast, QString>> broadcasts{
        {Broadcast::Discover, Text::tr("Discover devices")},
        {Broadcast::InvertAll, Text::tr("Invert the TX line of every device")},
        {Broadcast::ResetAll, Text::tr("Reset every device")}};
    for (const auto &[code, words] : broadcasts) {
        if (byteAt(line, 0) == static_cast<quint8>(code))
            return {words, {{Text::tr("command"), words, 0}}};
    }
    const auto decoded = decodeOrder(line.sliced(1));
    if (!isAddress(line[0]))
        return {Text::tr("Not an SV3 command")};
    if (const auto *error = std::get_if<ErrorCode>(&decoded))
        return {Text::tr("Not a BV4111 command: %1").arg(refusal(*error).reason())};
    const Meaning meaning = meaningOf(std::get<Order>(decoded), line.size() - argumentsAt);
    const Field address{Text::tr("address"), QString(QLatin1Char(line[0])), 0};
    return {summarise(meaning.command, QList{address} + meaning.fields),
            QList<Field>{address, {Text::tr("command"), meaning.command, 1}} + meaning.fields
                + QList{rawField(Text::tr("end of line"), frame, line.size())}};
}

Description describeReply(QByteArrayView frame)
{
    const qsizetype last = frame.size() - 1;
    if (frame == QByteArrayView(&prompt, 1))
        return {Text::tr("Prompt")};
    if (std::all_of(frame.begin(), frame.end(), isAddress))
        return {Text::tr("Present: %1").arg(QString::fromLatin1(frame))};
    const std::optional<Response> response = decodeResponse(frame);
    if (!response)
        return {Text::tr("Ends in %1, which is neither the usual ACK nor NACK")
                    .arg(hexByte(byteAt(frame, last)))};
    const QString mark = response->acknowledged ? u"ACK"_s : u"NACK"_s;
    const QString text =
        response->acknowledged ? QString::fromLatin1(response->text) : response->reason();
    QList<Field> fields{{Text::tr("mark"), mark, last}};
    if (last > 0)
        fields.prepend({Text::tr("text"), text, 0, last});
    return {text.isEmpty() ? mark : u"%1: %2"_s.arg(mark, text), fields};
}

} // namespace

Description describe(QByteArrayView frame, std::optional<Direction> direction)
{
    if (frame.isEmpty())
        return {};
    const bool isRequest =
        direction ? direction == Direction::ToBoard : frame.back() == carriageReturn;
    return isRequest ? describeRequest(frame) : describeReply(frame);
}

} // namespace relaydeck::bv4111
