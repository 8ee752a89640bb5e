#include "app/boards/modbus/client.h"

#include "app/boards/modbus/options.h"
#include "app/device/boardconfig.h"

#include <QScopeGuard>

namespace relaydeck::modbus {
namespace {

constexpr Millis responseTimeout = 280ms;
constexpr Millis quietAfterTimeout = 20ms;
constexpr Millis busyPause = 100ms;
constexpr auto modbusTcpPort = ":502"_L1;

Millis timeOnWire(qsizetype characters, int baud)
{
    constexpr int bitsPerCharacter = 11;
    return Millis(characters * bitsPerCharacter * 1000 / baud);
}

std::optional<Response> responseIn(const QByteArray &bytes, const Frame &sent,
                                   const Request &request)
{
    const std::optional<Frame> frame = Frame::from(bytes, sent.framing);
    const std::optional<Response> response =
        frame && frame->unit == sent.unit && frame->transaction == sent.transaction
            ? decodeResponse(frame->pdu)
            : std::nullopt;
    return response && answers(*response, request) ? response : std::nullopt;
}

} // namespace

Client::Client(Clock &clock, Link &link, Submit submit, const OptionValues &options)
    : m_clock(clock),
      m_link(link),
      m_submit(std::move(submit)),
      m_unit(static_cast<Unit>(options.value(addressKey))),
      m_baud(static_cast<int>(options.value(baudKey))),
      m_parity(static_cast<Parity>(options.value(parityKey))),
      m_gap(options.value(gapKey,
                          dialectOf(static_cast<Family>(options.value(modelKey))).gap.count())),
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
            .timeout = responseTimeout + timeOnWire(request.size(), m_baud),
            .gap = std::max(isTcp ? 0ms : gap, m_gap),
            .quiet = isTcp ? 0ms : quietAfterTimeout,
            .baud = m_baud,
            .parity = m_parity};
}

Task<Result<Response>> Client::askOnce(Request request, bool isTrial)
{
    Exchange exchange = exchangeFor(m_unit, encode(request));
    const Frame sent = *Frame::from(exchange.request, framing());
    exchange.accepts = [sent, request](const QByteArray &bytes) {
        return responseIn(bytes, sent, request).has_value();
    };
    if (const auto *read = std::get_if<Read>(&request))
        exchange.timeout += timeOnWire(read->size(), m_baud);
    exchange.isTrial = isTrial;
    const Future<Answer> awaited = m_submit(exchange);
    const Answer answer = co_await awaited;
    if (answer.complete)
        co_return *responseIn(answer.frames.first(), sent, request);
    // Valid frames from another unit, or late ones from this unit, do not indicate a wrong device.
    const QList<Chunk> chunks = LineFramer().feed(answer.heard);
    const bool isStrange = !answer.heard.isEmpty() && std::ranges::none_of(chunks, &Chunk::isFrame)
                           && !m_link.isServerText(answer.heard);
    if (isStrange || answer.heard == exchange.request)
        co_return m_link.noAnswer(exchange.request, answer.heard,
                                  tr("Modbus board with unit %1").arg(m_unit));
    co_return Error::unreachable(
        tr("No answer from a Modbus board with unit %1 on %2: check its power, the wires A and B, "
           "and its unit, model, number of relays, speed and parity. A scan finds units.")
            .arg(m_unit)
            .arg(m_link.port()));
}

Task<Result<Response>> Client::ask(Request request, int tries)
{
    const bool isRead = std::holds_alternative<Read>(request);
    if (isRead && m_clock.now() < m_lateAnswersUntil)
        co_await Sleep(m_clock, m_lateAnswersUntil - m_clock.now());
    Millis lateness = 0ms;
    for (int attempt = 1;; ++attempt) {
        const Instant start = m_clock.now();
        const Result<Response> response = co_await askOnce(request);
        if (!response)
            lateness = std::min(2 * (m_clock.now() - start), RoundTrip::limit);
        // After a timeout, this response may be the previous attempt's, with another still to come.
        if (isRead && framing() == Framing::Rtu && lateness > 0ms)
            m_lateAnswersUntil = start + lateness * 3 / 2;
        const auto *exception = response ? std::get_if<Exception>(&*response) : nullptr;
        if (response && !(exception && exception->isFromGateway()))
            ++m_answerCount;
        const bool isBusy = exception
                            && (exception->code == Exception::Busy
                                || (isRead && exception->code == Exception::Accepted));
        if (isBusy && attempt < attempts)
            co_await Sleep(m_clock, busyPause);
        else if (exception && (isRead || exception->code != Exception::Accepted))
            co_return refusal(*exception);
        else if (response || attempt >= tries)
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
Task<Outcome> Client::establish(Read probe)
{
    if (!m_link.isRemote())
        co_return Done();
    const std::optional<Framing> given = m_framing;
    const Framing likelier = m_link.port().endsWith(modbusTcpPort) ? Framing::Tcp : Framing::Rtu;
    const Framing other = likelier == Framing::Tcp ? Framing::Rtu : Framing::Tcp;
    Outcome outcome = Done();
    for (int attempt = 0; attempt < attempts && !framer().provenFraming(); ++attempt) {
        m_framing = given.value_or(attempt == 1 ? other : likelier);
        const auto restoring = qScopeGuard([this, given] { m_framing = given; });
        const Result<Response> response = co_await askOnce(probe, true);
        if (!response)
            outcome = response.error();
    }
    const std::optional<Framing> proven = framer().provenFraming();
    if (proven && given && given != proven)
        co_return Error::unreachable(
            tr("Another board on %1 has the other framing: set the same framing for all.")
                .arg(m_link.port()));
    if (!proven)
        co_return outcome;
    m_framing = proven;
    co_return Done();
}

} // namespace relaydeck::modbus
