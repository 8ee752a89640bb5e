#include "protocols/serial/firmware.h"

namespace relaydeck::serial {
namespace {

/// After this, a request that is not whole is forgotten.
constexpr Millis requestPatience = 55ms;

} // namespace

SimulatedBoard::SimulatedBoard(Dialect dialect, const Values &values)
    : m_dialect(std::move(dialect)), m_values(values)
{
    const auto add = [this](const Message &message, int index, RelayMask on = {},
                            RelayMask off = {}) {
        if (message)
            m_known.append({expand(message.request, {m_values.relays, index, m_values.address}),
                            message.reply, index, on, off});
    };
    add(m_dialect.hello, 0);
    add(m_dialect.allOff, 0, {}, RelayMask::first(values.relays));
    for (int index = 0; index < values.relays; ++index) {
        add(m_dialect.on, index, RelayMask::only(index));
        add(m_dialect.off, index, {}, RelayMask::only(index));
        add(m_dialect.read, index);
    }
}

// A request that is also the start of another is known only by the silence after it.
std::optional<Instant> SimulatedBoard::nextDeadline() const
{
    return m_heard.isEmpty() ? std::nullopt : std::optional(m_lastHeard + requestPatience);
}

void SimulatedBoard::handleDeadline()
{
    serve(std::exchange(m_heard, {}));
}

void SimulatedBoard::powerCycle()
{
    m_heard.clear();
    setRelays({});
}

bool SimulatedBoard::serve(const QByteArray &request)
{
    const auto known = std::ranges::find(m_known, request, &Known::bytes);
    const bool isKnown = known != m_known.end();
    const std::optional<RelayMask> set =
        m_dialect.set ? match(m_dialect.set.request, request, m_values) : std::nullopt;
    if (!isKnown && !set)
        return false;
    setRelays(isKnown ? (relays() | known->on) - known->off : *set);
    const QByteArray reply =
        expand(isKnown ? known->reply : m_dialect.set.reply,
               {m_values.relays, isKnown ? known->index : 0, m_values.address, relays(), request});
    if (!reply.isEmpty())
        send(reply);
    return true;
}

// A request ends with its last byte, whatever noise has come before it.
void SimulatedBoard::receive(QByteArrayView bytes)
{
    constexpr qsizetype longestRequest = 128;
    m_lastHeard = now();
    for (const char byte : bytes) {
        m_heard = (m_heard + byte).right(longestRequest);
        const bool mayGoOn = std::ranges::any_of(m_known, [this](const Known &known) {
            return known.bytes.size() > m_heard.size() && known.bytes.startsWith(m_heard);
        });
        for (qsizetype start = 0; !mayGoOn && start < m_heard.size(); ++start) {
            if (serve(m_heard.mid(start)))
                m_heard.clear();
        }
    }
}

} // namespace relaydeck::serial
