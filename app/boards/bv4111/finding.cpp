#include "app/boards/bv4111/model.h"
#include "app/boards/bv4111/settings.h"
#include "app/link/link.h"

namespace relaydeck::bv4111 {
namespace {

bool isGibberish(const QByteArray &heard)
{
    return std::ranges::count_if(heard, [](char byte) { return static_cast<quint8>(byte) > 0x7F; })
           > 1;
}

} // namespace

QList<Exchange> wakeUpCalls(Delimiters marks)
{
    // The `*` prompt is not awaited: a newer board, or one set to Multi, does not send it.
    QList<Exchange> calls(3, {.request = {1, carriageReturn}, .timeout = 50ms});
    // An unplug can leave a command in the board that lacks only its end. These digits put its last
    // number out of range, even for firmware that keeps only the low 16 bits.
    calls.first().request.prepend("9999999999965535");
    calls.last().timeout = 20ms;
    if (marks.endOfLine != carriageReturn)
        calls.append({.request = bytesOf({marks.endOfLine}), .timeout = 20ms});
    return calls;
}

QList<int> speedsToTry(const OptionValues &options, int neighboursBaud)
{
    if (options.contains(baudKey))
        return {static_cast<int>(options.value(baudKey))};
    // At a wrong speed, another board on the line could take our bytes for "reset all".
    if (neighboursBaud != 0)
        return {neighboursBaud};
    return {115200, 9600, 38400, 19200, 57600, 14400, 4800, 2400};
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
        // Another board on the line may have come online meanwhile, which fixes the speed.
        if (!speedsToTry(state().options(), link().provenBaud(&state())).contains(speed))
            continue;
        m_speed = speed;
        for (const Exchange &call : wakeUpCalls(marks())) {
            const Future<Answer> sent = send(call);
            co_await sent;
        }
        // The invert command toggles, so it is sent only after two tries without a readable reply.
        // One wrong bit turns "di" (read relays) into "dI" (invert), so it is also sent to a board
        // whose replies have become garbled at its known speed.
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
    co_return link().noAnswer(question, heard,
                              tr("BV4111 at address %1").arg(QChar(char16_t(address()))));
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

} // namespace relaydeck::bv4111
