#include "protocols/lcus/firmware.h"

namespace relaydeck::lcus {
namespace {

constexpr auto mute = "mute"_L1;
constexpr auto noSpaces = "no-spaces"_L1;
constexpr auto sloppy = "sloppy"_L1;
constexpr auto needsPauses = "needs-pauses"_L1;

constexpr Millis reportLag = 40ms;
constexpr Millis shortestPause = 10ms;
constexpr quint8 onAndTell = 3;
constexpr quint8 toggleAndTell = 4;

} // namespace

QList<Fault> SimulatedBoard::faults() const
{
    return {
        {mute, Text::tr("is the kind of board that never answers")},
        {noSpaces, Text::tr("writes its lines of text without spaces")},
        {sloppy, Text::tr("takes every operation but \"off\" for \"on\"")},
        {needsPauses, Text::tr("swallows a request that comes within 10 ms of a write")},
    };
}

void SimulatedBoard::receive(QByteArrayView bytes)
{
    for (const Chunk &chunk : m_framer->feed(bytes)) {
        const std::optional<Request> request = decodeRequest(chunk.bytes);
        if (request
            && !(hasFault(needsPauses) && m_lastWrite && now() < *m_lastWrite + shortestPause))
            handle(*request);
    }
}

void SimulatedBoard::handle(const Request &request)
{
    const Kind kind = hasFault(mute) ? Kind::Mute : m_kind;
    const auto tell = [this](int index, RelayMask state) {
        if (index < m_count)
            send(encode(Switch{index, state.has(index)}));
    };
    std::visit(Overloaded{
                   [&](Switch m) { switchRelay(m.index, m.on); },
                   [&](AskAll) {
                       if (kind != Kind::Text && kind != Kind::Binary)
                           return;
                       QByteArray bytes = encodeReport({kind, m_count, reported()});
                       send(hasFault(noSpaces) ? bytes.replace(" ", "") : bytes);
                   },
                   [&](AskOne m) {
                       if (kind == Kind::Feedback)
                           tell(m.index, reported());
                       else if (hasFault(sloppy))
                           switchRelay(m.index, true);
                   },
                   [&](OtherOperation m) {
                       if (kind == Kind::Feedback && m.code <= toggleAndTell) {
                           switchRelay(m.index, m.code == toggleAndTell ? !relays().has(m.index)
                                                                        : m.code == onAndTell);
                           tell(m.index, relays());
                       } else if (hasFault(sloppy)) {
                           switchRelay(m.index, true);
                       }
                   },
               },
               request);
}

void SimulatedBoard::switchRelay(int index, bool on)
{
    m_before = relays();
    m_lastWrite = now();
    RelayMask next = relays();
    next.set(index, on && index < m_count);
    setRelays(next);
}

RelayMask SimulatedBoard::reported() const
{
    return m_lastWrite && now() < *m_lastWrite + reportLag ? m_before : relays();
}

void SimulatedBoard::powerCycle()
{
    m_framer->reset();
    m_lastWrite.reset();
    setRelays({});
}

} // namespace relaydeck::lcus
