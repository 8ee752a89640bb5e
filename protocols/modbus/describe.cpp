#include "protocols/modbus/codec.h"

namespace relaydeck::modbus {
namespace {

QString hexWord(quint16 word)
{
    return u"%1"_s.arg(word, 4, 16, QChar(u'0')).toUpper() + u'h';
}

/// "2", but "513 (0201h)"
QString numberText(quint16 word)
{
    return word <= 0xFF ? QString::number(word) : u"%1 (%2)"_s.arg(word).arg(hexWord(word));
}

QString nameOf(Table table)
{
    const QStringList names{Text::tr("coils"), Text::tr("inputs"), Text::tr("holding registers"),
                            Text::tr("input registers")};
    return names.at(static_cast<int>(table) - static_cast<int>(Table::Coils));
}

// The offsets of these fields are relative to the function code.
QList<Field> spanFields(const Read &span)
{
    return {{Text::tr("from address"), numberText(span.start), 1, 2},
            {Text::tr("count"), QString::number(span.count), 3, 2}};
}

/// Bits are numbered from 1, as the relays of most boards are.
Field dataField(Table table, const QByteArray &bytes, qsizetype offset)
{
    QStringList parts;
    for (qsizetype bit = 0; holdsBits(table) && bit < 8 * bytes.size(); ++bit) {
        if (RelayMask(byteAt(bytes, bit / 8)).has(static_cast<int>(bit % 8)))
            parts.append(QString::number(bit + 1));
    }
    for (qsizetype at = 0; !holdsBits(table) && at + 1 < bytes.size(); at += 2)
        parts.append(QString::number(wordAt(bytes, at)));
    return {holdsBits(table) ? Text::tr("on") : Text::tr("values"),
            parts.isEmpty() ? Text::tr("none") : parts.join(u", "), offset, bytes.size()};
}

QList<Field> singleFields(const WriteOne &write)
{
    const bool isSwitch =
        write.table == Table::Coils && (write.value == coilOn || write.value == coilOff);
    const QString state = write.value == coilOn ? Text::tr("on") : Text::tr("off");
    return {{Text::tr("address"), numberText(write.address), 1, 2},
            {Text::tr("value"), isSwitch ? state : numberText(write.value), 3, 2}};
}

Meaning meaningOf(const Request &request)
{
    return std::visit(
        Overloaded{
            [](const Read &m) {
                return Meaning{Text::tr("Read %1").arg(nameOf(m.table)), spanFields(m)};
            },
            [](const WriteOne &m) {
                return Meaning{m.table == Table::Coils ? Text::tr("Write coil")
                                                       : Text::tr("Write register"),
                               singleFields(m)};
            },
            [](const WriteMany &m) {
                return Meaning{Text::tr("Write %1").arg(nameOf(m.span.table)),
                               spanFields(m.span) << dataField(m.span.table, m.bytes, 6)};
            },
        },
        request);
}

Meaning meaningOf(const Response &response)
{
    return std::visit(
        Overloaded{
            [](const Contents &m) {
                return Meaning{Text::tr("State of %1").arg(nameOf(m.table)),
                               {dataField(m.table, m.bytes, 2)}};
            },
            [](const WriteOne &m) {
                return Meaning{m.table == Table::Coils ? Text::tr("Coil written")
                                                       : Text::tr("Register written"),
                               singleFields(m)};
            },
            [](const Written &m) {
                return Meaning{Text::tr("Wrote %1").arg(nameOf(m.span.table)), spanFields(m.span)};
            },
            [](const Exception &m) {
                return Meaning{Text::tr("Function %1 refused").arg(hexByte(m.function)),
                               {{Text::tr("reason"), m.inWords(), 1}}};
            },
        },
        response);
}

} // namespace

Description describe(QByteArrayView bytes, std::optional<Direction> direction)
{
    if (bytes == lcGreeting)
        return {Text::tr("An LC board has started")};
    const std::optional<Frame> frame = Frame::from(bytes);
    if (!frame)
        return {Text::tr("Not a Modbus frame")};
    const std::optional<Request> request = decodeRequest(frame->pdu);
    const std::optional<Response> response = decodeResponse(frame->pdu);
    Meaning meaning{Text::tr("Function %1").arg(hexByte(byteAt(frame->pdu, 0)))};
    if (response && (!request || direction == Direction::FromBoard))
        meaning = meaningOf(*response);
    else if (request)
        meaning = meaningOf(*request);

    const bool isTcp = frame->framing == Framing::Tcp;
    const Field unit{Text::tr("unit"), QString::number(frame->unit), isTcp ? tcpHeaderSize : 0};
    for (Field &field : meaning.fields)
        field.offset += unit.offset + 1;
    Description description{summarise(meaning.command, QList{unit} + meaning.fields)};
    if (isTcp)
        description.fields = {{Text::tr("transaction"), QString::number(frame->transaction), 0, 2},
                              {Text::tr("protocol"), u"0"_s, 2, 2},
                              {Text::tr("length"), QString::number(wordAt(bytes, 4)), 4, 2}};
    description.fields +=
        QList<Field>{unit, {Text::tr("function"), meaning.command, unit.offset + 1}}
        + meaning.fields;
    if (!isTcp)
        description.fields.append(
            {Text::tr("CRC"), hexWord(crcOf(bytes.chopped(2))), bytes.size() - 2, 2});
    return description;
}

} // namespace relaydeck::modbus
