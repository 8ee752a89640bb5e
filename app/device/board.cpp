#include "app/device/board.h"

namespace relaydeck {

Board::Board(Clock &clock, const BoardType &type, BoardConfig config, const OptionValues &options)
    : m_type(type), m_config(std::move(config)), m_state(clock, m_config.id, m_config.name, options)
{
}

BoardConfig Board::config() const
{
    BoardConfig config = m_config;
    config.name = name();
    config.options = m_type.formatOptions(m_state.options());
    return config;
}

std::optional<Millis> Board::pulseLengthOf(int relay) const
{
    const std::optional<Millis> chosen = m_state.relay(relay).preferences.pulse;
    return chosen || traits().storesPulseLength ? chosen : Millis(1s);
}

QString Board::summary() const
{
    QStringList parts{m_type.nameFor(m_config.options),
                      isSimulated() ? tr("simulated") : m_config.port};
    parts.removeAll(QString());
    if (const QString address = config().options.value(addressKey); !address.isEmpty())
        parts.append(tr("address %1").arg(address));
    if (!m_state.readOnly().isEmpty())
        parts.append(tr("listening"));
    if (!m_state.firmware().isEmpty())
        parts.append(tr("firmware %1").arg(m_state.firmware()));
    if (!m_state.rawFirmware().isEmpty())
        parts.last() += u" (%1)"_s.arg(m_state.rawFirmware());
    return parts.join(u" · ");
}

QString Board::factsText() const
{
    QStringList parts;
    for (int index = 0; index < m_state.count(ChannelKind::Temperature); ++index) {
        const Channel &sensor = m_state.channel({ChannelKind::Temperature, index});
        const QString markStale = sensor.isKnown() ? sensor.caption : keyOf(sensor.certainty);
        if (sensor.certainty != Certainty::Unknown)
            parts.append(u"%1: %2 °C"_s.arg(sensor.name, QString::number(sensor.value))
                         + (markStale.isEmpty() ? markStale : u" (%1)"_s.arg(markStale)));
    }
    for (const Fact &fact : m_state.facts())
        parts.append(u"%1: %2"_s.arg(fact.label, fact.text));
    return parts.join(u" · ");
}

} // namespace relaydeck
