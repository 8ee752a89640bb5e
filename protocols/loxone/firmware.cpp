#include "protocols/loxone/firmware.h"

namespace relaydeck::loxone {
namespace {

constexpr auto movingInputs = "moving-inputs"_L1;
constexpr auto losesSetup = "loses-setup"_L1;
constexpr auto busErrors = "bus-errors"_L1;
constexpr auto stuckRelays = "stuck-relays"_L1;
constexpr auto miniserver = "miniserver"_L1;

constexpr double tooHot = 87;
constexpr double cooledDown = 72.6;
constexpr Millis fadeTick = 20ms;
constexpr int smallestFadedStep = 10;

} // namespace

QList<Fault> SimulatedExtension::faults() const
{
    return {
        {movingInputs, Text::tr("its inputs move by themselves")},
        {losesSetup, Text::tr("misses the first frame of every input set-up")},
        {busErrors, Text::tr("has counted CAN errors")},
        {stuckRelays, Text::tr("answers a write of its relays with their old state")},
        {miniserver, Text::tr("a Miniserver's broadcast comes each second")},
    };
}

Firmware::Terminals SimulatedExtension::terminals() const
{
    const bool hasInputs = typeOf(m_serial) == Type::Extension;
    return {.inputs = hasInputs ? inputCount : 0,
            .counters = hasInputs ? inputCount : 0,
            .analogInputs = hasInputs ? analogCount : 0,
            .thermometers = 1};
}

quint32 SimulatedExtension::version() const
{
    return typeOf(m_serial) == Type::Extension ? 10031107 : 10031108;
}

void SimulatedExtension::receive(QByteArrayView packet)
{
    const Frame frame = decode(packet);
    const bool addressed = frame.route == Route::ToExtension && frame.serial == m_serial;
    const bool included =
        frame.route == Route::Broadcast
        || (frame.route == Route::Multicast && typeOf(frame.serial) == typeOf(m_serial));
    if (frame.message && (addressed || (included && frame.as<Signal>())))
        handle(*frame.message, addressed);
}

void SimulatedExtension::handle(const Message &message, bool addressed)
{
    m_asked = true;
    std::visit(Overloaded{
                   [](const auto &) {},
                   [&](Signal m) { handle(m, addressed); },
                   [this](Presence m) {
                       if (m.kind == Presence::Kind::Alive)
                           sayPresence(Presence::Kind::AliveReply);
                       else
                           m_aliveDeadline.reset();
                   },
                   [this](AnalogInputSetup m) {
                       if (m.pair == 0 && hasFault(losesSetup))
                           return;
                       m_inputs.configure(m, now());
                       gatherReceipt(m.receiptBits);
                   },
                   [this](DigitalInputSetup m) {
                       m_inputs.configure(m);
                       gatherReceipt(m.receiptBits);
                   },
                   [this](const AnalogOutputSetup &m) {
                       say(m_outputSetup = m);
                       m_nextFade = now();
                   },
                   [this](AnalogOutputs m) {
                       for (int index = 0; index < analogCount; ++index) {
                           m_targets.at(index) = std::min<quint16>(m.counts.at(index), fullScale);
                           if (std::abs(m_targets.at(index) - m_levels.at(index))
                               < smallestFadedStep)
                               m_levels.at(index) = m_targets.at(index);
                       }
                       say(AnalogOutputs{m_targets});
                       fade();
                   },
                   [this](Relays m) {
                       if (!hasFault(stuckRelays))
                           setRelays(m_shutDown ? RelayMask() : m.on);
                       say(Relays{relays()});
                   },
                   [this](BlinkPosition) {
                       m_phase = Phase::Online;
                       sayTemperature();
                       m_inputs.reportFrequencies(true);
                   },
               },
               message);
    m_asked = false;
}

void SimulatedExtension::handle(Signal signal, bool addressed)
{
    switch (signal) {
    case Signal::Identify:
        m_muted = false;
        m_phase = Phase::Configuring;
        return sayPresence(Presence::Kind::Start);
    case Signal::Discover:
        if (m_phase == Phase::Parked || m_phase == Phase::Searching)
            sayPresence(Presence::Kind::Start);
        return;
    case Signal::Offline:
    case Signal::Park:
        m_muted = false;
        m_phase = Phase::Parked;
        return m_aliveDeadline.reset();
    case Signal::IdentifyLed:
        return announce(addressed ? u"identify on"_s : u"identify off"_s);
    case Signal::AskDiagnostics:
        return say(hasFault(busErrors) ? Diagnostics{3, 7, 5} : Diagnostics{});
    case Signal::AskChecksum:
        return say(Signal::Checksum);
    case Signal::Mute:
        m_muted = true;
        return;
    case Signal::Checksum:
        return;
    }
}

void SimulatedExtension::gatherReceipt(quint16 bits)
{
    m_receipt = static_cast<quint16>(((bits & Receipt::replace) != 0 ? 0 : m_receipt)
                                     | (bits & (Receipt::wanted - 1)));
    if ((bits & Receipt::wanted) == 0)
        return;
    say(Receipt{m_receipt, version()});
    m_inputs.reportFrequencies(true);
    m_inputs.reportLevels();
}

void SimulatedExtension::sayPresence(Presence::Kind kind)
{
    say(Presence{kind, static_cast<quint8>(hardware()), version()});
    if (kind != Presence::Kind::AliveReply)
        m_nextAlive = now() + 6min + std::chrono::seconds(m_serial & 0x3FU);
}

void SimulatedExtension::sayTemperature()
{
    say(Temperature::of(m_reportedCelsius = m_celsius, hardware(), m_shutDown));
}

void SimulatedExtension::setQuantity(Quantity quantity, int index, double value)
{
    if (quantity == Quantity::Level)
        m_inputs.setAnalog(index, qRound(value * countsPerVolt), now());
    else if (quantity == Quantity::Hertz)
        m_inputs.setFrequency(index, qRound(value));
    else
        m_celsius = value;
}

std::optional<Instant> SimulatedExtension::nextDeadline() const
{
    return earlierOf(earlierOf(m_nextSecond, m_nextFade), m_inputs.nextDeadline());
}

void SimulatedExtension::handleDeadline()
{
    m_inputs.update(now());
    if (m_nextFade && *m_nextFade <= now())
        fade();
    if (m_nextSecond <= now())
        passSecond();
}

void SimulatedExtension::passSecond()
{
    m_nextSecond = now() + 1s;
    ++m_seconds;
    if (hasFault(miniserver))
        send(encodeBroadcast(SyncTicks{1s}));
    if (hasFault(movingInputs))
        moveInputs();
    m_inputs.reportFrequencies(false);
    if (m_aliveDeadline && *m_aliveDeadline <= now()) {
        m_aliveDeadline.reset();
        m_phase = Phase::Searching;
    }
    if (m_phase == Phase::Searching) {
        sayPresence(Presence::Kind::Start);
    } else if (m_phase == Phase::Online && !m_muted && m_nextAlive <= now()) {
        sayPresence(Presence::Kind::Alive);
        sayTemperature();
        m_aliveDeadline = now() + 3s;
    }
    watchTemperature();
}

void SimulatedExtension::watchTemperature()
{
    if (m_shutDown && m_celsius < cooledDown)
        return powerCycle();
    m_hotSeconds = m_celsius > tooHot ? m_hotSeconds + 1 : 0;
    const bool trips = m_hotSeconds > 3 && !std::exchange(m_shutDown, true);
    if (trips)
        setRelays({});
    if (m_phase == Phase::Online && !m_muted
        && (trips || std::abs(m_celsius - m_reportedCelsius) >= 5))
        sayTemperature();
}

// A tank that fills and drains, with a float switch near its top and a flow meter at its inlet.
void SimulatedExtension::moveInputs()
{
    const auto wave = [this](double period) {
        return std::sin(static_cast<double>(m_seconds) * 2 * M_PI / period);
    };
    const double level = 6 + 2.5 * wave(90);
    setQuantity(Quantity::Level, 0, level);
    setQuantity(Quantity::Level, 1, 4 + 0.6 * wave(17));
    setQuantity(Quantity::Hertz, inputCount - 1, 42 + 6 * wave(23));
    setInput(1, level > 7);
}

void SimulatedExtension::fade()
{
    m_nextFade.reset();
    for (int index = 0; index < analogCount; ++index) {
        const int rate = m_outputSetup.fade.at(index);
        const double target = m_targets.at(index);
        const double step = rate == 0 ? fullScale
                                      : rate * (fullScale / 100.0)
                                            * std::chrono::duration<double>(fadeTick).count();
        double &level = m_levels.at(index);
        level = std::clamp(target, level - step, level + step);
        if (level != target)
            m_nextFade = now() + fadeTick;
        // While it fades, a line for each half volt is enough.
        const int counts =
            qRound(m_outputSetup.linear.at(index) ? level : level * level / fullScale);
        if (counts != m_terminals.at(index)
            && (level == target || std::abs(counts - m_terminals.at(index)) >= countsPerVolt / 2))
            announce(u"analog-out %1 %2"_s.arg(numberOf(index))
                         .arg((m_terminals.at(index) = counts) / double(countsPerVolt), 0, 'f', 2));
    }
}

void SimulatedExtension::powerCycle()
{
    m_phase = Phase::Searching;
    m_muted = m_shutDown = false;
    m_receipt = 0;
    m_hotSeconds = 0;
    m_aliveDeadline.reset();
    m_inputs.forgetConfiguration();
    m_outputSetup = {};
    m_targets = {};
    fade();
    setRelays({});
    sayPresence(Presence::Kind::Start);
}

} // namespace relaydeck::loxone
