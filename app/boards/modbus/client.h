#pragma once

// Not QModbusClient: that repeats writes by itself, hides its frames from the monitor, and builds
// its own port, so it could share neither a line nor the link's queue.

#include "app/boards/modbus/miss.h"
#include "app/boards/modbus/units.h"
#include "app/core/task.h"
#include "app/device/scancontext.h"
#include "protocols/modbus/framer.h"

namespace relaydeck::modbus {

/// Asks one unit, one request at a time. No usable answer is an Unreachable error, and an exception
/// a Rejected one. A read returns only what is known to answer it: see Units.
class Client
{
    Q_DECLARE_TR_FUNCTIONS(modbus::Client)

public:
    using Submit = std::function<Future<Answer>(Exchange)>;
    static constexpr int attempts = 3;

    /// How long an unanswered read is pursued.
    enum class Effort {
        Full,
        /// For a board that is offline: one try, until it has been heard again.
        Little,
        /// Something more urgent is waiting, so the read ends as Cancelled.
        GiveWay,
    };

    Client(Clock &clock, Link &link, Submit submit, const OptionValues &options);
    /// For a scan, which gives way to the boards that use the line.
    explicit Client(const ScanContext &scan);

    Unit unit() const { return m_unit; }
    int baud() const { return m_baud; }
    Framing framing() const { return m_framing.value_or(Framing::Rtu); }
    qint64 answerCount() const { return m_answerCount; }
    void setUnit(Unit unit) { m_unit = unit; }
    void setBaud(int baud) { m_baud = baud; }
    void setFraming(Framing framing) { m_framing = framing; }
    /// The callback is asked before each further try.
    void setEffort(std::function<Effort()> effort) { m_effort = std::move(effort); }

    /// On a network port, detects or confirms the framing with `probe` before anything else is
    /// sent. The second round is for a gateway that is slow, or deaf at first.
    Task<Outcome> establish(Read probe, int rounds = 2);
    Task<Result<QByteArray>> read(Read read, int tries = attempts);
    /// Sends the write once, unless the board answers "busy". Success does not prove that the write
    /// took effect: read it back.
    Task<Outcome> write(Request request);

    /// An exchange for this PDU, with the line's framing and timing but no `accepts` callback.
    Exchange exchangeFor(Unit unit, const QByteArray &pdu);

private:
    /// The reads with which a unit can show that it has caught up. Many ignore what they lack.
    enum class Marker { OtherTable, OtherSize, None };
    enum class Try { First, Repeat, Trial, PatientTrial };

    LineFramer &framer() const { return static_cast<LineFramer &>(m_link.framer()); }
    Millis timeoutOf(Try kind) const;
    Task<std::optional<Response>> askOnce(Request request, Try kind);
    Task<bool> askMarker(Read wanted, Try kind);
    Task<Done> waitOutDoubt();
    Task<Result<Response>> askUntilSure(Read read, int tries);
    Task<Result<Response>> ask(Request request, int tries);
    Error refusal(const Exception &exception) const;

    Clock &m_clock;
    Link &m_link;
    Units &m_units;
    Submit m_submit;
    std::function<Effort()> m_effort = [] { return Effort::Full; };
    Unit m_unit;
    int m_baud;
    Parity m_parity;
    int m_stopBits;
    Millis m_gap;
    std::optional<Millis> m_givenTimeout;
    /// As the user gave it, or as it was found out.
    std::optional<Framing> m_framing;
    Marker m_marker = Marker::OtherTable;
    /// The most telling one of the request in hand.
    Miss m_miss;
    /// A request has timed out since the last read that was answered.
    bool m_hasMissed = false;
    qint64 m_answerCount = 0;
};

} // namespace relaydeck::modbus
