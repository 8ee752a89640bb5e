#include "protocols/hidrelay/codec.h"

#include <QRegularExpression>

namespace relaydeck::hidrelay {
namespace {

// The request codes of USB's GET_REPORT and GET_DESCRIPTOR.
constexpr quint8 getReport = 0x01;
constexpr quint8 getDescriptor = 0x06;
enum Code : quint8 { SetName = 0xFA, AllOff = 0xFC, Off = 0xFD, AllOn = 0xFE, On = 0xFF };
constexpr qsizetype stateAt = 8;

QByteArray padded(const QByteArray &contents)
{
    return (bytesOf({0}) + contents).leftJustified(reportSize, '\0', true);
}

bool isReport(QByteArrayView packet)
{
    return packet.size() == reportSize && byteAt(packet, 0) == 0;
}

/// The name ends at the first byte that is not a visible ASCII character.
QString nameAt(QByteArrayView packet, qsizetype offset)
{
    QString name;
    for (const char letter : packet.sliced(offset, longestName)) {
        if (letter <= ' ' || letter > '~')
            break;
        name += QLatin1Char(letter);
    }
    return name;
}

class PacketFramer final : public Framer
{
    QList<Chunk> feed(QByteArrayView bytes) override
    {
        const bool isKnown = decodeResponse(bytes) || decodeRequest(bytes);
        return {
            {bytes.toByteArray(), isKnown ? QString() : Text::tr("not a report of nine bytes")}};
    }
    void reset() override {}
};

Meaning meaningOf(const Request &request)
{
    return std::visit(
        Overloaded{
            [](const Switch &m) {
                return Meaning{
                    m.on ? Text::tr("Switch on") : Text::tr("Switch off"),
                    {m.index ? Field{Text::tr("relay"), QString::number(numberOf(*m.index)), 1, 2}
                             : Field{Text::tr("relays"), Text::tr("all"), 1}}};
            },
            [](const Rename &m) {
                return Meaning{Text::tr("Store a name"),
                               {{Text::tr("name"), m.name, 2, longestName}}};
            },
            [](GetReport) { return Meaning{Text::tr("Read the report")}; },
            [](GetProduct) { return Meaning{Text::tr("Read the product string")}; },
        },
        request);
}

Meaning meaningOf(const Response &response, qsizetype size)
{
    if (const auto *report = std::get_if<Report>(&response))
        return {Text::tr("State"),
                {{Text::tr("name"), report->name, 1, longestName},
                 {Text::tr("on"), report->on.toText(), stateAt}}};
    return {Text::tr("Product"),
            {{Text::tr("text"), std::get<Product>(response).text, 1, size - 1}}};
}

} // namespace

QByteArray encode(const Request &request)
{
    return std::visit(
        Overloaded{
            [](const Switch &m) {
                return m.index ? padded(bytesOf(
                                     {m.on ? On : Off, static_cast<quint32>(numberOf(*m.index))}))
                               : padded(bytesOf({m.on ? AllOn : AllOff}));
            },
            [](const Rename &m) {
                return padded(bytesOf({SetName}) + m.name.toLatin1().left(longestName));
            },
            [](GetReport) { return bytesOf({getReport}); },
            [](GetProduct) { return bytesOf({getDescriptor}); },
        },
        request);
}

QByteArray encodeResponse(const Response &response)
{
    if (const auto *report = std::get_if<Report>(&response))
        return padded(report->name.toLatin1()).first(stateAt) + bytesOf({report->on.bits()});
    return bytesOf({getDescriptor}) + std::get<Product>(response).text.toUtf8();
}

std::optional<Request> decodeRequest(QByteArrayView packet)
{
    if (packet.size() == 1 && byteAt(packet, 0) == getReport)
        return GetReport();
    if (packet.size() == 1 && byteAt(packet, 0) == getDescriptor)
        return GetProduct();
    if (!isReport(packet))
        return std::nullopt;
    const quint8 code = byteAt(packet, 1);
    if (const int number = byteAt(packet, 2);
        (code == On || code == Off) && number >= 1 && number <= mostRelays)
        return Switch{indexOf(number), code == On};
    if (code == AllOn || code == AllOff)
        return Switch{std::nullopt, code == AllOn};
    return code == SetName ? std::optional<Request>(Rename{nameAt(packet, 2)}) : std::nullopt;
}

std::optional<Response> decodeResponse(QByteArrayView packet)
{
    if (isReport(packet))
        return Report{nameAt(packet, 1), RelayMask(byteAt(packet, stateAt))};
    if (packet.size() > 1 && byteAt(packet, 0) == getDescriptor)
        return Product{QString::fromUtf8(packet.sliced(1))};
    return std::nullopt;
}

std::optional<int> relayCountOf(const QString &product)
{
    // Without USB strings, Linux gives the maker's and the product's name as one string.
    static const QRegularExpression form(uR"(\A(?:www\.dcttech\.com )?USBRelay([1-8])\z)"_s);
    const auto match = form.match(product);
    return match.hasMatch() ? std::optional(match.captured(1).toInt()) : std::nullopt;
}

std::unique_ptr<Framer> makeFramer()
{
    return std::make_unique<PacketFramer>();
}

Description describe(QByteArrayView packet, std::optional<Direction> direction)
{
    const std::optional<Request> request = decodeRequest(packet);
    const std::optional<Response> response = decodeResponse(packet);
    if (!request && !response)
        return {Text::tr("Not a report of a USB HID relay board")};
    const Meaning meaning = response && (!request || direction == Direction::FromBoard)
                                ? meaningOf(*response, packet.size())
                                : meaningOf(*request);
    return {summarise(meaning.command, meaning.fields),
            QList{rawField(isReport(packet) ? Text::tr("report number") : Text::tr("USB request"),
                           packet, 0)}
                + meaning.fields};
}

} // namespace relaydeck::hidrelay
