#include "app/boards/modbus/units.h"

namespace relaydeck::modbus {
namespace {

constexpr Millis longestLatency = 5s;
constexpr std::size_t mostOpenRequests = 32;

} // namespace

Units &Units::of(Link &link, Clock &clock)
{
    auto *units = link.findChild<Units *>();
    return units ? *units : *new Units(link, clock);
}

Units::Units(Link &link, Clock &clock) : QObject(&link), m_link(link), m_clock(clock)
{
    connect(&link, &Link::traffic, this, [this](Direction direction, const Chunk &chunk) {
        if (direction == Direction::ToBoard)
            noteRequest(chunk.bytes);
    });
    connect(&link, &Link::frameReceived, this, &Units::noteResponse);
    connect(&link, &Link::lost, this, [this] { m_provenFraming.reset(); });
}

const Units::Record &Units::recordOf(Unit unit) const
{
    static const Record none;
    const auto found = m_records.find(unit);
    return found == m_records.end() ? none : found->second;
}

std::optional<Millis> Units::timeoutFor(Unit unit) const
{
    const std::optional<Millis> latency = recordOf(unit).latency;
    if (!latency)
        return std::nullopt;
    return std::max(*latency * 5 / 4 + 100ms, briefTimeout);
}

bool Units::isBehind(Unit unit) const
{
    return std::ranges::any_of(recordOf(unit).open, [](const Asked &asked) {
        return asked.frame.framing == Framing::Rtu;
    });
}

bool Units::isInDoubt(Unit unit, const Read &read) const
{
    bool hasLookAlike = false;
    for (const Asked &asked : recordOf(unit).open) {
        const bool looksAlike = asked.frame.framing == Framing::Rtu && asked.read
                                && asked.read->table == read.table
                                && asked.read->size() == read.size();
        if ((looksAlike && asked.read != read) || (hasLookAlike && !asked.read))
            return true;
        hasLookAlike = hasLookAlike || looksAlike;
    }
    return false;
}

Table Units::mostTellingTable(Unit unit) const
{
    const std::deque<Asked> &open = recordOf(unit).open;
    const auto firstUse = [&open](Table table) {
        return std::ranges::find_if(
            open, [table](const Asked &asked) { return asked.read && asked.read->table == table; });
    };
    return std::ranges::max(
        {Table::Inputs, Table::Coils, Table::InputRegisters, Table::HoldingRegisters}, {},
        firstUse);
}

void Units::noteRequest(const QByteArray &bytes)
{
    m_lastRequest = m_clock.now();
    const std::optional<Frame> frame = Frame::from(bytes);
    const std::optional<Request> request = frame ? decodeRequest(frame->pdu) : std::nullopt;
    if (!request)
        return;
    const auto *read = std::get_if<Read>(&*request);
    std::deque<Asked> &open = m_records[frame->unit].open;
    open.push_back({*frame, read ? std::optional(*read) : std::nullopt, m_lastRequest});
    if (open.size() > mostOpenRequests)
        open.pop_front();
}

void Units::noteResponse(const QByteArray &bytes)
{
    const bool isBooked =
        std::ranges::any_of(m_records, [&](const auto &known) { return book(known.first, bytes); });
    // A libmodbus server that has stopped waiting for a response takes it for the start of a
    // request, and needs the same silence to get over that.
    if (isBooked && m_provenFraming == Framing::Rtu && m_records.size() > 1
        && m_clock.now() - m_lastRequest > briefTimeout * 9 / 10)
        m_link.keepQuiet(briefTimeout);
}

bool Units::book(Unit unit, const QByteArray &response)
{
    Record &record = m_records.at(unit);
    const auto fits = [&response](const Asked &asked) {
        return responseTo(asked.frame, response).has_value();
    };
    const auto oldest = std::ranges::find_if(record.open, fits);
    if (oldest == record.open.end())
        return false;
    m_provenFraming = oldest->frame.framing;
    ++record.responseCount;
    const Asked &latest = record.open.back();
    record.wasInDoubt =
        oldest->frame.pdu != latest.frame.pdu
        || (latest.frame.framing == Framing::Rtu && latest.read && isInDoubt(unit, *latest.read));

    // Measured from the newest request that fits, or a lost frame would pass for a slow unit. The
    // estimate rises at once and falls slowly: too short a timeout costs more than too long a one.
    const Instant sent = std::find_if(record.open.rbegin(), record.open.rend(), fits)->sent;
    record.latency = std::max(std::min(m_clock.now() - sent, longestLatency),
                              record.latency.value_or(0ms) * 7 / 8);
    record.open.erase(record.open.begin(), std::next(oldest));
    return true;
}

} // namespace relaydeck::modbus
