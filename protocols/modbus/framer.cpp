#include "protocols/modbus/framer.h"

namespace relaydeck::modbus {
namespace {

constexpr qsizetype crcSize = 2;
constexpr qsizetype longestTcpBody = 254;

} // namespace

QList<Chunk> LineFramer::feed(QByteArrayView bytes)
{
    QList<Chunk> chunks;
    for (const char byte : bytes) {
        m_buffer.append(byte);
        takeLastByte(chunks);
    }
    return chunks;
}

void LineFramer::takeLastByte(QList<Chunk> &chunks)
{
    qsizetype noise = 0;
    while (noise < m_buffer.size() && fitOf(QByteArrayView(m_buffer).sliced(noise)) == Fit::No)
        ++noise;
    discard(noise, chunks);
    for (qsizetype start = 0; start < m_buffer.size(); ++start) {
        const QByteArrayView rest = QByteArrayView(m_buffer).sliced(start);
        // A frame that starts in the middle of the buffer is accepted only as RTU, on its CRC.
        if ((start == 0 ? fitOf(rest) : rtuFitOf(rest)) == Fit::Whole) {
            discard(start, chunks);
            chunks.append(judge(std::exchange(m_buffer, {})));
        }
    }
}

LineFramer::Fit LineFramer::rtuFitOf(QByteArrayView bytes) const
{
    if (m_framing == Framing::Tcp)
        return Fit::No;
    if (m_takesResponses && lcGreeting.startsWith(bytes))
        return bytes.size() == lcGreeting.size() ? Fit::Whole : Fit::Partly;
    // A request whose CRC ends in zero is also a good frame without that byte.
    if (m_unechoed.size() > bytes.size() && m_unechoed.startsWith(bytes))
        return Fit::Partly;
    Fit fit = Fit::No;
    const QByteArrayView pdu = bytes.sliced(1);
    for (const qsizetype size : {requestSize(pdu), m_takesResponses ? responseSize(pdu) : 0}) {
        if (size > 0 && pdu.size() == size + crcSize && crcOf(bytes) == 0)
            return Fit::Whole;
        if (size > 0 && pdu.size() < size + crcSize)
            fit = Fit::Partly;
    }
    return fit;
}

LineFramer::Fit LineFramer::fitOf(QByteArrayView bytes) const
{
    const Fit rtu = rtuFitOf(bytes);
    if (rtu == Fit::Whole || m_framing == Framing::Rtu)
        return rtu;
    if (bytes.size() < tcpHeaderSize)
        return Fit::Partly;
    const qsizetype length = wordAt(bytes, 4);
    if (wordAt(bytes, 2) != 0 || length < 2 || length > longestTcpBody
        || bytes.size() > tcpHeaderSize + length)
        return rtu;
    if (bytes.size() < tcpHeaderSize + length)
        return Fit::Partly;
    const QByteArrayView pdu = bytes.sliced(tcpHeaderSize + 1);
    return m_framing || decodeRequest(pdu) || decodeResponse(pdu) ? Fit::Whole : rtu;
}

void LineFramer::discard(qsizetype count, QList<Chunk> &chunks)
{
    if (count == 0)
        return;
    m_isOutOfStep = m_isOutOfStep || m_framing == Framing::Tcp;
    const QString reason = m_framing == Framing::Tcp ? Text::tr("no Modbus TCP header")
                                                     : Text::tr("no frame with a right CRC");
    if (chunks.isEmpty() || chunks.last().discardReason != reason)
        chunks.append({.discardReason = reason});
    chunks.last().bytes += m_buffer.first(count);
    m_buffer.remove(0, count);
}

// The response to a single write is identical to its echo, so only other requests show whether the
// line echoes.
Chunk LineFramer::judge(const QByteArray &frame)
{
    const std::optional<Frame> parts = m_framing ? Frame::from(frame, *m_framing) : std::nullopt;
    const std::optional<Response> response = parts ? decodeResponse(parts->pdu) : std::nullopt;
    const bool tells = !response || !std::holds_alternative<WriteOne>(*response);
    if (frame == m_unechoed && (tells || m_lineEchoes)) {
        m_unechoed.clear();
        m_lineEchoes = true;
        return {frame, Text::tr("the adapter's echo of the request")};
    }
    if (response && tells)
        m_lineEchoes = m_lineEchoes && m_unechoed.isEmpty();
    return {frame};
}

void LineFramer::noteSent(const QByteArray &request)
{
    m_unechoed = request;
    if (const std::optional<Frame> frame = Frame::from(request))
        m_framing = frame->framing;
}

void LineFramer::reset()
{
    m_buffer.clear();
    m_unechoed.clear();
    m_isOutOfStep = false;
}

} // namespace relaydeck::modbus
