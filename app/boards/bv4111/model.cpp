#include "app/boards/bv4111/model.h"

#include "app/boards/bv4111/settings.h"
#include "app/link/link.h"

namespace relaydeck::bv4111 {
namespace {

constexpr Millis replyTimeout = 200ms;
/// A reply's text can take this long for each number, at the slowest speed.
constexpr Millis timePerNumber = 17ms;
constexpr Millis quietTime = 50ms;
constexpr Millis longestLateness = 2s;
constexpr int mostStrayIds = longestLateness / replyTimeout;
constexpr Millis timerSlack = 500ms;

bool isOurId(const QByteArray &frame, Delimiters marks)
{
    return frame == encode(Response{true, QByteArray::number(deviceId)}, marks);
}

/// Whether the response can answer the order: a query needs its values, a command a bare ACK.
bool fits(const Order &order, const Response &response)
{
    if (!response.acknowledged)
        return true;
    const qsizetype count = response.numbers().size();
    return std::visit(
        Overloaded{
            [&](const auto &) { return response.text.isEmpty(); },
            [&](ReadTimer) { return count == 1 && response.numbers().first() <= 0xFFFF; },
            [&](ReadRelays) { return count == 1 && response.numbers().first() <= 0xFF; },
            [&](ReadId) { return count == 1; },
            [&](ReadEeprom m) { return count == m.count; },
            [&](ReadVersion) { return response.text.contains('.'); },
        },
        order);
}

} // namespace

Exchange exchangeFor(Address address, const Order &order, Delimiters marks)
{
    const auto *read = std::get_if<ReadEeprom>(&order);
    return {.request = encode(address, order, marks),
            .accepts =
                [order, marks](const QByteArray &frame) {
                    const std::optional<Response> response = decodeResponse(frame, marks);
                    return response && fits(order, *response);
                },
            .timeout = replyTimeout + timePerNumber * (read ? read->count : 0),
            .quiet = quietTime};
}

Model::Model(const ModelContext &context) : BoardModel(context)
{
    state().declareChannels(ChannelKind::Relay, relayCount, tr("Relay %1"));
    for (const SettingSection &section : settingSections())
        state().declareSettings(section);
}

Delimiters Model::marks() const
{
    return marksOf(state().options().numbers);
}

Future<Answer> Model::send(Exchange request)
{
    request.baud = m_speed;
    return exchange(std::move(request));
}

Task<Answer> Model::identify(bool anyDevice)
{
    Exchange question = exchangeFor(address(), ReadId(), marks());
    question.accepts = [accepts = question.accepts, marks = marks(),
                        anyDevice](const QByteArray &frame) {
        return anyDevice ? accepts(frame) && decodeResponse(frame, marks)->acknowledged
                         : isOurId(frame, marks);
    };
    const Future<Answer> sent = send(question);
    const Answer answer = co_await sent;
    const bool isAnswered = isOurId(answer.frames.value(0), marks());
    m_strayIds = std::min(strayIds() + (isAnswered ? 0 : 1), mostStrayIds);
    m_strayIdUntil = clock().now() + longestLateness;
    m_idRepliesUntilInSync =
        isAnswered ? std::max(m_idRepliesUntilInSync - 1, 0) : std::max(m_idRepliesUntilInSync, 1);
    co_return answer;
}

int Model::strayIds() const
{
    return clock().now() < m_strayIdUntil ? m_strayIds : 0;
}

Task<Answer> Model::sendInStep(Exchange question)
{
    question.accepts = [fitting = question.accepts, isWary = strayIds() > 0,
                        marks = marks()](const QByteArray &frame) {
        return fitting(frame) && !(isWary && isOurId(frame, marks));
    };
    const Future<Answer> sent = send(question);
    const Answer answer = co_await sent;
    // Replies come in order, so after a timeout only the reply to a later id request proves that
    // this request's reply will not come any more.
    m_strayIds = answer.complete ? 0 : strayIds();
    m_idRepliesUntilInSync = answer.complete ? 0 : m_strayIds + 1;
    co_return answer;
}

Task<Result<Response>> Model::ask(Order order)
{
    const Exchange question = exchangeFor(address(), order, marks());
    QByteArray heard;
    for (int attempt = 0; attempt < attempts; ++attempt) {
        Answer answer{.complete = true};
        while (answer.complete && m_idRepliesUntilInSync > 0)
            answer = co_await identify(false);
        if (answer.complete) {
            Task<Answer> asking =
                std::holds_alternative<ReadId>(order) ? identify(false) : sendInStep(question);
            answer = co_await std::move(asking);
        }
        if (answer.complete)
            co_return *decodeResponse(answer.frames.first(), marks());
        heard = answer.heard;
        // After a power cycle the old firmware ignores commands until it has detected the speed
        // again.
        if (!m_readable)
            state().markOutputsStale();
    }
    // An echo ends as a line does. No reply does.
    if (!heard.isEmpty() && byteAt(heard, heard.size() - 1) != marks().endOfLine
        && !link().isServerText(heard))
        co_return Error::unreachable(
            tr("The BV4111 on %1 sent %2, which does not fit what it was asked: check the line "
               "for noise, and that no two boards share an address.")
                .arg(link().port(), toHex(heard.left(8))));
    co_return link().noAnswer(question.request, {},
                              tr("BV4111 at address %1").arg(QChar(char16_t(address()))));
}

Task<Result<QList<int>>> Model::askNumbers(Order order)
{
    // Noise can garble a command, so a refused one is sent once more.
    Result<Response> response = co_await ask(order);
    if (response && !response->acknowledged)
        response = co_await ask(order);
    if (!response)
        co_return response.error();
    if (!response->acknowledged)
        co_return Error::rejected(
            tr("The board refused \"%1\": %2.")
                .arg(QString::fromLatin1(encode(address(), order).trimmed()), response->reason()));
    co_return response->numbers();
}

Task<Outcome> Model::tell(Order order)
{
    const Result<QList<int>> done = co_await askNumbers(order);
    co_return done ? Outcome(Done()) : done.error();
}

Task<Outcome> Model::readRelays()
{
    if (!m_readable)
        co_return Done();
    // Replies have no checksum, so an unexpected state must be read twice before it is reported.
    RelayMask expected = state().relaysWhere(
        [](const Channel &relay) { return relay.pending.value_or(relay.value) != 0; });
    for (int attempt = 0; attempt <= attempts; ++attempt) {
        const Result<QList<int>> read = co_await askNumbers(ReadRelays());
        if (!read)
            co_return read.error();
        const RelayMask on(static_cast<quint32>(read->first()));
        if (std::exchange(expected, on) != on && on != state().relaysOn())
            continue;
        for (const int index : allRelays.indices()) {
            const std::optional<Countdown> timer = state().relay(index).boardTimer;
            const bool timed = timer && timer->remaining(clock().now()) <= timerSlack + m_tick;
            state().report(ChannelId::relay(index), on.has(index), Certainty::Confirmed,
                           timed ? Cause::Timer : Cause::Unknown);
        }
        co_return Done();
    }
    co_return Error::unreachable(tr("The replies on %1 contradict each other: check the wiring, "
                                    "and that no two boards share an address.")
                                     .arg(link().port()));
}

Task<Outcome> Model::readTimers(RelayMask relays)
{
    for (const int index : relays.indices()) {
        const Result<QList<int>> ticks = co_await askNumbers(ReadTimer{index});
        if (!ticks)
            co_return ticks.error();
        const Millis left = m_tick * ticks->first();
        const Channel relay = state().relay(index);
        m_idle.set(index, left == 0ms);
        if (left > 0ms) {
            // The board does not say which way it will switch; another program's timer is taken to
            // change something.
            Countdown timer =
                relay.boardTimer.value_or(Countdown{.total = left, .switchesOn = !relay.isOn()});
            timer.end = clock().now() + left;
            setBoardTimer(index, timer);
        } else if (relay.boardTimer) {
            const Outcome read = co_await readRelays();
            if (!read)
                co_return read;
            if (!m_readable && m_ownTimers.has(index))
                state().report(ChannelId::relay(index), relay.boardTimer->switchesOn,
                               Certainty::Assumed, Cause::Timer);
            else if (!m_readable)
                state().markStale(ChannelId::relay(index));
            setBoardTimer(index, std::nullopt);
        }
    }
    co_return Done();
}

Task<Outcome> Model::poll()
{
    Task<Outcome> heartbeat = m_readable ? readRelays() : tell(ReadId());
    const Outcome alive = co_await std::move(heartbeat);
    if (!alive)
        co_return alive;
    const RelayMask timing =
        state().relaysWhere([](const Channel &relay) { return relay.boardTimer.has_value(); });
    co_return co_await readTimers(timing);
}

Task<Outcome> Model::readEverything()
{
    const Result<Response> version = co_await ask(ReadVersion());
    if (!version)
        co_return version.error();
    if (version->acknowledged)
        state().setFirmware(QString::fromLatin1(version->text));
    Outcome outcome = co_await readSettings();
    if (outcome)
        outcome = co_await readRelays();
    if (outcome)
        outcome = co_await readTimers(allRelays);
    co_return outcome;
}

void Model::handleSent(const QByteArray &frame)
{
    if (frame == encode(Broadcast::ResetAll, marks())
        || frame == encode(address(), Reset(), marks()))
        forgetCachedState();
}

void Model::forgetCachedState()
{
    m_idle = m_ownTimers = {};
    state().markOutputsStale();
}

} // namespace relaydeck::bv4111
