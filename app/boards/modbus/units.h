#pragma once

#include "app/link/link.h"
#include "protocols/modbus/codec.h"

namespace relaydeck::modbus {

/// Watches one line, and knows of each unit on it how long it takes, and which requests it may
/// still answer.
///
/// An RTU response names neither a transaction nor a register, so a late one fits every read of its
/// size. But a unit answers in order. So each response is booked on the oldest request that it
/// fits, and all before that one are lost. No request is written off by its age alone.
class Units : public QObject
{
    Q_OBJECT

public:
    /// After a request for another unit, a libmodbus server takes the next frame for that unit's
    /// response, unless 500 ms pass first. So no timeout is shorter than this.
    static constexpr Millis briefTimeout = 520ms;
    /// A little over the second that the specification suggests.
    static constexpr Millis patientTimeout = 1250ms;

    /// The link owns them, so they outlast a board that is edited.
    static Units &of(Link &link, Clock &clock);

    /// The framing in which any unit has answered since the port was last lost.
    std::optional<Framing> provenFraming() const { return m_provenFraming; }
    /// Empty for a unit that has never answered.
    std::optional<Millis> timeoutFor(Unit unit) const;
    bool wasAsked(Unit unit) const { return m_records.contains(unit); }
    /// Late responses count too.
    qint64 responseCount(Unit unit) const { return recordOf(unit).responseCount; }

    /// Whether the unit may still answer an earlier request in RTU.
    bool isBehind(Unit unit) const;
    /// Whether a response to this read could hold other registers, or a state from before a write.
    bool isInDoubt(Unit unit, const Read &read) const;
    /// Whether the latest response may be for something else than the latest request.
    bool wasLastResponseInDoubt(Unit unit) const { return recordOf(unit).wasInDoubt; }
    /// The table whose response would prove the most requests lost.
    Table mostTellingTable(Unit unit) const;
    /// Takes all that the unit has not answered for lost.
    void writeOff(Unit unit) { m_records[unit].open.clear(); }

private:
    struct Asked {
        Frame frame;
        /// Empty for a write.
        std::optional<Read> read;
        Instant sent;
    };
    struct Record {
        /// Oldest first.
        std::deque<Asked> open{};
        std::optional<Millis> latency{};
        qint64 responseCount = 0;
        bool wasInDoubt = false;
    };

    Units(Link &link, Clock &clock);

    const Record &recordOf(Unit unit) const;
    void noteRequest(const QByteArray &bytes);
    void noteResponse(const QByteArray &bytes);
    bool book(Unit unit, const QByteArray &response);

    Link &m_link;
    Clock &m_clock;
    std::map<Unit, Record> m_records;
    std::optional<Framing> m_provenFraming;
    Instant m_lastRequest;
};

} // namespace relaydeck::modbus
