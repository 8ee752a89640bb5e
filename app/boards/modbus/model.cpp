#include "app/boards/modbus/model.h"

#include <QScopeGuard>
#include <QScopedValueRollback>

namespace relaydeck::modbus {
namespace {

/// The reads of one poll, in their order. Each run of registers is one more.
enum Part { Modes, Relays, Inputs, FirstRegisters };

bool isSilence(const Outcome &outcome)
{
    return !outcome && outcome.error().kind == Error::Kind::Unreachable;
}

bool hasGivenWay(const Outcome &outcome)
{
    return !outcome && outcome.error().kind == Error::Kind::Cancelled;
}

} // namespace

Model::Model(const ModelContext &context) : ReadBackModel(context)
{
    state().declareChannels(ChannelKind::Relay, m_layout.relays, tr("Relay %1"));
    state().declareChannels(ChannelKind::Input, m_layout.inputs, tr("Input %1"));
    m_client.setEffort([this] {
        if (state().link() == LinkState::Offline)
            return Client::Effort::Little;
        return m_isPolling && isWriteWaiting() ? Client::Effort::GiveWay : Client::Effort::Full;
    });
}

Client::Submit Model::submitter()
{
    return [this](const Exchange &given) { return exchange(given); };
}

// An LC board sends a greeting when it starts. Requests sent meanwhile are lost, and its relays are
// off.
void Model::handleFrame(const QByteArray &frame)
{
    if (frame == lcGreeting)
        emit pollWanted();
}

Exchange Model::rawExchange(const QByteArray &request)
{
    const Frame typed = *Frame::from(request);
    return m_client.exchangeFor(typed.unit, typed.pdu);
}

Task<Outcome> Model::handshake()
{
    Outcome outcome = co_await reach();
    const std::optional<int> coming = m_settings.baudAfterRestart();
    if (outcome || !coming || coming == m_client.baud())
        co_return outcome;
    const auto restoring = qScopeGuard(
        [this] { m_client.setBaud(static_cast<int>(state().options().value(baudKey))); });
    m_client.setBaud(*coming);
    outcome = co_await reach();
    if (outcome)
        state().setOption(baudKey, *coming);
    co_return outcome;
}

// A Modbus exception still proves that the board is there, so only silence fails.
Task<Outcome> Model::reach()
{
    const auto &bits = m_layout.relays > 0 ? m_relayReader : m_inputReader;
    const Read probe = m_layout.relays + m_layout.inputs > 0 ? bits.probe() : m_analog.probe();
    Outcome outcome = co_await m_client.establish(probe);
    if (!outcome)
        co_return outcome;
    if (link().isRemote())
        state().setOption(framingKey, static_cast<qint64>(m_client.framing()));
    m_needsModes = true;
    // An offline board refuses commands, so its slow sensors are read only once it is back.
    const bool isHurried = m_layout.relays > 0 && state().link() == LinkState::Offline;
    outcome = co_await readChannels(isHurried ? Extent::Switches : Extent::All);
    co_return isSilence(outcome) ? outcome : Done();
}

Task<Outcome> Model::poll()
{
    const QScopedValueRollback polling(m_isPolling, true);
    co_return co_await readChannels();
}

Millis Model::pollInterval() const
{
    if (const std::optional<Millis> given = state().options().known<Millis>(pollKey))
        return *given;
    if (m_layout.inputs > 0)
        return 250ms;
    return m_layout.dialect().hasAnalogInputs ? 500ms : 1000ms;
}

// A poll interval that the user has given is kept to, as on a line that is paid for by the byte.
bool Model::hurriesInputs() const
{
    return m_layout.inputs > 0 && use().listensToInputs()
           && !state().options().known<Millis>(pollKey);
}

// Whether silence means that the board is gone is for a whole poll to find out.
Task<Outcome> Model::pollInputs()
{
    const QScopedValueRollback polling(m_isPolling, true);
    const Outcome outcome = co_await readInputs();
    if (!isSilence(outcome))
        co_return outcome;
    emit pollWanted();
    co_return Error::cancelled({});
}

Task<Outcome> Model::readEverything()
{
    m_needsModes = true;
    const Outcome outcome = co_await readChannels();
    if (isSilence(outcome))
        co_return outcome;
    co_await m_settings.readLine();
    [[maybe_unused]] const Outcome shownAsUnknown = co_await m_setPoints.read();
    co_return outcome;
}

Task<Outcome> Model::readChannels(Extent extent)
{
    Outcome first = Done();
    const qint64 answersAtStart = m_client.answerCount();
    const qsizetype parts = FirstRegisters + (extent == Extent::All ? m_analog.reads().size() : 0);
    for (int part = 0; part < parts; ++part) {
        const bool canWait =
            m_isPolling || (part >= FirstRegisters && m_layout.relays > 0 && state().isUsable());
        if (canWait && isWriteWaiting())
            co_return first;
        const qint64 answersBefore = m_client.answerCount();
        Outcome outcome = co_await readPart(part);
        // A tap must not fall between two readings of the inputs.
        if (outcome && m_isPolling && part >= FirstRegisters && part + 1 < parts
            && hurriesInputs()) {
            [[maybe_unused]] const Outcome judgedByTheNextPoll = co_await readInputs();
        }
        if (hasGivenWay(outcome))
            co_return first;
        if (isSilence(outcome) && answersBefore == answersAtStart)
            co_return outcome;
        const QString bits = part == Inputs ? tr("inputs") : tr("relays");
        if (isSilence(outcome))
            outcome = Error::rejected(
                tr("Unit %1 answers, but not when its %2 are read: check the "
                   "board's model, and that it has them.")
                    .arg(m_client.unit())
                    .arg(part == Inputs || part == Relays ? bits : tr("registers")));
        if (first)
            first = outcome;
        if (outcome)
            continue;
        reportRefusal(part, outcome.error().message);
        if (part == Modes && m_layout.dialect().hasAnalogInputs)
            break;
    }
    state().setNotice(u"refusal"_s, remarkOf(first));
    co_return first;
}

void Model::reportRefusal(int part, const QString &reason)
{
    if (part >= FirstRegisters)
        m_analog.reportRefusal(part - FirstRegisters, reason);
    // Without its range, a reading has no unit.
    if (part == Modes && m_layout.dialect().hasAnalogInputs)
        m_analog.reportRefusal(0, reason);
    for (int index = 0; part == Inputs && index < m_layout.inputs; ++index)
        state().reportNoValue(ChannelId::input(index), {NoValue::Kind::Refused, reason});
}

Task<Outcome> Model::readPart(int part)
{
    if (part >= FirstRegisters)
        return m_analog.read(part - FirstRegisters);
    if (part == Relays && m_layout.relays > 0)
        return readRelays({});
    if (part == Inputs && m_layout.inputs > 0)
        return readInputs();
    if (part == Modes && (std::exchange(m_needsModes, false) || m_layout.dialect().hasAnalogInputs))
        return m_settings.readModes();
    return finishedTask<Outcome>(Done());
}

Task<Outcome> Model::readRelays(RelayMask /*relays*/)
{
    const Result<QByteArray> bytes = co_await m_relayReader.readBits();
    if (!bytes && hasGivenWay(bytes.error()))
        co_return bytes.error();
    m_hasRefusedRead = !bytes && bytes.error().kind == Error::Kind::Rejected;
    if (!bytes) {
        state().markOutputsStale();
        co_return bytes.error();
    }
    m_coils.report(*bytes);
    co_return Done();
}

Task<Outcome> Model::readInputs()
{
    const Result<QByteArray> bytes = co_await m_inputReader.readBits();
    if (!bytes && hasGivenWay(bytes.error()))
        co_return bytes.error();
    for (int index = 0; index < m_layout.inputs; ++index) {
        if (bytes)
            state().report(ChannelId::input(index), bitsIn(*bytes).has(index),
                           Certainty::Confirmed);
        else
            state().markStale(ChannelId::input(index));
    }
    co_return bytes ? Outcome(Done()) : bytes.error();
}

// A board that refuses to be read may not be what the user takes it for.
Task<Outcome> Model::prepareWrite()
{
    return m_hasRefusedRead || !m_coils.knowsOrder() ? readRelays({})
                                                     : finishedTask<Outcome>(Done());
}

Task<Outcome> Model::sendRelays(RelayMask relays, bool on, Attempt attempt)
{
    // An off is sent even if the read before it fails. The exception is an off to a register after
    // a refused read, since that write could mean anything to a board of another model.
    const bool isAllOff = !on && relays == state().allRelays();
    const bool goesToRegisters = m_layout.relayRead().table != Table::Coils;
    Outcome outcome = Done();
    if (!isAllOff || (goesToRegisters && m_hasRefusedRead))
        outcome = co_await prepareWrite();
    if (!outcome && (on || (goesToRegisters && !isSilence(outcome))))
        co_return outcome;
    outcome = Done();

    QList<std::pair<Request, RelayMask>> requests;
    for (const RelayMask part : {relays & state().relaysOn(), relays - state().relaysOn()}) {
        for (const int index : part.indices())
            requests.append({m_layout.switching(index, on), RelayMask::only(index)});
    }
    if (attempt == Attempt::AllOff && m_layout.dialect().allOff)
        requests = {{*m_layout.dialect().allOff, relays}};

    for (qsizetype place = 0; place < requests.size(); ++place) {
        const Request request = requests[place].first;
        if (const Outcome admitted = on ? admitOn(requests[place].second) : Done(); !admitted) {
            outcome = admitted;
            break;
        }
        const Outcome written = co_await m_client.write(request);
        if (!written && !isSilence(written) && attempt != Attempt::AllOff)
            outcome = written;
        // A board that seems to be gone may still take an off. But each costs the line a timeout,
        // so one that is offline gets only those for the relays that were last seen on.
        const bool isWorthMore =
            place + 1 < requests.size() && (requests[place + 1].second & state().relaysOn()).any();
        if (isSilence(written) && state().link() == LinkState::Offline && !isWorthMore)
            co_return written;
        if (!written && on)
            break;
    }
    if (!isAllOff)
        m_coils.noteWrite(relays, on);
    co_return outcome;
}

Task<Outcome> Model::switchAllOff()
{
    AnalogValues zeros;
    for (int index = 0; index < state().count(ChannelKind::AnalogOutput); ++index)
        zeros.insert(index, 0);
    return zeros.isEmpty() ? ReadBackModel::switchAllOff() : writeAnalog(zeros);
}

QString Model::adviceOnStuck(RelayMask relays) const
{
    if ((relays & m_settings.relaysFollowingInputs()).any())
        return tr("It follows its input: change that input's mode in the settings.");
    if (!state().relaysWhere(&Channel::isKnown).hasAll(relays))
        return tr("The order of its coils is not known: switch another relay over, which tells it, "
                  "or give it in the board's options.");
    if (m_layout.dialect().hasModes && m_layout.inputs == 0)
        return tr("If the board has inputs, it may follow one: give their number in its options to "
                  "see their modes.");
    if (m_layout.dialect().outputs == Dialect::Outputs::CommandRegisters)
        return tr("A timer that another program has started on this board ignores every off until "
                  "it ends.");
    return tr("Check the board's model, and that it has that relay.");
}

// A pulse must last long enough to be read back.
std::optional<Millis> Model::boardPulse(Millis atLeast) const
{
    const auto ticks =
        (std::max(atLeast, link().isRemote() ? 1000ms : 300ms) + timerTick - 1ms) / timerTick;
    const bool isWanted =
        state().options().value(pulsesKey) == static_cast<qint64>(Timekeeper::Board);
    return isWanted && ticks <= m_layout.dialect().mostTicks ? std::optional(timerTick * ticks)
                                                             : std::nullopt;
}

// Only a relay that comes on shows that its timer has started, and the effect of a second timer is
// not known.
bool Model::takesPulse(RelayMask relays) const
{
    const RelayMask off = state().relaysWhere([](const Channel &relay) {
        return relay.certainty == Certainty::Confirmed && !relay.isOn();
    });
    return off.hasAll(relays) && !m_timers.isAnyRunning(relays);
}

Task<Outcome> Model::startPulse(RelayMask relays, std::optional<Millis> length)
{
    Outcome outcome = Done();
    const QList<int> indices = relays.indices();
    for (const int index : indices) {
        if (outcome)
            outcome = co_await startTimer(index, *length);
    }
    emit pollWanted();
    co_return outcome;
}

Task<Outcome> Model::startTimer(int index, Millis length)
{
    const RelayMask relay = RelayMask::only(index);
    const Request request = m_layout.pulse(index, length);
    Outcome outcome = co_await prepareWrite();
    for (int attempt = 0; outcome && attempt < attempts; ++attempt) {
        if (const Outcome admitted = admitOn(relay); !admitted)
            co_return admitted;
        m_timers.noteStarted(index, length);
        const Outcome written = co_await m_client.write(request);
        if (!written && !isSilence(written)) {
            m_timers.noteNotStarted(index);
            co_return Error::rejected(
                u"%1 %2"_s.arg(written.error().message,
                               tr("If it has no timer, let the computer time its pulses.")));
        }
        m_coils.noteWrite(relay, true);
        outcome = co_await readRelays(relay);
        if (!outcome || (state().relay(index).isKnown() && state().relay(index).isOn()))
            co_return outcome;
        if (m_timers.mayHaveEnded(index))
            co_return Error::rejected(tr("Relay %1 did not read back as on. The pulse may have "
                                         "come and gone, so it was not repeated.")
                                          .arg(numberOf(index)));
        if (attempt + 1 < attempts)
            m_timers.noteNotStarted(index);
    }
    if (!outcome)
        co_return outcome;
    outcome = co_await awaitLateRelays(relay, true);
    if (!outcome && !isSilence(outcome))
        m_timers.noteNotStarted(index);
    co_return outcome;
}

// A new mode or range changes what the channels show.
Task<Outcome> Model::writeSettings(SettingValues values)
{
    Outcome written = co_await m_settings.write(values);
    if (written) {
        const Outcome points = co_await m_setPoints.write(values);
        written = points ? written : points;
    }
    if (isSilence(written))
        co_return written;
    const Outcome read = co_await readChannels();
    co_return isSilence(read) ? read : written;
}

} // namespace relaydeck::modbus
