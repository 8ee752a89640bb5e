#include "app/boards/modbus/finding.h"

#include "app/boards/modbus/client.h"
#include "app/boards/modbus/options.h"
#include "app/device/boardconfig.h"

namespace relaydeck::modbus {
namespace {

/// Enough for a frame each way at 9600 baud through a USB adapter. Later answers count too.
constexpr Millis scanTimeout = 50ms;
constexpr Millis stragglerTimeout = 300ms;
constexpr Read eightCoils{Table::Coils, 0, 8};
/// The highest unit that an Eletechsup board can be set to. Such a board ignores a read of coils.
constexpr Unit lastSwitchUnit = 63;

Task<std::optional<QByteArray>> contentsOf(Client *client, Table table, quint16 start,
                                           quint16 count)
{
    const Read span{table, start, count};
    const Result<QByteArray> bytes = co_await client->read(span, 1);
    co_return bytes ? std::optional(*bytes) : std::nullopt;
}

struct Guess {
    Family family = Family::Generic;
    bool hasInputs = false;
    /// Whether the unit has answered any read with data.
    bool isReadable = true;
};

Task<Guess> guessWaveshare(Client *client)
{
    const std::optional<QByteArray> coils = co_await contentsOf(client, Table::Coils, 0, 8);
    if (coils) {
        const std::optional<QByteArray> inputs = co_await contentsOf(client, Table::Inputs, 0, 8);
        co_return Guess{Family::Waveshare, inputs.has_value()};
    }
    const std::optional<QByteArray> levels =
        co_await contentsOf(client, Table::InputRegisters, 0, analogChannels);
    co_return Guess{levels ? Family::WaveshareAnalogIn : Family::WaveshareAnalogOut};
}

Task<Guess> guessDialect(Client *client)
{
    constexpr Table holding = Table::HoldingRegisters;
    std::optional<QByteArray> bytes =
        co_await contentsOf(client, holding, dialectOf(Family::Waveshare).line->unit, 1);
    if (bytes && wordAt(*bytes, 0) == client->unit()) {
        bytes = co_await contentsOf(client, holding, versionRegister, 1);
        if (bytes)
            co_return co_await guessWaveshare(client);
    }
    const LineRegisters &lc = *dialectOf(Family::Lc).line;
    bytes = co_await contentsOf(client, holding, lc.speedRead, 1);
    if (bytes && lc.speeds.contains(wordAt(*bytes, 0)))
        co_return Guess{Family::Lc};
    bytes = co_await contentsOf(client, Table::Coils, 0, 8);
    if (bytes)
        co_return Guess();
    bytes = co_await contentsOf(client, holding, firstRelayRegister, 8);
    bool areStates = bytes.has_value();
    for (qsizetype at = 0; areStates && at < bytes->size(); at += 2)
        areStates = wordAt(*bytes, at) <= 1;
    co_return areStates ? Guess{Family::Eletechsup} : Guess{.isReadable = false};
}

void tell(const ScanContext &context, const Client &client, const Guess &guess)
{
    // Only the line's settings carry over from the options that the scan was given.
    OptionValues options;
    for (const QLatin1StringView key : {baudKey, parityKey, stopBitsKey})
        options.insert(key, context.options.value(key));
    if (context.link.isRemote() || client.framing() == Framing::Tcp)
        options.insert(framingKey, static_cast<qint64>(client.framing()));
    options.insert(addressKey, client.unit());
    options.insert(modelKey, static_cast<qint64>(guess.family));
    if (guess.hasInputs)
        options.insert(inputsKey, 8);
    const QString model = dialectOf(guess.family).key;
    QString detail = Text::tr("probably model %1").arg(model);
    if (guess.hasInputs)
        detail = Text::tr("probably model %1, with inputs").arg(model);
    else if (guess.family == Family::Eletechsup)
        detail =
            Text::tr(
                "perhaps model %1, though any device with all registers at zero looks the same")
                .arg(model);
    else if (guess.family == Family::Generic)
        detail = guess.isReadable
                     ? Text::tr("has coils: model generic")
                     : Text::tr("has no coils at 0, so perhaps a sensor: model generic");
    context.found(options, detail);
}

/// One pass over all units, in one framing.
struct Sweep {
    const ScanContext *context;
    Client *client;
    double firstShare;
    double share;
};

Task<bool> run(Sweep sweep)
{
    const ScanContext &context = *sweep.context;
    Client &client = *sweep.client;
    QList<Unit> heard;
    const QObject listener;
    QObject::connect(&context.link, &Link::frameReceived, &listener, [&](const QByteArray &bytes) {
        const std::optional<Frame> frame = Frame::from(bytes, client.framing());
        const std::optional<Response> response = frame ? decodeResponse(frame->pdu) : std::nullopt;
        const auto *exception = response ? std::get_if<Exception>(&*response) : nullptr;
        if (response && !(exception && exception->isFromGateway()) && frame->unit != broadcast
            && !heard.contains(frame->unit))
            heard.append(frame->unit);
    });
    qsizetype told = 0;
    // The units that boards ship with come first.
    for (int step = 1; step <= lastUnit; ++step) {
        const auto unit = static_cast<Unit>(step == 1 ? 1 : step == 2 ? lastUnit : step - 1);
        for (int probe = 0; probe < (unit <= lastSwitchUnit ? 2 : 1) && !heard.contains(unit);
             ++probe) {
            Exchange exchange = client.exchangeFor(
                unit, encode(probe == 0 ? eightCoils
                                        : Read{Table::HoldingRegisters, firstRelayRegister, 1}));
            exchange.timeout = step == lastUnit ? stragglerTimeout : scanTimeout;
            exchange.quiet = 0ms;
            // `accepts` makes the link allow for its round trip; `listener` collects the answers.
            exchange.accepts = [unit, framing = client.framing()](const QByteArray &bytes) {
                const std::optional<Frame> frame = Frame::from(bytes, framing);
                return frame && frame->unit == unit;
            };
            const Future<Answer> sent = context.link.submit(exchange, Priority::Poll);
            co_await sent;
        }
        for (; told < heard.size(); ++told) {
            client.setUnit(heard.at(told));
            const Guess guess = co_await guessDialect(&client);
            tell(context, client, guess);
        }
        context.progress(sweep.firstShare + sweep.share * step / lastUnit);
    }
    co_return told > 0;
}

} // namespace

Task<Outcome> scan(ScanContext context)
{
    Client client(context);
    // Modbus TCP goes first, since its frames are harmless on an RTU line and not the reverse.
    QList<Framing> framings{Framing::Tcp, Framing::Rtu};
    Outcome reached = co_await client.establish(eightCoils);
    if (!reached) {
        client.setUnit(lastUnit);
        reached = co_await client.establish(eightCoils, 1);
    }
    if (reached || context.options.known<Framing>(framingKey))
        framings = {client.framing()};
    for (qsizetype round = 0; round < framings.size(); ++round) {
        client.setFraming(framings[round]);
        const Sweep sweep{&context, &client, double(round) / double(framings.size()),
                          1 / double(framings.size())};
        const bool anyFound = co_await run(sweep);
        if (anyFound)
            break;
        context.link.renewConnection();
    }
    co_return Done{Text::tr("No Modbus board tells its model or its number of relays: check them "
                            "against its label. A scan tries one speed and parity.")};
}

} // namespace relaydeck::modbus
