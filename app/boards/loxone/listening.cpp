#include "app/boards/loxone/model.h"

#include "app/boards/loxone/settings.h"
#include "app/link/link.h"

namespace relaydeck::loxone {
namespace {

constexpr std::size_t mostNeighbours = 64;

} // namespace

Model::Model(const ModelContext &context)
    : BoardModel(context),
      m_serial(static_cast<Serial>(state().options().value(addressKey))),
      m_lastSync(clock().now())
{
    state().declareChannels(ChannelKind::Relay, relayCountOf(typeOf(m_serial)), tr("Relay %1"));
    state().declareChannels(ChannelKind::Temperature, 1, tr("Temperature %1"));
    state().updateChannel({ChannelKind::Temperature, 0},
                          [](Channel &sensor) { sensor.name = tr("Temperature"); });
    if (typeOf(m_serial) == Type::Extension) {
        state().declareChannels(ChannelKind::Input, inputCount, tr("Input %1"));
        state().declareChannels(ChannelKind::Frequency, inputCount, tr("Input %1"));
        state().declareChannels(ChannelKind::AnalogInput, analogCount, tr("Analog in %1"));
        state().declareChannels(ChannelKind::AnalogOutput, analogCount, tr("Analog out %1"));
        for (const SettingSection &section : settingSections())
            state().declareSettings(section);
    }
    if (!isListening())
        state().keepSettings();
    connect(&state(), &BoardState::settingChanged, this, &Model::showCounters);
    connect(&link(), &Link::muted, this, &Model::showRole);
    showRole();
}

bool Model::isListening() const
{
    return link().isMuted();
}

void Model::showRole()
{
    if (!isListening())
        return;
    const bool fellBack = static_cast<BusRole>(state().options().value(roleKey)) == BusRole::Master;
    const QString reason =
        fellBack ? tr("Another master runs this bus, so Relaydeck only listens: disconnect that "
                      "master and start again to switch from here.")
                 : tr("Relaydeck only listens on this bus, so nothing can be changed from here.");
    state().setReadOnly(reason);
    if (fellBack)
        state().setNotice(u"role"_s, reason);
}

void Model::handleSent(const QByteArray &packet)
{
    while (!m_sent.empty() && m_sent.front().first + echoTime < clock().now())
        m_sent.pop_front();
    m_sent.emplace_back(clock().now(), packet);

    const Frame frame = decode(packet);
    if (frame.as<SyncTicks>())
        m_lastSync = clock().now(); // Another extension's model may have sent the sync.
    if (const auto *signal = frame.as<Signal>(); signal && *signal == Signal::Offline)
        m_needsSetUp = true;
}

void Model::handleFrame(const QByteArray &packet)
{
    const Frame frame = decode(packet);
    const bool isOurs = frame.serial == m_serial && frame.message;
    if (frame.route == Route::FromExtension && isOurs)
        return handleOwn(*frame.message);

    if (!isListening() && isFromMaster(packet)
        && std::none_of(m_sent.begin(), m_sent.end(), [&](const auto &sent) {
               return sent.second == packet && sent.first + echoTime >= clock().now();
           }))
        link().mute();
    if (frame.route == Route::ToExtension && isOurs && isListening()) {
        const SettingValues heard = settingsIn(*frame.message);
        for (const auto &[key, value] : heard.asKeyValueRange())
            state().reportSetting(key, value);
    }

    bool news = frame.route == Route::Foreign || frame.route == Route::Unknown;
    m_ignoredFrames += news ? 1 : 0;
    if (frame.route == Route::FromExtension && frame.serial != m_serial
        && m_neighbours.size() < mostNeighbours)
        news = m_neighbours.insert(frame.serial).second;
    if (news && !m_factsTimer.isActive())
        m_factsTimer.start(500ms);
}

void Model::showBusFacts()
{
    QStringList neighbours;
    for (const Serial serial : m_neighbours)
        neighbours.append(u"%1 (%2)"_s.arg(serialText(serial), typeName(typeOf(serial))));
    if (!neighbours.isEmpty())
        state().setFact(u"alsoHeard"_s, tr("Also heard"), neighbours.join(u", "));
    if (m_ignoredFrames > 0)
        state().setFact(u"ignoredFrames"_s, tr("Foreign frames ignored"),
                        QString::number(m_ignoredFrames));
}

void Model::handleOwn(const Message &message)
{
    const std::optional<Instant> heardBefore = std::exchange(m_lastHeard, clock().now());
    if (!heardBefore && isListening())
        emit pollWanted();
    std::visit(
        Overloaded{
            [](const auto &) {},
            [this](Presence m) { handle(m); },
            [this](Temperature m) { handle(m); },
            [this](Relays m) { reportMask(ChannelKind::Relay, m.on); },
            [this](DigitalInputs m) { reportMask(ChannelKind::Input, m.on); },
            [this](AnalogInputs m) { reportVolts(ChannelKind::AnalogInput, m.counts); },
            [this](AnalogOutputs m) { reportVolts(ChannelKind::AnalogOutput, m.counts); },
            [this](const Frequencies &m) {
                for (const auto &[input, hertz] : m.readings) {
                    state().updateChannel(ChannelId::input(input),
                                          [](Channel &channel) { channel.isCounter = true; });
                    state().report({ChannelKind::Frequency, input}, hertz, Certainty::Confirmed);
                }
            },
            [this](Diagnostics m) {
                state().setFact(u"canErrors"_s, tr("CAN errors"),
                                tr("receive %1, transmit %2, total %3")
                                    .arg(m.receiveErrors)
                                    .arg(m.transmitErrors)
                                    .arg(m.total));
            },
        },
        message);
    if (const auto writes = m_unechoed.find(message.index());
        writes != m_unechoed.end() && !writes->second.empty())
        writes->second.pop_front();
}

void Model::handle(const Presence &presence)
{
    if (presence.tellsHardware() || !m_hardware)
        m_hardware = presence.hardware;
    if (presence.version != 0)
        state().setFirmware(versionText(presence.version));
    if (presence.kind == Presence::Kind::Alive)
        tell(encodeTo(m_serial, Presence{Presence::Kind::AliveReply}));
    if (presence.kind != Presence::Kind::Start)
        return;
    // Answering the start request that answers our own "identify" would loop for ever.
    if (m_settingUp)
        return;
    // The extension has either rebooted, with its outputs off, or lost its master and held them.
    // The start request does not say which, unless a scan of ours has just asked for it.
    if (!std::exchange(m_needsSetUp, true))
        state().markOutputsStale();
    for (const ChannelId id : state().outputs()) {
        state().updateChannel(id, [](Channel &output) {
            if (output.isKnown())
                output.certainty = Certainty::Assumed;
        });
    }
    m_outputsSetUp = false;
    emit pollWanted();
}

void Model::handle(const Temperature &temperature)
{
    const double celsius =
        temperature.celsius(m_hardware.value_or(defaultHardwareOf(typeOf(m_serial))));
    state().updateChannel({ChannelKind::Temperature, 0}, [this](Channel &sensor) {
        sensor.caption = m_hardware ? QString() : tr("format assumed");
    });
    state().report({ChannelKind::Temperature, 0}, celsius, Certainty::Confirmed);
    m_shutDown = temperature.shutDown;
    state().setNotice(u"heat"_s, m_shutDown
                                     ? tr("The extension has overheated (%1 °C) and switched its "
                                          "relays off: cool it, and it restarts below 72 °C.")
                                           .arg(celsius)
                                     : QString());
    if (m_shutDown)
        reportMask(ChannelKind::Relay, {});
}

void Model::reportMask(ChannelKind kind, RelayMask on)
{
    for (int index = 0; index < state().count(kind); ++index)
        state().report({kind, index}, on.has(index), Certainty::Confirmed);
}

void Model::reportVolts(ChannelKind kind, const TenBitValues &counts)
{
    for (int index = 0; index < analogCount; ++index)
        state().report({kind, index}, double(counts.at(index)) / countsPerVolt,
                       Certainty::Confirmed);
}

void Model::showCounters()
{
    for (int index = 0; index < state().count(ChannelKind::Input); ++index)
        state().updateChannel(ChannelId::input(index), [&](Channel &input) {
            input.isCounter = isCounter(state().settings(), index);
        });
}

} // namespace relaydeck::loxone
