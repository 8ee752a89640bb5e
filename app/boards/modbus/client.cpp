#include "app/boards/modbus/client.h"

#include "app/boards/modbus/options.h"
#include "app/device/boardconfig.h"

#include <QScopeGuard>

namespace relaydeck::modbus {
namespace {

constexpr Millis quietAfterTimeout = 20ms;
/// For a gateway's second trial: how long it may be deaf after connecting, and take to answer.
constexpr Millis gatewayWarmUp = 2s;
constexpr Millis gatewayTimeout = 3200ms;
/// A unit that answers no marker has caught up once it has been silent for this long.
constexpr Millis silenceThatEndsDoubt = 5s;
/// Bounds a read of a unit that is heard all the time, and never in step.
constexpr int mostExchanges = 10;
constexpr Millis busyPause = 100ms;
constexpr auto modbusTcpPort = ":502"_L1;

Millis timeOnWire(qsizetype characters, int baud)
{
    constexpr int bitsPerCharacter = 11;
    return Millis(characters * bitsPerCharacter * 1000 / baud);
}

} // namespace

Client::Client(const ScanContext &scan)
    : Client(
          scan.clock, scan.link,
          [&link = scan.link](const Exchange &asked) { return link.submit(asked, Priority::Poll); },
          scan.options)
{
}

Client::Client(Clock &clock, Link &link, Submit submit, const OptionValues &options)
    : m_clock(clock),
      m_link(link),
      m_units(Units::of(link, clock)),
      m_submit(std::move(submit)),
      m_unit(static_cast<Unit>(options.value(addressKey))),
      m_baud(static_cast<int>(options.value(baudKey))),
      m_parity(static_cast<Parity>(options.value(parityKey))),
      m_stopBits(static_cast<int>(options.value(stopBitsKey, 1))),
      m_gap(options.value(gapKey,
                          dialectOf(static_cast<Family>(options.value(modelKey))).gap.count())),
      m_givenTimeout(options.known<Millis>(timeoutKey)),
      m_framing(options.known<Framing>(framingKey))
{
}

Exchange Client::exchangeFor(Unit unit, const QByteArray &pdu)
{
    if (framer().isOutOfStep())
        m_link.renewConnection();
    const bool isTcp = framing() == Framing::Tcp;
    const QByteArray request =
        Frame{framing(), unit, pdu, isTcp ? framer().takeTransaction() : quint16()}.toBytes();
    // 3.5 characters, 1.75 ms at the least, and one more for a clock that counts milliseconds.
    const Millis gap = std::max(timeOnWire(35, m_baud) / 10 + 1ms, 3ms);
    return {.request = request,
            .timeout = timeoutOf(Try::First) + timeOnWire(request.size(), m_baud),
            .gap = std::max(isTcp ? 0ms : gap, m_gap),
            .quiet = isTcp ? 0ms : quietAfterTimeout,
            .baud = m_baud,
            .parity = m_parity,
            .stopBits = m_stopBits,
            .survivesHangUp = true};
}

// Three tries add up to over 3 s, which is how long pymodbus waits.
Millis Client::timeoutOf(Try kind) const
{
    if (m_givenTimeout)
        return *m_givenTimeout;
    const std::optional<Millis> learned = m_units.timeoutFor(m_unit);
    // A brief try is enough to find a board that is back, since a late response is noticed too.
    if (kind == Try::First)
        return learned.value_or(m_effort() == Effort::Little ? Units::briefTimeout
                                                             : Units::patientTimeout);
    return std::max(learned.value_or(0ms),
                    kind == Try::PatientTrial ? gatewayTimeout : Units::patientTimeout);
}

Task<std::optional<Response>> Client::askOnce(Request request, Try kind)
{
    Exchange exchange = exchangeFor(m_unit, encode(request));
    const Frame sent = *Frame::from(exchange.request, framing());
    exchange.accepts = [sent, units = &m_units](const QByteArray &bytes) {
        return responseTo(sent, bytes) && !units->wasLastResponseInDoubt(sent.unit);
    };
    const auto *read = std::get_if<Read>(&request);
    exchange.timeout =
        timeoutOf(kind) + timeOnWire(exchange.request.size() + (read ? read->size() : 0), m_baud);
    exchange.isTimedBySender = true;
    exchange.isTrial = kind == Try::Trial || kind == Try::PatientTrial;
    exchange.warmUp = kind == Try::PatientTrial ? gatewayWarmUp : 0ms;

    const qint64 responses = m_units.responseCount(m_unit);
    const Future<Answer> awaited = m_submit(exchange);
    const Answer answer = co_await awaited;
    if (answer.complete)
        co_return responseTo(sent, answer.frames.first());
    m_hasMissed = true;
    const Miss miss =
        Miss::of(sent, answer, m_units.responseCount(m_unit) != responses, m_link, m_units);
    if (miss.kind >= m_miss.kind)
        m_miss = miss;
    co_return std::nullopt;
}

/// Returns whether the unit was heard. Any response will do, an exception too.
Task<bool> Client::askMarker(Read wanted, Try kind)
{
    Read marker{m_units.mostTellingTable(m_unit), 0, 1};
    if (m_marker == Marker::OtherSize) {
        const quint16 fewest = holdsBits(wanted.table) ? 8 : 1;
        marker = wanted;
        marker.count = wanted.count > fewest ? fewest : static_cast<quint16>(2 * fewest);
    }
    const qint64 responses = m_units.responseCount(m_unit);
    co_await askOnce(marker, kind);
    const bool wasHeard = m_units.responseCount(m_unit) != responses;
    if (!wasHeard)
        m_marker = m_marker == Marker::OtherTable ? Marker::OtherSize : Marker::None;
    co_return wasHeard;
}

Task<Done> Client::waitOutDoubt()
{
    const qint64 responses = m_units.responseCount(m_unit);
    const Instant end = m_clock.now() + std::max(silenceThatEndsDoubt, timeoutOf(Try::First));
    while (m_clock.now() < end && m_effort() != Effort::GiveWay)
        co_await Sleep(m_clock, 50ms);
    if (m_clock.now() >= end && m_units.responseCount(m_unit) == responses)
        m_units.writeOff(m_unit);
    co_return Done();
}

Task<Result<Response>> Client::askUntilSure(Read read, int tries)
{
    if (m_hasMissed && m_effort() == Effort::Little)
        tries = 1;
    for (int count = 0, silences = 0; count < mostExchanges && silences < tries; ++count) {
        if (count > 0 && m_effort() == Effort::GiveWay)
            co_return Error::cancelled({});
        const Try kind = silences == 0 ? Try::First : Try::Repeat;
        const bool isInDoubt = framing() == Framing::Rtu && m_units.isInDoubt(m_unit, read);
        if (isInDoubt && m_marker != Marker::None) {
            const bool wasHeard = co_await askMarker(read, kind);
            silences = wasHeard ? 0 : silences + 1;
            continue;
        }
        if (isInDoubt)
            m_marker = Marker::OtherTable;

        const qint64 responses = m_units.responseCount(m_unit);
        const std::optional<Response> response = co_await askOnce(read, kind);
        if (response)
            co_return *response;
        const bool wasHeard = m_units.responseCount(m_unit) != responses;
        silences = wasHeard ? 0 : silences + 1;
        if (isInDoubt && wasHeard)
            co_await waitOutDoubt();
    }
    co_return Error::unreachable(m_miss.message);
}

Task<Result<Response>> Client::ask(Request request, int tries)
{
    const auto *read = std::get_if<Read>(&request);
    m_miss = {};
    for (int attempt = 1;; ++attempt) {
        Result<Response> response = Error::unreachable({});
        if (read) {
            response = co_await askUntilSure(*read, tries);
        } else {
            const std::optional<Response> once = co_await askOnce(request, Try::First);
            response = once ? Result(*once) : Error::unreachable(m_miss.message);
        }
        if (!response)
            co_return response;

        const auto *exception = std::get_if<Exception>(&*response);
        if (!exception || !exception->isFromGateway())
            ++m_answerCount;
        const bool isAccepted = exception && exception->code == Exception::Accepted;
        const bool isBusy =
            exception && (exception->code == Exception::Busy || (read && isAccepted));
        if (isBusy && attempt < attempts)
            co_await Sleep(m_clock, busyPause);
        else if (exception && (read || !isAccepted))
            co_return refusal(*exception);
        else
            co_return response;
    }
}

Error Client::refusal(const Exception &exception) const
{
    if (exception.isFromGateway())
        return Error::unreachable(
            tr("No answer from unit %1 behind %2: %3. Check the board's power, its unit and the "
               "gateway's speed.")
                .arg(QString::number(m_unit), m_link.port(), exception.inWords()));
    const bool isOfMap = exception.code == Exception::NoSuchFunction
                         || exception.code == Exception::NoSuchAddress
                         || exception.code == Exception::BadValue;
    return Error::rejected(
        tr("Unit %1 answers: %2.").arg(m_unit).arg(exception.inWords())
        + (isOfMap ? u' ' + tr("Check the board's model, counts and addresses.") : QString()));
}

Task<Result<QByteArray>> Client::read(Read read, int tries)
{
    const Result<Response> response = co_await ask(read, tries);
    if (!response)
        co_return response.error();
    // This may have been the response to an earlier try. If so, the last try's is still to come:
    // it tells how slow the unit is, and must not be left for the next program on this port.
    if (m_hasMissed && framing() == Framing::Rtu && m_units.isBehind(m_unit)
        && m_marker != Marker::None && m_effort() != Effort::GiveWay)
        co_await askMarker(read, Try::Repeat);
    m_hasMissed = false;
    co_return std::get<Contents>(*response).bytes;
}

Task<Outcome> Client::write(Request request)
{
    const Result<Response> response = co_await ask(request, 1);
    if (!response)
        co_return response.error();
    co_return Done();
}

// To a Modbus TCP server, RTU frames in a row can add up to a write. So until the far end has
// answered, each read has a connection of its own.
Task<Outcome> Client::establish(Read probe, int rounds)
{
    if (!m_link.isRemote())
        co_return Done();
    const std::optional<Framing> given = m_framing;
    QList<Framing> framings{Framing::Rtu, Framing::Tcp};
    if (given)
        framings = {*given};
    else if (m_link.port().endsWith(modbusTcpPort))
        std::ranges::reverse(framings);

    m_miss = {};
    for (qsizetype trial = 0; trial < rounds * framings.size() && !m_units.provenFraming();
         ++trial) {
        m_framing = framings.at(trial % framings.size());
        const auto restoring = qScopeGuard([this, given] { m_framing = given; });
        co_await askOnce(probe, trial < framings.size() ? Try::Trial : Try::PatientTrial);
    }
    const std::optional<Framing> proven = m_units.provenFraming();
    if (proven && given && given != proven)
        co_return Error::unreachable(
            tr("Another board on %1 has the other framing: set the same framing for all.")
                .arg(m_link.port()));
    if (!proven)
        co_return Error::unreachable(m_miss.message);
    m_framing = proven;
    co_return Done();
}

} // namespace relaydeck::modbus
