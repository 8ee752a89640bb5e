#include "protocols/lcus/codec.h"

#include <QRegularExpression>

#include <bit>

namespace relaydeck::lcus {
namespace {

constexpr quint8 header = 0xA0;
constexpr quint8 askAll = 0xFF;
constexpr qsizetype frameSize = 4;
enum Operation : quint8 { Off = 0, On = 1, Ask = 5 };

QByteArray frameOf(int index, quint8 operation)
{
    const QByteArray head = bytesOf({header, static_cast<quint32>(numberOf(index)), operation});
    return head + bytesOf({byteSum(head)});
}

bool isBinary(QByteArrayView bytes)
{
    return std::ranges::all_of(bytes, [](char byte) { return byte == Off || byte == On; });
}

QRegularExpressionMatch matchLine(QByteArrayView bytes)
{
    static const QRegularExpression line(uR"(\ACH([1-8]): ?(ON|OFF) ?\r\n\z)"_s);
    return line.match(QString::fromLatin1(bytes), 0,
                      QRegularExpression::PartialPreferCompleteMatch);
}

class AnyKindFramer final : public ScanningFramer
{
    // The binary kind's report has no start mark, so framing restarts at each request.
    void noteSent(const QByteArray & /*request*/) override { reset(); }

    Cut cut(QByteArrayView bytes) const override
    {
        if (byteAt(bytes, 0) == askAll)
            return {1};
        if (byteAt(bytes, 0) == header)
            return bytes.size() < frameSize || decodeRequest(bytes.first(frameSize))
                       ? Cut{frameSize}
                       : Cut{0, Text::tr("wrong checksum")};
        if (isBinary(bytes.first(std::min<qsizetype>(bytes.size(), mostRelays))))
            return {mostRelays};
        const qsizetype end = bytes.indexOf('\n') + 1;
        const QRegularExpressionMatch line = matchLine(end > 0 ? bytes.first(end) : bytes);
        if (line.hasMatch() || (end == 0 && line.hasPartialMatch()))
            return {end > 0 ? end : bytes.size() + 1};
        return {0, Text::tr("no header")};
    }
};

} // namespace

QByteArray encode(const Request &request)
{
    return std::visit(Overloaded{
                          [](Switch m) { return frameOf(m.index, m.on ? On : Off); },
                          [](AskAll) { return bytesOf({askAll}); },
                          [](AskOne m) { return frameOf(m.index, Ask); },
                          [](OtherOperation m) { return frameOf(m.index, m.code); },
                      },
                      request);
}

QByteArray encodeReport(const Report &report)
{
    QByteArray bytes;
    for (int index = 0; index < report.relays; ++index) {
        const bool on = report.on.has(index);
        bytes += report.kind == Kind::Binary ? bytesOf({on ? On : Off})
                                             : "CH" + QByteArray::number(numberOf(index))
                                                   + (on ? ": ON \r\n" : ": OFF\r\n");
    }
    return bytes;
}

std::optional<Request> decodeRequest(QByteArrayView frame)
{
    if (frame.size() == 1 && byteAt(frame, 0) == askAll)
        return AskAll();
    if (frame.size() != frameSize || byteAt(frame, 0) != header || byteAt(frame, 1) == 0
        || byteAt(frame, 1) > RelayMask::capacity || byteSum(frame.chopped(1)) != byteAt(frame, 3))
        return std::nullopt;
    const int index = indexOf(byteAt(frame, 1));
    const quint8 code = byteAt(frame, 2);
    if (code == Off || code == On)
        return Switch{index, code == On};
    return code == Ask ? Request(AskOne{index}) : OtherOperation{index, code};
}

std::optional<Switch> decodeState(QByteArrayView frame)
{
    if (const std::optional<Request> request = decodeRequest(frame);
        request && std::holds_alternative<Switch>(*request))
        return std::get<Switch>(*request);
    const QRegularExpressionMatch line = matchLine(frame);
    if (!line.hasMatch())
        return std::nullopt;
    return Switch{indexOf(line.captured(1).toInt()), line.captured(2) == u"ON"};
}

std::optional<Report> decodeReport(QByteArrayView heard)
{
    if (!heard.isEmpty() && byteAt(heard, 0) == askAll)
        heard = heard.sliced(1); // An echo.
    Report report{Kind::Binary, 0, {}};
    if (isBinary(heard) && heard.size() <= mostRelays) {
        for (const char state : heard)
            report.on.set(report.relays++, state == On);
    } else {
        report.kind = Kind::Text;
        for (const Chunk &chunk : makeFramer()->feed(heard)) {
            if (!matchLine(chunk.bytes).hasMatch())
                continue;
            const Switch state = *decodeState(chunk.bytes);
            if (state.index != report.relays)
                return std::nullopt;
            report.on.set(report.relays++, state.on);
        }
        if (!heard.endsWith('\n'))
            return std::nullopt;
    }
    return isPossibleCount(report.relays) ? std::optional(report) : std::nullopt;
}

bool isPossibleCount(int relays)
{
    return relays <= mostRelays && std::has_single_bit(static_cast<quint32>(relays));
}

std::unique_ptr<Framer> makeFramer()
{
    return std::make_unique<AnyKindFramer>();
}

Description describe(QByteArrayView frame, std::optional<Direction> direction)
{
    const std::optional<Request> request = decodeRequest(frame);
    const std::optional<Switch> state = decodeState(frame);
    const auto stateText = [](const Switch &relay) {
        return (relay.on ? Text::tr("Relay %1 is on") : Text::tr("Relay %1 is off"))
            .arg(numberOf(relay.index));
    };
    if (!request && state)
        return {stateText(*state), {{Text::tr("line"), stateText(*state), 0, frame.size()}}};
    if (const std::optional<Report> report = request ? std::nullopt : decodeReport(frame)) {
        const QList<Field> fields{{Text::tr("on"), report->on.toText(), 0, frame.size()}};
        return {summarise(Text::tr("State"), fields), fields};
    }
    if (!request)
        return {Text::tr("Not a frame of an LCUS board")};
    if (std::holds_alternative<AskAll>(*request))
        return {Text::tr("Read all relays"), {rawField(Text::tr("query"), frame, 0)}};
    QString command =
        Text::tr("Operation %1, whose meaning differs by kind").arg(hexByte(byteAt(frame, 2)));
    if (std::holds_alternative<AskOne>(*request))
        command = Text::tr("Read one relay");
    else if (state)
        command = state->on ? Text::tr("Switch on") : Text::tr("Switch off");
    const Field relay{Text::tr("relay"), QString::number(byteAt(frame, 1)), 1};
    const bool isAnswer = state && direction == Direction::FromBoard;
    return {isAnswer ? stateText(*state) : summarise(command, {relay}),
            {rawField(Text::tr("header"), frame, 0),
             relay,
             {Text::tr("operation"), isAnswer ? stateText(*state) : command, 2},
             rawField(Text::tr("checksum"), frame, 3)}};
}

} // namespace relaydeck::lcus
