#pragma once

#include "protocols/modbus/codec.h"

namespace relaydeck::modbus {

/// Cuts frames by function, length and CRC, since USB and TCP hide the gaps between them. In RTU
/// the frame that ends first wins, so noise that looks like the start of a long one hides nothing.
///
/// Each line has one framer, so it also holds the state that all units on that line share.
class LineFramer final : public Framer
{
public:
    /// For the computer's side. Expects the framing of the last request sent, and accepts both
    /// framings before the first request.
    LineFramer() = default;
    /// For a board, which takes only requests.
    explicit LineFramer(Framing framing) : m_framing(framing), m_takesResponses(false) {}

    QList<Chunk> feed(QByteArrayView bytes) override;
    void noteSent(const QByteArray &request) override;
    void reset() override;

    /// Returns a new transaction id for each request. None starts with FFh, since a response that
    /// opens a connection with that byte would look like a telnet negotiation.
    quint16 takeTransaction() { return m_transaction = m_transaction % 0xFEFF + 1; }
    /// A Modbus TCP header was bad, so the connection cannot be trusted.
    bool isOutOfStep() const { return m_isOutOfStep; }

private:
    enum class Fit { No, Partly, Whole };

    Fit fitOf(QByteArrayView bytes) const;
    Fit rtuFitOf(QByteArrayView bytes) const;
    void takeLastByte(QList<Chunk> &chunks);
    void discard(qsizetype count, QList<Chunk> &chunks);
    Chunk judge(const QByteArray &frame);

    std::optional<Framing> m_framing;
    bool m_takesResponses = true;
    QByteArray m_buffer;
    /// The last request, until its echo or its answer has come.
    QByteArray m_unechoed;
    bool m_lineEchoes = false;
    quint16 m_transaction = 0;
    bool m_isOutOfStep = false;
};

} // namespace relaydeck::modbus
