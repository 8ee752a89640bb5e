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
constexpr Millis timerSlack = 500ms;

bool isOurId(const QByteArray &frame, Marks marks)
{
    return frame == encode(Response{true, QByteArray::number(deviceId)}, marks);
}

bool isGibberish(const QByteArray &heard)
{
    return std::ranges::count_if(heard, [](char byte) { return static_cast<quint8>(byte) > 0x7F; })
           > 1;
}

/// An empty reply to a query is no zero, and a number is no answer to a command.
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

Exchange exchangeFor(Address address, const Order &order, Marks marks)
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

QList<Exchange> wakeUpCalls(Marks marks)
{
    // The star is never waited for: a newer board, or one set to Multi, does not send it.
    QList<Exchange> calls(3, {.request = {1, carriageReturn}, .timeout = 50ms});
    calls.last().timeout = 20ms;
    if (marks.endOfLine != carriageReturn)
        calls.append({.request = bytesOf({marks.endOfLine}), .timeout = 20ms});
    return calls;
}

QList<int> speedsToTry(const SettingValues &options, int neighboursBaud)
{
    if (options.contains(baudKey))
        return {static_cast<int>(options.value(baudKey))};
    // At a wrong speed a neighbour could take our bytes for "reset all".
    if (neighboursBaud != 0)
        return {neighboursBaud};
    return {115200, 9600, 38400, 19200, 57600, 14400, 4800, 2400};
}

Model::Model(const ModelContext &context) : BoardModel(context)
{
    state().declareChannels(ChannelKind::Relay, relayCount, tr("Relay %1"));
    for (const SettingSection &section : settingSections())
        state().declareSettings(section);
}

Marks Model::marks() const
{
    return marksOf(state().options());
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
    m_inStep = isOurId(answer.frames.value(0), marks());
    if (!m_inStep)
        m_strayIdUntil = clock().now() + longestLateness;
    co_return answer;
}

Task<Outcome> Model::find()
{
    QList<int> speeds = speedsToTry(state().options(), link().provenBaud(&state()));
    if (speeds.removeOne(m_speed))
        speeds.prepend(m_speed);
    const bool inverted = state().options().value(invertedKey) != 0;
    const QByteArray question = encode(address(), ReadId(), marks());
    QByteArray heard;
    for (const int speed : std::as_const(speeds)) {
        // A neighbour may have come online meanwhile.
        if (!speedsToTry(state().options(), link().provenBaud(&state())).contains(speed))
            continue;
        m_speed = speed;
        for (const Exchange &call : wakeUpCalls(marks())) {
            const Future<Answer> sent = send(call);
            co_await sent;
        }
        // Inverting toggles, so it is tried only when nothing readable has come back, twice. One
        // wrong bit makes "di" into "dI", so a board that has turned to gibberish gets it too.
        const auto mayBeInverted = [&] {
            return inverted || (speed == m_provenSpeed && isGibberish(heard));
        };
        for (int attempt = 0; attempt < (mayBeInverted() ? 4 : 2); ++attempt) {
            if (attempt == 2) {
                const Future<Answer> sent = send(exchangeFor(address(), InvertOutput(), marks()));
                co_await sent;
            }
            const Answer answer = co_await identify(true);
            if (answer.heard.size() > heard.size())
                heard = answer.heard;
            if (!answer.complete)
                continue;
            const int id = decodeResponse(answer.frames.first(), marks())->numbers().first();
            if (id == deviceId) {
                m_provenSpeed = speed;
                co_return Done();
            }
            if (attempt > 0)
                co_return Error::unreachable(
                    tr("The device at address %1 is a BV%2, not a BV4111: choose another address.")
                        .arg(QChar(char16_t(address())))
                        .arg(id));
        }
    }
    m_speed = speeds.first();
    const QByteArray id = QByteArray::number(deviceId);
    if (const qsizetype end = heard.indexOf(id) + id.size();
        heard.contains(id) && end < heard.size())
        co_return Error::unreachable(
            tr("The board ends its replies with byte %1: set the option ack=%1.")
                .arg(byteAt(heard, end)));
    co_return noAnswer(question, heard, tr("BV4111 at address %1").arg(QChar(char16_t(address()))));
}

Task<Outcome> Model::handshake()
{
    m_idle = m_ownTimers = {};
    const Outcome found = co_await find();
    if (!found)
        co_return found;
    const Result<Response> relays = co_await ask(ReadRelays());
    if (!relays)
        co_return relays.error();
    m_readable = m_readable || relays->acknowledged;
    const Result<QList<int>> scale = co_await readEeprom(eeprom::ScaleLow, 2);
    if (!scale)
        co_return scale.error();
    m_tick = Millis(std::max(1, scale->at(1) * 0x100 + scale->at(0)));
    co_return co_await readRelays();
}

Task<Result<Response>> Model::ask(Order order)
{
    Exchange question = exchangeFor(address(), order, marks());
    const auto fitting = question.accepts;
    Answer answer;
    for (int attempt = 0; attempt < attempts; ++attempt) {
        if (!m_inStep)
            answer = co_await identify(false);
        if (m_inStep) {
            const bool wary =
                clock().now() < m_strayIdUntil && !std::holds_alternative<ReadId>(order);
            question.accepts = [fitting, wary, marks = marks()](const QByteArray &frame) {
                return fitting(frame) && !(wary && isOurId(frame, marks));
            };
            const Future<Answer> sent = send(question);
            answer = co_await sent;
            m_inStep = answer.complete;
        }
        if (m_inStep)
            co_return *decodeResponse(answer.frames.first(), marks());
        // After a power cycle the old firmware is deaf until it has found the speed again.
        if (!m_readable)
            state().doubtOutputs();
    }
    co_return noAnswer(question.request, {},
                       tr("BV4111 at address %1").arg(QChar(char16_t(address()))));
}

Task<Result<QList<int>>> Model::askNumbers(Order order)
{
    // Noise can garble a command, so one refusal is not the last word.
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
    // With no checksum, a state that is news must be read twice before it is believed.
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
                state().doubt(ChannelId::relay(index));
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
        distrust();
}

void Model::distrust()
{
    m_idle = m_ownTimers = {};
    state().doubtOutputs();
}

} // namespace relaydeck::bv4111
