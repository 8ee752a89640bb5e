#include "app/boards/modbus/miss.h"

#include "app/boards/modbus/units.h"
#include "protocols/modbus/framer.h"

namespace relaydeck::modbus {
namespace {

QString sampleOf(const QByteArray &bytes)
{
    constexpr qsizetype longest = 12;
    return toHex(bytes.left(longest)) + (bytes.size() > longest ? u" …"_s : QString());
}

/// Empty for a frame that is no attempt to answer this request.
QString objectionTo(const Frame &frame, const Frame &sent, const Units &units)
{
    if (frame.framing != sent.framing)
        return Text::tr("it is in the other framing. Set the board's framing to \"auto\".");
    if (frame.unit != sent.unit && units.wasAsked(frame.unit))
        return {};
    if (frame.transaction != sent.transaction)
        return Text::tr("it has transaction number %1, not %2. Check the gateway's settings.")
            .arg(frame.transaction)
            .arg(sent.transaction);
    if (frame.unit != sent.unit && frame.framing == Framing::Rtu)
        return Text::tr("it comes from unit %1. If that is this board, give it that unit.")
            .arg(frame.unit);
    return Text::tr("it does not fit the request, %1. Check the board's model, and that no two "
                    "boards have the same unit.")
        .arg(sampleOf(sent.pdu));
}

} // namespace

Miss Miss::of(const Frame &sent, const Answer &answer, bool wasLate, const Link &link,
              const Units &units)
{
    const QString board = Text::tr("Modbus board with unit %1").arg(sent.unit);
    const QString notTaken = Text::tr("The %1 on %2 was asked, and %3 came back. That was not "
                                      "taken, since %4");
    if (wasLate)
        return {Kind::Lateness,
                Text::tr("The %1 on %2 answers too late to tell which request it means: give it a "
                         "longer timeout in its options.")
                    .arg(board, link.port())};
    const QByteArray request = sent.toBytes();
    if (answer.heard == request)
        return {Kind::Refusal, link.noAnswer(request, answer.heard, board).message};

    const QByteArray heard =
        answer.heard.mid(answer.heard.startsWith(request) ? request.size() : 0);
    const QList<Chunk> chunks = LineFramer().feed(heard);
    for (const Chunk &chunk : chunks) {
        const std::optional<Frame> frame =
            chunk.isFrame() ? Frame::from(chunk.bytes) : std::nullopt;
        if (const QString why = frame ? objectionTo(*frame, sent, units) : QString();
            !why.isEmpty())
            return {Kind::Refusal, notTaken.arg(board, link.port(), sampleOf(chunk.bytes), why)};
    }
    if (!heard.isEmpty() && std::ranges::none_of(chunks, &Chunk::isFrame)
        && !link.isServerText(heard))
        return {Kind::Refusal,
                notTaken.arg(board, link.port(), sampleOf(heard),
                             Text::tr("it is no whole Modbus frame with a right CRC. Check the "
                                      "speed, the parity and the port."))};
    if (answer.wasHungUpOn)
        return {Kind::HangUp,
                Text::tr("The server at %1 hangs up when unit %2 is asked: check the unit and the "
                         "framing, and that no other program is connected there.")
                        .arg(link.port(), QString::number(sent.unit))
                    + link.remarkOnServerText(heard)};
    return {Kind::Silence,
            Text::tr("No answer from a %1 on %2: check its power, the wires A and B, and its unit, "
                     "model, number of relays, speed and parity. A scan finds units.")
                    .arg(board, link.port())
                + link.remarkOnServerText(heard)};
}

} // namespace relaydeck::modbus
