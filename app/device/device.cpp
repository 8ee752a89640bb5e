#include "app/device/device.h"

#include "app/sim/simulator.h"

namespace relaydeck {

Device::Device(Clock &clock, const BoardType &type, BoardConfig config, const OptionValues &options,
               std::shared_ptr<Line> line)
    : Board(clock, type, std::move(config), options),
      m_line(std::move(line)),
      m_queue(clock),
      m_model(type.makeModel({clock, link(), m_queue, writableState()})),
      m_assumptions(writableState(), *m_model, writableConfig()),
      m_connection(clock, link(), m_queue, writableState(), *m_model, m_assumptions)
{
    restoreSettings();
    connect(&m_connection, &Connection::established, this, [this] {
        m_assumptions.applyConfigured();
        emit established();
        if (m_keepsEverythingRead)
            submit(
                {.run = [this] { return m_model->readEverything(); }, .priority = Priority::Poll});
    });
    connect(&m_queue, &OperationQueue::finished, this, [this](const Outcome &outcome) {
        if (outcome && state().isUsable())
            m_assumptions.applyConfigured(); // A board can restart without going away.
    });
    connect(&m_queue, &OperationQueue::wrote, &m_assumptions, &Assumptions::remember);
    connect(m_model.get(), &BoardModel::portRenamed, this, [this](const QString &port) {
        writableConfig().port = port;
        emit configChanged();
        emit writableState().conditionChanged();
    });
    connect(&state(), &BoardState::settingChanged, this, &Device::noteSetting);
    connect(&state(), &BoardState::conditionChanged, this, [this, known = options]() mutable {
        if (std::exchange(known, state().options()) != state().options())
            emit configChanged();
    });
    if (simulator()) {
        connect(simulator(), &Simulator::pluggedChanged, &state(), &BoardState::conditionChanged);
        connect(simulator(), &Simulator::faultsChanged, &state(), &BoardState::conditionChanged);
    }
}

Device::~Device()
{
    writableState().disconnect();
    m_connection.stop(Error::cancelled(tr("%1 was closed.").arg(name())));
}

// A setting that the board does not have is skipped, but stays in the user's configuration.
void Device::restoreSettings()
{
    for (const auto &[key, text] : std::as_const(writableConfig().settings).asKeyValueRange()) {
        const Setting *setting = state().keepsSettings() ? state().findSetting(key) : nullptr;
        if (const Result<qint64> value = setting ? setting->parse(text) : Error::badInput({}))
            writableState().restoreSetting(setting->key, setting->held(*value));
    }
}

void Device::noteSetting(const QString &key)
{
    if (!state().keepsSettings() || !state().readOnly().isEmpty())
        return;
    const Setting &setting = *state().findSetting(key);
    if (const qint64 value = state().settings().value(key); value == setting.defaultValue)
        writableConfig().settings.remove(key);
    else
        writableConfig().settings.insert(key, setting.format(value));
    emit configChanged();
}

BoardTraits Device::traits() const
{
    BoardTraits traits{.storesPulseLength = m_model->storesPulseLength(),
                       .offersHold = m_model->restartsTimers(),
                       .readsOutputs = m_model->readsOutputs(),
                       .needsRelayState = m_assumptions.needsStartingState(ChannelKind::Relay),
                       .needsAnalogState =
                           m_assumptions.needsStartingState(ChannelKind::AnalogOutput),
                       .remembersAWrite = m_assumptions.remembersAWrite(),
                       .linePort = link().port()};
    if (const Simulator *board = simulator()) {
        traits.simulation = Simulation{board->terminals(), board->faults(), {}, board->isPlugged()};
        for (const Fault &fault : std::as_const(traits.simulation->faults)) {
            if (board->hasFault(fault.name))
                traits.simulation->activeFaults.append(fault.name);
        }
    }
    return traits;
}

void Device::reconfigure(const BoardConfig &config)
{
    const bool assumesAnew =
        std::exchange(writableConfig().assumption, config.assumption) != config.assumption;
    BoardCondition condition = state().condition();
    condition.name = config.name;
    writableState().setCondition(condition);
    if (!assumesAnew)
        return;
    if (state().isUsable())
        m_assumptions.applyConfigured();
    emit writableState().conditionChanged();
}

void Device::start()
{
    if (!std::exchange(m_started, true))
        m_connection.start();
}

void Device::keepEverythingRead()
{
    if (!std::exchange(m_keepsEverythingRead, true) && state().isUsable())
        submit({.run = [this] { return m_model->readEverything(); }, .priority = Priority::Poll});
    start();
}

Reply Device::submit(Operation operation)
{
    start();
    return m_connection.submit(std::move(operation));
}

void Device::cancelOns(const Error &reason)
{
    m_queue.cancel(&Operation::maySwitchOn, reason);
}

void Device::withdraw(const void *tag)
{
    m_queue.cancel([tag](const Operation &operation) { return operation.tag == tag; },
                   Error::cancelled({}));
}

Reply Device::drain()
{
    return submit({.run = [] { return finishedTask<Outcome>(Done()); }});
}

Reply Device::readEverything()
{
    return submit({.run = [this] { return m_model->readEverything(); }});
}

Task<Outcome> Device::writeAnalog(AnalogValues levels)
{
    RelayMask written;
    for (const int index : levels.keys())
        written.set(index);
    const Outcome safe = m_assumptions.checkWrite(ChannelKind::AnalogOutput, written);
    if (!safe)
        return finishedTask(safe);
    for (const int index : written.indices()) {
        if (levels.value(index) != 0)
            m_assumptions.noteOnSent(ChannelKind::AnalogOutput, RelayMask::only(index));
    }
    return m_model->writeAnalog(levels);
}

Task<Outcome> Device::writeSettings(SettingValues values)
{
    const Outcome outcome = co_await m_model->writeSettings(values);
    if (!outcome)
        co_return outcome;
    for (const QString &key : values.keys()) {
        const qint64 held = state().settings().value(key);
        if (held == values.value(key))
            continue;
        const Setting *setting = state().findSetting(key);
        co_return Error::rejected(
            tr("The board did not take %1 = %2, and still holds %3: try again, "
               "if need be after switching it off and on.")
                .arg(key, setting->format(values.value(key)), setting->format(held)));
    }
    co_return outcome;
}

} // namespace relaydeck
