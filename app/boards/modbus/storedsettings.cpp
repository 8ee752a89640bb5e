#include "app/boards/modbus/storedsettings.h"

#include "app/boards/modbus/options.h"

namespace relaydeck::modbus {
namespace {

constexpr auto speedKey = "speed"_L1;

Setting inputModeSetting()
{
    return {
        .label = Text::tr("Board's own mode"),
        .help = Text::tr("A relay that follows its input ignores every command, All off too."),
        .kind = Setting::Kind::Choice,
        .choices = {choiceOf(u"normal"_s, Text::tr("No effect"), InputMode::Normal),
                    choiceOf(u"follow"_s, Text::tr("Follows the input"), InputMode::Linkage),
                    choiceOf(u"toggle"_s, Text::tr("Toggles on a pulse"), InputMode::TogglePulse),
                    choiceOf(u"edge"_s, Text::tr("Toggles on each edge"), InputMode::ToggleEdge)},
        .warning = Text::tr(
            "A relay that follows its input switches at once, and then ignores every command."),
        .consent = Consent::Always,
        // Not "follow", which All off cannot undo.
        .button = OwnButton{{{PressMode::None, u"normal"_s}, {PressMode::Toggle, u"toggle"_s}}}};
}

Setting rangeSetting(bool isModelB)
{
    return {
        .label = Text::tr("Range"),
        .help = Text::tr(
            "That of the sensor. Only with 4 to 20 mA is a broken wire told from a low reading."),
        .kind = Setting::Kind::Choice,
        .choices = rangeChoices(isModelB)};
}

QList<Setting> lineSettings(const LineRegisters &line)
{
    Setting unit = unitOption();
    unit.help = Text::tr("Each board on a line needs its own.");
    unit.minimum = 1;
    unit.isConnectionSetting = true;
    unit.warning =
        Text::tr("From then on the board answers only as the new unit, also for other programs.");
    if (line.isLc) {
        unit.warning = Text::tr("The new unit is broadcast, and means something else to other "
                                "boards: this one must be alone on its line.");
        unit.consent = Consent::Always;
    }
    Setting speed{
        .key = speedKey,
        .label = Text::tr("Speed"),
        .help = Text::tr("In baud."),
        .kind = Setting::Kind::Choice,
        .isConnectionSetting = true,
        .warning = Text::tr(
            "From then on the board answers only at the new speed, also for other programs.")};
    for (const int baud : line.speeds)
        speed.choices.append({QString::number(baud), QString::number(baud), baud});
    return {unit, speed};
}

} // namespace

StoredSettings::StoredSettings(Client &client, Link &link, BoardState &state, const Layout &layout,
                               AnalogChannels &analog, Client::Submit submit)
    : m_client(client),
      m_link(link),
      m_state(state),
      m_layout(layout),
      m_analog(analog),
      m_submit(std::move(submit))
{
    const Dialect &dialect = layout.dialect();
    if (dialect.hasModes)
        m_modeCount =
            dialect.hasAnalogInputs ? analogChannels : std::min(layout.relays, layout.inputs);
    SettingSection modes =
        dialect.hasAnalogInputs
            ? SettingSection{tr("Analog inputs"), tr("The jumper inside must be closed for current "
                                                     "and open for voltage. If it is not, the "
                                                     "readings are wrong, and nothing tells.")}
            : SettingSection{tr("Inputs"),
                             tr("What each input does to the relay of the same number.")};
    for (int index = 0; index < m_modeCount; ++index) {
        Setting &mode = modes.settings.emplace_back(
            dialect.hasAnalogInputs ? rangeSetting(layout.isModelB) : inputModeSetting());
        mode.key = modeKey(index);
        mode.channel = {dialect.hasAnalogInputs ? ChannelKind::AnalogInput : ChannelKind::Input,
                        index};
    }
    if (m_modeCount > 0)
        state.declareSettings(modes);
    if (dialect.line)
        state.declareSettings({.title = tr("Line"), .settings = lineSettings(*dialect.line)});
}

QString StoredSettings::modeKey(int index) const
{
    return (m_layout.dialect().hasAnalogInputs ? u"analog-in.%1.range"_s : u"input.%1.mode"_s)
        .arg(numberOf(index));
}

RelayMask StoredSettings::relaysFollowingInputs() const
{
    RelayMask following;
    for (int index = 0; index < std::min(m_modeCount, m_layout.relays); ++index)
        following.set(index, m_state.settings().value(modeKey(index))
                                 == static_cast<qint64>(InputMode::Linkage));
    return following;
}

Task<Outcome> StoredSettings::readModes()
{
    if (m_modeCount == 0)
        co_return Done();
    const Read span{Table::HoldingRegisters, firstModeRegister, static_cast<quint16>(m_modeCount)};
    const Result<QByteArray> bytes = co_await m_client.read(span);
    if (!bytes)
        co_return bytes.error();
    QList<InputRange> ranges;
    for (int index = 0; index < m_modeCount; ++index) {
        const quint16 mode = wordAt(*bytes, qsizetype(2) * index);
        const Setting &setting = *m_state.findSetting(modeKey(index));
        if (mode >= setting.choices.size())
            co_return Error::rejected(
                tr("%1 is %2, which this model does not have: check the board's model.")
                    .arg(setting.key)
                    .arg(mode));
        m_state.reportSetting(setting.key, mode);
        ranges.append(static_cast<InputRange>(mode));
        if (index < m_layout.relays)
            m_state.updateChannel(ChannelId::relay(index), [&](Channel &relay) {
                relay.caption = mode == 0 ? QString() : setting.labelOf(mode).toLower();
            });
    }
    if (m_layout.dialect().hasAnalogInputs)
        m_analog.setRanges(ranges);
    co_return Done();
}

Task<Result<quint16>> StoredSettings::readWord(quint16 address, int tries)
{
    const Read span{Table::HoldingRegisters, address, 1};
    const Result<QByteArray> bytes = co_await m_client.read(span, tries);
    if (!bytes)
        co_return bytes.error();
    co_return wordAt(*bytes, 0);
}

// Clones and older firmware lack these registers, and work all the same.
Task<Done> StoredSettings::readLine()
{
    if (!m_layout.dialect().line)
        co_return Done();
    m_state.reportSetting(addressKey, m_client.unit());
    const Result<quint16> speed = co_await readWord(line().speedRead, 2);
    if (speed && line().speeds.contains(*speed % 0x100))
        m_state.reportSetting(speedKey, line().speeds.value(*speed % 0x100));
    if (!m_layout.dialect().tellsVersion)
        co_return Done();
    const Result<quint16> version = co_await readWord(versionRegister, 2);
    if (version)
        m_state.setFirmware(u'V' + QString::number(*version / 100.0, 'f', 2));
    co_return Done();
}

/// A timeout is not an error, since the board may already use its new unit or speed. The caller
/// reads back.
Task<Outcome> StoredSettings::writeWord(quint16 address, quint16 value)
{
    Request request = WriteOne{Table::HoldingRegisters, address, value};
    if (line().isLc)
        request = WriteMany{{Table::HoldingRegisters, address, 1}, wordBytes({value})};
    const Outcome written = co_await m_client.write(request);
    co_return written || written.error().kind == Error::Kind::Rejected ? written : Done();
}

Task<Outcome> StoredSettings::write(SettingValues values)
{
    Outcome outcome = co_await readModes();
    for (int index = 0; index < m_modeCount; ++index) {
        const QString key = modeKey(index);
        for (int attempt = 0; outcome && attempt < Client::attempts && values.contains(key)
                              && values.value(key) != m_state.settings().value(key);
             ++attempt) {
            outcome = co_await writeWord(static_cast<quint16>(firstModeRegister + index),
                                         static_cast<quint16>(values.value(key)));
            if (outcome)
                outcome = co_await readModes();
        }
    }
    if (!m_layout.dialect().line)
        co_return outcome;
    if (outcome && values.value(addressKey, m_client.unit()) != m_client.unit())
        outcome = co_await writeUnit(static_cast<Unit>(values.value(addressKey)));
    if (outcome && values.contains(speedKey))
        outcome = co_await writeSpeed(static_cast<int>(values.value(speedKey)));
    m_state.reportSetting(addressKey, m_client.unit());
    co_return outcome;
}

Task<Outcome> StoredSettings::writeUnit(Unit unit)
{
    if (line().isLc && m_link.provenBaud(&m_state) != 0)
        co_return Error::unsafe(tr("This board takes a new unit only by broadcast, which would "
                                   "reach the others on its line: connect it alone."));
    Client there = m_client;
    there.setUnit(unit);
    const Read probe =
        m_layout.dialect().hasRelays() ? m_layout.relayRead() : m_analog.reads().first();
    Result<QByteArray> answer = co_await there.read(probe);
    if (answer || answer.error().kind == Error::Kind::Rejected)
        co_return Error::unsafe(
            tr("Another board on this line already has unit %1: choose a free one.").arg(unit));
    if (line().isLc) {
        const Future<Answer> sent = m_submit(m_client.exchangeFor(
            broadcast,
            encode(WriteMany{{Table::HoldingRegisters, line().unit, 1}, wordBytes({unit})})));
        co_await sent;
    } else {
        const Outcome written = co_await writeWord(line().unit, unit);
        if (!written)
            co_return written;
    }
    answer = co_await there.read(probe);
    if (!answer)
        co_return Error::rejected(tr("The board does not answer as unit %1. If it does after its "
                                     "next start, give it that unit in its options.")
                                      .arg(unit));
    m_client.setUnit(unit);
    m_state.setOption(addressKey, unit);
    co_return Done();
}

Task<Outcome> StoredSettings::writeSpeed(int baud)
{
    const Result<quint16> held = co_await readWord(line().speedRead);
    if (!held)
        co_return held.error();
    // The high byte is the parity.
    const auto wanted = static_cast<quint16>(*held / 0x100 * 0x100 + line().speeds.key(baud));
    if (wanted != *held && m_link.isRemote())
        co_return Error::unsafe(tr("The serial server would keep the old speed, and the board be "
                                   "lost: change both with the server's own tool."));
    if (wanted != *held) {
        const Outcome written = co_await writeWord(line().speedWritten, wanted);
        if (!written)
            co_return written;
    }
    Client atNewSpeed = m_client;
    atNewSpeed.setBaud(baud);
    const Read span{Table::HoldingRegisters, line().speedRead, 1};
    Client &asked = wanted == *held ? m_client : atNewSpeed;
    const Result<QByteArray> there = co_await asked.read(span);
    if (there && wanted != *held) {
        m_client.setBaud(baud);
        m_state.setOption(baudKey, baud);
    }
    co_await readLine();
    if (there || m_state.settings().value(speedKey) != baud)
        co_return Done();
    m_baudAfterRestart = baud;
    co_return Done{tr("The board will use %1 baud after its next start. If Relaydeck has ended by "
                      "then, give it that speed in the board's options.")
                       .arg(baud)};
}

} // namespace relaydeck::modbus
