#include "app/boards/relay55/model.h"

#include "app/link/link.h"

namespace relaydeck::relay55 {
namespace {

constexpr Millis answerTimeout = 200ms;

/// Whether the bytes come from another type of device: no 55h frame, and no serial server's text.
bool isForeign(const QByteArray &heard, const Link &link)
{
    const QList<Chunk> chunks = makeFramer()->feed(heard);
    return !chunks.isEmpty() && !link.isServerText(heard)
           && std::none_of(chunks.begin(), chunks.end(), std::mem_fn(&Chunk::isFrame));
}

} // namespace

Exchange exchangeFor(const Request &request, Millis timeout, RelayMask relays)
{
    return {.request = encode(request),
            .accepts =
                [request, relays](const QByteArray &frame) {
                    const std::optional<Report> report = decodeReport(frame);
                    return report && report->answers(request) && report->follows(request, relays);
                },
            .timeout = timeout};
}

Model::Model(const ModelContext &context)
    : BoardModel(context), m_kind(static_cast<Kind>(state().options().value(kindKey)))
{
    state().declareChannels(ChannelKind::Relay,
                            static_cast<int>(state().options().value(relaysKey)), tr("Relay %1"));
    state().declareChannels(ChannelKind::Input,
                            static_cast<int>(state().options().value(inputsKey)), tr("Input %1"));
    Setting setting = addressOption();
    setting.help = tr("The board takes a new address only within 10 s of being switched on.");
    setting.warning =
        tr("From then on the board answers only at its new address, also for other programs.");
    state().declareSettings({.title = tr("Line"), .settings = {setting}});
}

void Model::handleFrame(const QByteArray &frame)
{
    const std::optional<Report> report = decodeReport(frame);
    if (!report || report->address != address() || !report->holdsState())
        return;
    m_answered = true;
    m_lastHeard = clock().now();
    if (m_kind == Kind::Undecided && report->code == codeOf({address(), ReadState()}))
        m_kind = Kind::Readable;
    const Certainty certainty = readsOutputs() ? Certainty::Confirmed : Certainty::Assumed;
    const RelayMask bits(report->data);
    m_othersOn =
        (state().count(ChannelKind::Input) > 0 ? bits & RelayMask::first(firstInputBit) : bits)
        - state().allRelays();
    for (const int index : state().allRelays().indices())
        m_timers.report(index, bits.has(index), certainty);
    for (int index = 0; index < state().count(ChannelKind::Input); ++index)
        state().report(ChannelId::input(index), bits.has(firstInputBit + index), certainty);
    state().reportSetting(addressKey, address());
}

Task<Answer> Model::ask(Request request, int tries)
{
    for (int attempt = 1;; ++attempt) {
        const Future<Answer> sent =
            exchange(exchangeFor(request, answerTimeout, state().allRelays()));
        const Answer answer = co_await sent;
        if (answer.complete || attempt == tries)
            co_return answer;
    }
}

Task<Outcome> Model::command(Function function)
{
    const Request request{address(), function};
    const Answer answer = co_await ask(request);
    if (answer.complete)
        co_return Done();
    if (clock().now() - m_lastHeard <= answerTimeout
        && !std::holds_alternative<ReadState>(function)) {
        forgetCachedState();
        co_return Error::rejected(
            tr("The board answers, but its relays do not follow: check that it has that many."));
    }
    const bool telling = isForeign(answer.heard, link()) || answer.heard == encode(request);
    co_return link().noAnswer(encode(request), telling ? answer.heard : QByteArray(),
                              tr("55h board at address %1").arg(address()));
}

// An absent board does not answer "read state" either, so a board counts as OnlySetAll only if it
// has answered another request.
Task<Outcome> Model::probe()
{
    const bool wasThere = m_answered;
    const Request request{address(), ReadState()};
    Answer answer = co_await ask(request);
    // A reply whose function code is zero may be a late one to an earlier program's write.
    if (answer.complete && m_kind != Kind::Readable)
        answer = co_await ask(request);
    if (answer.complete) {
        if (std::exchange(m_kind, Kind::Readable) != Kind::Readable)
            handleFrame(answer.frames.first()); // The reply's function code was zero.
    } else if (isForeign(answer.heard, link())) {
        co_return link().noAnswer(encode(request), answer.heard, tr("55h board"));
    } else if (wasThere && m_kind == Kind::Undecided) {
        m_kind = Kind::OnlySetAll;
    }
    co_return Done();
}

Task<Outcome> Model::handshake()
{
    m_answered = false;
    return poll();
}

Task<Outcome> Model::poll()
{
    if (m_kind == Kind::OnlySetAll)
        return finishedTask<Outcome>(Done());
    return m_kind == Kind::Readable ? command(ReadState()) : probe();
}

Millis Model::pollInterval() const
{
    if (!readsOutputs())
        return 3s;
    return state().count(ChannelKind::Input) > 0 ? 250ms : 1000ms;
}

Task<Outcome> Model::readEverything()
{
    return readsOutputs() ? poll() : finishedTask<Outcome>(Done());
}

Task<Outcome> Model::writeRelays(RelayMask on, RelayMask off)
{
    if (writesWhole() || (on | off) == state().allRelays()) {
        if (const Outcome admitted = admitOn(on); !admitted)
            co_return admitted;
        co_return co_await command(SetAll{(state().relaysOn() - off) | on | m_othersOn});
    }
    const Outcome released = co_await drive(off, false);
    if (!released)
        co_return released;
    co_return co_await drive(on, true);
}

Task<Outcome> Model::switchAllOff()
{
    m_othersOn = {};
    return BoardModel::switchAllOff();
}

Task<Outcome> Model::drive(RelayMask relays, bool on)
{
    const Change change = on ? Change::On : Change::Off;
    const bool tryMask = relays.count() > 1 && m_knowsMasks;
    if (tryMask) {
        if (const Outcome admitted = on ? admitOn(relays) : Done(); !admitted)
            co_return admitted;
        const Request request{address(), SwitchMany{change, relays}};
        const Answer answer = co_await ask(request, 2);
        if (answer.complete)
            co_return Done();
    }
    for (const int index : relays.indices()) {
        Outcome outcome = on ? admitOn(RelayMask::only(index)) : Done();
        if (outcome)
            outcome = co_await command(SwitchOne{change, index});
        if (!outcome)
            co_return outcome;
    }
    // The mask functions are less well attested than the single ones.
    m_knowsMasks = m_knowsMasks && !tryMask;
    co_return Done();
}

Task<Outcome> Model::toggleRelays(RelayMask relays)
{
    const Outcome fresh = co_await readEverything();
    if (!fresh)
        co_return fresh;
    co_return co_await BoardModel::toggleRelays(relays);
}

std::optional<Millis> Model::boardPulse(Millis atLeast) const
{
    return readsOutputs() && atLeast <= longestTimer ? std::optional(atLeast) : std::nullopt;
}

// A second timer might replace the first, or be ignored.
bool Model::takesPulse(RelayMask relays) const
{
    return !m_timers.isAnyRunning(relays);
}

Task<Outcome> Model::startPulse(RelayMask relays, std::optional<Millis> length)
{
    for (const int index : relays.indices()) {
        const Request request{address(), SwitchTimed{true, index, *length}};
        for (int attempt = 1;; ++attempt) {
            if (const Outcome admitted = admitOn(RelayMask::only(index)); !admitted)
                co_return admitted;
            const bool wasOn = state().relay(index).isOn();
            const Instant start = clock().now();
            m_timers.noteStarted(index, *length);
            const Answer answer = co_await ask(request, 1);
            if (answer.complete)
                break;
            do {
                const Outcome alive = co_await command(ReadState());
                if (!alive)
                    co_return alive;
            } while (link().mayAnswerPredate(start));
            if (!wasOn && state().relay(index).isOn())
                break;
            if (m_timers.mayHaveEnded(index))
                co_return Error::rejected(tr("The board was silent for so long that the pulse may "
                                             "have come and gone, so it was not repeated."));
            m_timers.noteNotStarted(index);
            if (attempt == attempts)
                co_return Error::rejected(
                    tr("The board answers, but does not start its timer: check that it has that "
                       "relay, or set its kind to 13h, so that the computer times pulses."));
        }
    }
    emit pollWanted();
    co_return Done();
}

Task<Outcome> Model::writeSettings(SettingValues values)
{
    const auto wanted = static_cast<Address>(values.value(addressKey));
    if (!readsOutputs())
        co_return Error::rejected(tr("This board does not answer when it is read, so its address "
                                     "cannot be changed from here."));
    if (wanted == address())
        co_return Done();
    const Request readThere{wanted, ReadState()};
    Answer there = co_await ask(readThere);
    if (there.complete)
        co_return Error::unsafe(
            tr("Another board on this line already has address %1: choose a free one.")
                .arg(wanted));

    const Request write{address(), WriteAddress{wanted}};
    co_await ask(write, 2);
    there = co_await ask(readThere);
    if (!there.complete)
        co_return Error::rejected(tr("The board kept its address: it takes a new one only within "
                                     "10 s of being switched on."));
    state().setOption(addressKey, wanted);
    co_return co_await command(ReadState());
}

QList<Action> Model::actions() const
{
    return {
        {.key = u"read-address"_s,
         .label = tr("Read the address"),
         .help = tr(
             "Asks whichever board is on the line for its address. Only one may be connected.")}};
}

Task<Outcome> Model::perform(QString /*action*/, QList<qint64> /*arguments*/)
{
    const Request request{broadcast, ReadAddress()};
    const Answer answer = co_await ask(request);
    if (!answer.complete)
        co_return Error::rejected(tr("No board told its address: connect only one, and note that a "
                                     "board that knows only 13h cannot."));
    const Report report = *decodeReport(answer.frames.first());
    const quint32 found = report.address == broadcast ? report.data & 0xFFU : report.address;
    co_return Done{.table = {{tr("address"), QString::number(found)}}};
}

} // namespace relaydeck::relay55
