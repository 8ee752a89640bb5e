#include "app/boards/loxone/model.h"

#include "app/boards/loxone/settings.h"
#include "app/link/link.h"

namespace relaydeck::loxone {
namespace {

constexpr int attempts = 3;
constexpr Millis answerTimeout = 1s;
constexpr Millis syncInterval = 1min;
/// A frame and its answer take this long on the bus, and Linux queues only ten frames.
constexpr Millis frameSpacing = 3ms;
/// An extension asks whether its master lives at least every 423 s.
constexpr Millis longestSilence = 450s;
constexpr Millis initialListenTime = 1200ms;
constexpr auto identifyAction = "identify"_L1;

template <typename Wanted>
bool is(const Message &message)
{
    return std::holds_alternative<Wanted>(message);
}

template <Presence::Kind kind>
bool isPresence(const Message &message)
{
    return is<Presence>(message) && std::get<Presence>(message).kind == kind;
}

bool isCompleteReceipt(const Message &message)
{
    return is<Receipt>(message) && std::get<Receipt>(message).bits == Receipt::complete;
}

QList<Message> just(const Message &message)
{
    return {message};
}

} // namespace

void Model::tell(const QByteArray &packet)
{
    if (!isListening())
        post({.request = packet, .spacing = frameSpacing});
}

Task<bool> Model::askOnce(QList<Message> messages, Recogniser wanted)
{
    if (isListening())
        co_return false;
    const Exchange last{.request = encodeTo(m_serial, messages.takeLast()),
                        .accepts =
                            [serial = m_serial, wanted](const QByteArray &packet) {
                                const Frame frame = decode(packet);
                                return frame.route == Route::FromExtension && frame.serial == serial
                                       && frame.message && wanted(*frame.message);
                            },
                        .timeout = answerTimeout,
                        .spacing = frameSpacing,
                        .holdsLine = false};
    for (const Message &message : std::as_const(messages))
        tell(encodeTo(m_serial, message));
    const Future<Answer> sent = exchange(last);
    const Answer answer = co_await sent;
    co_return answer.complete;
}

Error Model::unanswered(const Message &message, bool heardSomething) const
{
    if (isListening())
        return Error::unsafe(state().readOnly());
    if (heardSomething) {
        return Error::unreachable(
            tr("Extension %1 is there, but does not acknowledge \"%2\": check the bus for errors.")
                .arg(serialText(m_serial),
                     describe(encodeTo(m_serial, message), {}).fields.at(1).value));
    }
    return Error::unreachable(tr("No answer from extension %1 on %2: check its serial, its 24 V, "
                                 "the two wires, and the 120 Ω at both ends of the bus.")
                                  .arg(serialText(m_serial), link().port()));
}

Task<Outcome> Model::ask(QList<Message> messages, Recogniser wanted)
{
    const std::optional<Instant> heardBefore = m_lastHeard;
    for (int attempt = 0; attempt < attempts; ++attempt) {
        const bool answered = co_await askOnce(messages, wanted);
        if (answered)
            co_return Done();
    }
    co_return unanswered(messages.last(), m_lastHeard != heardBefore);
}

Error Model::refusal(const Message &wanted, const Message &echo) const
{
    if (m_shutDown && is<Relays>(wanted))
        return Error::rejected(state().notices().value(u"heat"_s));
    const auto values = [this](const Message &message) {
        const Description description = describe(encodeTo(m_serial, message), {});
        return summarise(description.fields.at(1).value, description.fields.mid(2));
    };
    return Error::rejected(tr("The extension did not take \"%1\": it answers \"%2\".")
                               .arg(values(wanted), values(echo)));
}

Task<Outcome> Model::write(Message message, ChannelKind kind, RelayMask written)
{
    const std::optional<Instant> heardBefore = m_lastHeard;
    std::deque<Instant> &unechoed = m_unechoed[message.index()];
    const auto echo = std::make_shared<std::optional<Message>>();
    const auto isTaken = [message, echo, serial = m_serial] {
        return *echo && encodeTo(serial, **echo) == encodeTo(serial, message);
    };
    // An echo that differs may belong to an earlier write, unless every write has been echoed.
    const Recogniser isAnswer = [&unechoed, echo, isTaken,
                                 type = message.index()](const Message &heard) {
        if (heard.index() != type)
            return false;
        *echo = heard;
        return isTaken() || unechoed.empty();
    };
    for (int attempt = 0; attempt < attempts; ++attempt) {
        if (attempt > 0
            && !written.hasAll(state().channelsWhere(kind, std::not_fn(&Channel::isKnown))))
            co_return Error::unsafe(
                tr("The extension restarted meanwhile, so its outputs are unknown: set them all."));
        std::erase_if(unechoed, [this](Instant sent) { return sent + echoTime < clock().now(); });
        unechoed.push_back(clock().now());
        echo->reset();
        const bool answered = co_await askOnce(just(message), isAnswer);
        if (answered)
            break;
    }
    if (isTaken())
        co_return Done();
    co_return *echo && !isListening() ? refusal(message, **echo)
                                      : unanswered(message, m_lastHeard != heardBefore);
}

Task<Outcome> Model::askAlive()
{
    return ask(just(Presence{Presence::Kind::Alive}), isPresence<Presence::Kind::AliveReply>);
}

Task<Outcome> Model::handshake()
{
    link().dropPosted(this);
    m_outputsSetUp = m_settingUp = false;
    m_lastHeard.reset();
    if (!isListening() && !std::exchange(m_hasListened, true))
        co_await Sleep(clock(), listenFirst);
    const Outcome outcome = co_await setUp();
    co_return isListening() ? Done() : outcome;
}

Task<Outcome> Model::setUp()
{
    m_settingUp = true;
    Outcome outcome = co_await ask(just(Signal::Identify), isPresence<Presence::Kind::Start>);
    if (outcome && typeOf(m_serial) == Type::Extension)
        outcome = co_await setUpInputs(state().settings());
    if (outcome) {
        tell(encodeTo(m_serial, BlinkPosition{m_serial % 100}));
        outcome = co_await askAlive(); // The reply follows all frames that the set-up causes.
    }
    m_settingUp = false;
    m_needsSetUp = !outcome;
    co_return outcome;
}

Task<Outcome> Model::setUpInputs(SettingValues values)
{
    m_inputsAsked = clock().now();
    return ask(inputSetupOf(values), isCompleteReceipt);
}

Task<Outcome> Model::setUpOutputs(SettingValues values)
{
    const Message setup = outputSetupOf(values);
    const Outcome outcome =
        co_await write(setup, ChannelKind::AnalogOutput, RelayMask::first(analogCount));
    m_outputsSetUp = bool(outcome);
    co_return outcome;
}

Task<Outcome> Model::poll()
{
    if (isListening()) {
        if (m_lastHeard && clock().now() - *m_lastHeard > longestSilence)
            co_return Error::unreachable(tr("Extension %1 has not been heard for over 7 minutes: "
                                            "check its power and the bus.")
                                             .arg(serialText(m_serial)));
        co_return Done();
    }
    if (const Millis sinceSync = clock().now() - m_lastSync; sinceSync >= syncInterval) {
        const QDateTime local = clock().wallTime().toLocalTime();
        tell(encodeBroadcast(SyncTicks{sinceSync}));
        tell(encodeBroadcast(DateAndTime{local.date(), local.time()}));
    }
    // An input is reported only when it changes, so one lost frame would leave it wrong for good.
    if (typeOf(m_serial) == Type::Extension && !m_needsSetUp
        && clock().now() - m_inputsAsked >= syncInterval) {
        m_inputsAsked = clock().now();
        tell(encodeTo(m_serial, inputQueryOf(state().settings())));
    }
    Task<Outcome> check = m_needsSetUp ? setUp() : askAlive();
    co_return co_await std::move(check);
}

Task<Outcome> Model::readEverything()
{
    if (!isListening())
        co_return co_await ask(just(Signal::AskDiagnostics), is<Diagnostics>);
    co_await Sleep(clock(), initialListenTime);
    co_return Done();
}

Task<Outcome> Model::writeRelays(RelayMask on, RelayMask off)
{
    return write(Relays{(state().relaysOn() - off) | on}, ChannelKind::Relay, on | off);
}

Task<Outcome> Model::writeAnalog(AnalogValues volts)
{
    Outcome outcome = Done();
    if (!m_outputsSetUp)
        outcome = co_await setUpOutputs(state().settings());
    TenBitValues counts{};
    RelayMask written;
    for (int index = 0; index < analogCount; ++index) {
        written.set(index, volts.contains(index));
        counts.at(index) = static_cast<quint16>(
            qRound(volts.value(index, state().channel({ChannelKind::AnalogOutput, index}).value)
                   * countsPerVolt));
    }
    const Message outputs = AnalogOutputs{counts};
    if (outcome)
        outcome = co_await write(outputs, ChannelKind::AnalogOutput, written);
    co_return outcome;
}

Task<Outcome> Model::switchAllOff()
{
    link().dropPosted(this);
    const Outcome relays = co_await writeRelays(RelayMask(), state().allRelays());
    const bool hasAnswered = relays || relays.error().kind == Error::Kind::Rejected;
    if (!hasAnswered || state().count(ChannelKind::AnalogOutput) == 0)
        co_return relays;
    const Message zero = AnalogOutputs{};
    const Outcome analog =
        co_await write(zero, ChannelKind::AnalogOutput, RelayMask::first(analogCount));
    co_return relays ? analog : relays;
}

Task<Outcome> Model::writeSettings(SettingValues values)
{
    SettingValues wanted = state().settings();
    wanted.insert(values);
    const QStringList keys = values.keys();
    for (const bool outputs : {false, true}) {
        if (std::none_of(keys.begin(), keys.end(),
                         [outputs](const QString &key) { return isOutputSetting(key) == outputs; }))
            continue;
        Task<Outcome> sending = outputs ? setUpOutputs(wanted) : setUpInputs(wanted);
        const Outcome outcome = co_await std::move(sending);
        if (!outcome)
            co_return outcome;
        for (const QString &key : keys) {
            if (isOutputSetting(key) == outputs)
                state().reportSetting(key, values.value(key));
        }
    }
    co_return Done();
}

QList<Action> Model::actions() const
{
    return {{.key = identifyAction,
             .label = tr("Identify"),
             .help = tr("Makes its status LED blink fast, until you stop that.")},
            {.key = u"identify-off"_s,
             .label = tr("Stop identifying"),
             .help = tr("Ends the fast blinking, on every extension of the bus.")}};
}

Task<Outcome> Model::perform(QString action, QList<qint64> /*arguments*/)
{
    tell(action == identifyAction ? encodeTo(m_serial, Signal::IdentifyLed)
                                  : encodeBroadcast(Signal::IdentifyLed));
    return askAlive(); // The LED command gets no reply of its own.
}

} // namespace relaydeck::loxone
