#pragma once

// Not QModbusClient: that repeats writes by itself, hides its frames from the monitor, and builds
// its own port, so it could share neither a line nor the link's queue.

#include "app/core/task.h"
#include "app/device/setting.h"
#include "app/link/link.h"
#include "protocols/modbus/framer.h"

namespace relaydeck::modbus {

/// Asks one unit, one request at a time. Silence is an Unreachable error, and an exception a
/// Rejected one.
class Client
{
    Q_DECLARE_TR_FUNCTIONS(modbus::Client)

public:
    using Submit = std::function<Future<Answer>(Exchange)>;
    static constexpr int attempts = 3;

    Client(Clock &clock, Link &link, Submit submit, const OptionValues &options);

    Unit unit() const { return m_unit; }
    int baud() const { return m_baud; }
    Framing framing() const { return m_framing.value_or(Framing::Rtu); }
    qint64 answerCount() const { return m_answerCount; }
    void setUnit(Unit unit) { m_unit = unit; }
    void setBaud(int baud) { m_baud = baud; }
    void setFraming(Framing framing) { m_framing = framing; }

    /// On a network port, detects or confirms the framing with `probe` before anything else is
    /// sent.
    Task<Outcome> establish(Read probe);
    Task<Result<QByteArray>> read(Read read, int tries = attempts);
    /// Sends the write once, unless the board answers "busy". Success does not prove that the write
    /// took effect: read it back.
    Task<Outcome> write(Request request);

    /// An exchange for this PDU, with the line's framing and timing but no `accepts` callback.
    Exchange exchangeFor(Unit unit, const QByteArray &pdu);

private:
    LineFramer &framer() const { return static_cast<LineFramer &>(m_link.framer()); }
    Task<Result<Response>> askOnce(Request request, bool isTrial = false);
    Task<Result<Response>> ask(Request request, int tries);
    Error refusal(const Exception &exception) const;

    Clock &m_clock;
    Link &m_link;
    Submit m_submit;
    Unit m_unit;
    int m_baud;
    Parity m_parity;
    Millis m_gap;
    /// As the user gave it, or as it was found out.
    std::optional<Framing> m_framing;
    /// An RTU response names no register address, so a late one would match another read. Reads
    /// wait until this time, after which no late response is expected.
    Instant m_lateAnswersUntil;
    qint64 m_answerCount = 0;
};

} // namespace relaydeck::modbus
