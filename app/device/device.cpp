#include "app/device/device.h"

#include "app/core/replies.h"
#include "app/device/assumptions.h"
#include "app/device/boardmodel.h"
#include "app/device/connection.h"
#include "app/device/holds.h"
#include "app/device/line.h"
#include "app/device/names.h"
#include "app/device/relaycontrol.h"

namespace relaydeck {

Device::Device(Clock &clock, const BoardType &type, BoardConfig config,
               const SettingValues &options, std::shared_ptr<Line> line)
    : m_type(type),
      m_config(std::move(config)),
      m_line(std::move(line)),
      m_state(clock, m_config.name, options),
      m_queue(std::make_unique<OperationQueue>(clock)),
      m_model(type.makeModel({clock, link(), *m_queue, m_state})),
      m_connection(std::make_unique<Connection>(clock, link(), *m_queue, m_state, *m_model)),
      m_assumptions(std::make_unique<Assumptions>(m_state, *m_model, m_config)),
      m_relays(
          std::make_unique<RelayControl>(clock, m_state, *m_model, *m_connection, *m_assumptions)),
      m_holds(std::make_unique<Holds>(clock, m_state, *m_model, *m_connection, *m_relays))
{
    connect(m_connection.get(), &Connection::established, m_assumptions.get(),
            &Assumptions::applyStanding);
    connect(m_queue.get(), &OperationQueue::finished, this, [this](const Outcome &outcome) {
        if (outcome && m_state.isUsable())
            m_assumptions->applyStanding(); // A board can restart without going away.
    });
    connect(m_queue.get(), &OperationQueue::wrote, m_assumptions.get(), &Assumptions::remember);
    connect(&m_state, &BoardState::settingChanged, this, [this](const QString &key) {
        if (!m_state.keepsSettings() || !m_state.readOnly().isEmpty())
            return;
        const Setting &setting = *m_state.findSetting(key);
        if (const qint64 value = m_state.settings().value(key); value == setting.defaultValue)
            m_config.settings.remove(key);
        else
            m_config.settings.insert(key, setting.format(value));
        emit setupChanged();
    });
    connect(&m_state, &BoardState::conditionChanged, this, [this, known = options]() mutable {
        if (std::exchange(known, m_state.options()) != m_state.options())
            emit setupChanged();
    });
}

Device::~Device()
{
    m_connection->stop(Error::cancelled(tr("%1 was closed.").arg(name())));
    m_relays->endTimers();
}

BoardConfig Device::config() const
{
    BoardConfig config = m_config;
    config.options = m_type.formatOptions(m_state.options());
    return config;
}

Link &Device::link() const
{
    return *m_line->link;
}

Simulator *Device::simulator() const
{
    return m_line->simulator.get();
}

QList<Action> Device::actions() const
{
    return m_model->actions();
}

bool Device::storesPulseLength() const
{
    return m_model->storesPulseLength();
}

QString Device::summary() const
{
    QStringList parts{m_type.name, simulator() ? tr("simulated") : m_config.port};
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

QString Device::factsText() const
{
    QStringList parts;
    for (int index = 0; index < m_state.count(ChannelKind::Temperature); ++index) {
        const Channel &sensor = m_state.channel({ChannelKind::Temperature, index});
        const QString doubt = sensor.isKnown() ? sensor.caption : keyOf(sensor.certainty);
        if (sensor.certainty != Certainty::Unknown)
            parts.append(u"%1: %2 °C"_s.arg(sensor.name, QString::number(sensor.value))
                         + (doubt.isEmpty() ? doubt : u" (%1)"_s.arg(doubt)));
    }
    for (const Fact &fact : m_state.facts())
        parts.append(u"%1: %2"_s.arg(fact.label, fact.text));
    return parts.join(u" · ");
}

void Device::start()
{
    if (!std::exchange(m_started, true))
        m_connection->start();
}

void Device::keepEverythingRead()
{
    disconnect(m_connection.get(), &Connection::established, this, nullptr); // Once is enough.
    connect(m_connection.get(), &Connection::established, this, [this] {
        m_connection->submit(
            {.run = [this] { return m_model->readEverything(); }, .priority = Priority::Poll});
    });
}

Reply Device::shutDown()
{
    if (!m_started)
        return Reply::ready(Done());
    m_holds->release(m_state.allRelays());
    m_relays->endTimers();
    const auto verdict = [this]() -> Outcome {
        const RelayMask left = m_relays->overdue();
        if (left.none())
            return Done();
        return Error::unreachable(tr("%1 is out of reach, so the pulse on relay %2 was not ended: "
                                     "the relay may still be on.")
                                      .arg(name(), left.toText()));
    };
    if (!m_queue->hasWrites())
        return Reply::ready(verdict());
    // An operation that does nothing marks the end of the writes ahead of it.
    const Reply drained = m_queue->submit({.run = [] { return finishedTask<Outcome>(Done()); }});
    return transformed(this, drained, [verdict](const Outcome &) { return verdict(); });
}

Reply Device::drain()
{
    return m_connection->submit({.run = [] { return finishedTask<Outcome>(Done()); }});
}

Reply Device::readEverything()
{
    return m_connection->submit({.run = [this] { return m_model->readEverything(); }});
}

Reply Device::writeAnalog(const QMap<int, double> &volts, Cause cause)
{
    PendingWrite wish{.cause = cause};
    RelayMask written;
    bool raises = false;
    for (const auto &[index, value] : volts.asKeyValueRange()) {
        wish.values[{ChannelKind::AnalogOutput, index}] = value;
        written.set(index);
        raises = raises || value > 0;
    }
    const auto run = [this, volts, written] {
        const Outcome safe = m_assumptions->checkWrite(ChannelKind::AnalogOutput, written);
        return safe ? m_model->writeAnalog(volts) : finishedTask(safe);
    };
    return m_connection->submit({.run = run, .write = wish, .maySwitchOn = raises});
}

Reply Device::assume(Assumption assumption)
{
    return m_connection->submit(
        {.run = [this, assumption] { return finishedTask(m_assumptions->assume(assumption)); }});
}

void Device::assumeForNow(Assumption assumption)
{
    m_assumptions->assumeForNow(assumption);
}

Reply Device::sendRaw(const QByteArray &request, Cause cause)
{
    return m_connection->submit({.run = [this, request] { return m_model->sendRaw(request); },
                                 .write = {.cause = cause, .isOpenEnded = true},
                                 .maySwitchOn = true});
}

Reply Device::submitWithCaution(const std::function<Task<Outcome>()> &work, const QString &caution,
                                Cause cause)
{
    const auto run = [this, work, caution] {
        if (caution.isEmpty() || m_state.relaysOn().none())
            return work();
        return finishedTask<Outcome>(
            Error::unsafe(tr("%1 Relay %2 is on: switch it off first, or add --yes.")
                              .arg(caution, m_state.relaysOn().toText())));
    };
    return m_connection->submit({.run = run, .write = {.cause = cause, .isOpenEnded = true}});
}

Reply Device::writeSettings(const SettingValues &values, const QString &caution, Cause cause)
{
    const Reply written = submitWithCaution(
        [this, values] { return m_model->writeSettings(values); }, caution, cause);
    return transformed(this, written, [this, values](const Outcome &outcome) {
        const Outcome readBack = checkReadBack(values);
        return outcome && !readBack ? readBack : outcome;
    });
}

Outcome Device::checkReadBack(const SettingValues &values) const
{
    for (const auto &[key, wanted] : values.asKeyValueRange()) {
        const qint64 held = m_state.settings().value(key);
        if (held == wanted)
            continue;
        const Setting *setting = m_state.findSetting(key);
        return Error::rejected(tr("The board did not take %1 = %2, and still holds %3: try again, "
                                  "if need be after switching it off and on.")
                                   .arg(key, setting->format(wanted), setting->format(held)));
    }
    return Done();
}

Reply Device::perform(const QString &action, const QList<qint64> &arguments, const QString &caution,
                      Cause cause)
{
    return submitWithCaution([=, this] { return m_model->perform(action, arguments); }, caution,
                             cause);
}

Outcome Device::restoreSettings(const QMap<QString, QString> &texts)
{
    m_config.settings.clear();
    for (const auto &[key, text] : texts.asKeyValueRange()) {
        const Setting *setting = m_state.findSetting(key);
        if (!setting || !m_state.keepsSettings()) {
            m_config.settings.insert(key, text); // Of no use now, but not ours to lose.
            continue;
        }
        const Result<qint64> value = setting->parse(text);
        if (!value)
            return value.error();
        m_state.restoreSetting(setting->key, setting->held(*value));
    }
    return Done();
}

void Device::forgetExtremes(ChannelId id)
{
    m_state.amend(id, [](Channel &channel) { channel.extremes.reset(); });
}

void Device::setPreferences(ChannelId id, const ChannelPreferences &preferences)
{
    m_state.amend(id, [&](Channel &channel) { channel.preferences = preferences; });
    emit setupChanged();
}

void Device::forgetName(ChannelId id)
{
    m_state.amend(id, [](Channel &channel) { channel.name = channel.defaultName; });
    emit setupChanged();
}

Outcome Device::rename(ChannelId id, const QString &name)
{
    if (name == m_state.channel(id).name)
        return Done();
    const Outcome checked = checkNewName(name);
    return checked ? setName(id, name, nameKey) : checked;
}

Outcome Device::restoreName(ChannelId id, const QString &name)
{
    const Outcome checked = checkStoredName(name);
    return checked ? setName(id, name, [](const QString &text) { return text.toCaseFolded(); })
                   : checked;
}

Outcome Device::setName(ChannelId id, const QString &name, QString (*keyOfName)(const QString &))
{
    const QString tidy = name.simplified();
    for (int index = 0; index < m_state.count(id.kind); ++index) {
        if (index != id.index
            && keyOfName(m_state.channel({id.kind, index}).name) == keyOfName(tidy))
            return Error::badInput(tr("Number %1 is already named \"%2\": choose another name.")
                                       .arg(QString::number(numberOf(index)), tidy));
    }
    m_state.amend(id, [&tidy](Channel &channel) { channel.name = tidy; });
    emit setupChanged();
    return Done();
}

} // namespace relaydeck
