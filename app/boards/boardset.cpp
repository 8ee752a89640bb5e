#include "app/boards/boardset.h"

#include "app/boards/declarations.h"
#include "app/boards/portnames.h"

namespace relaydeck {

Device *BoardSet::find(const QString &id) const
{
    const auto found = m_devices.find(id);
    return found == m_devices.end() ? nullptr : found->second.get();
}

Result<std::unique_ptr<Device>> BoardSet::make(const BoardConfig &config, const QString &folder)
{
    const Result<BoardKind> kind = BoardKind::of(config);
    const Result<std::shared_ptr<Line>> line =
        kind ? m_ports.lineTo(portInFolder(config.port, folder), *kind->type, kind->options)
             : kind.error();
    if (!line)
        return line.error();
    const BoardUse use{[this, id = config.id] {
                           const auto found = m_listeners.find(id);
                           return found != m_listeners.end() && !found->second.expired();
                       },
                       config.isGuest ? QString() : m_stateFileOf(config.id)};
    return std::make_unique<Device>(m_clock, *kind->type, config, kind->options, *line, use);
}

BoardSet::Listening BoardSet::listenToInputsOf(const QString &id)
{
    const Listening known = m_listeners[id].lock();
    const Listening listening = known ? known : std::make_shared<bool>();
    m_listeners[id] = listening;
    return listening;
}

Result<Device *> BoardSet::add(const BoardConfig &config, const QString &folder)
{
    Q_ASSERT(!find(config.id));
    Result<std::unique_ptr<Device>> made = make(config, folder);
    if (!made)
        return made.error();
    Device *device = (m_devices[config.id] = std::move(*made)).get();
    m_order.append(device);
    BoardEvents *events = &m_events[config.id];
    connect(&device->state(), &BoardState::happened, this, [this, events](const Event &event) {
        emit happened(event);
        emit events->happened(event);
    });
    connect(&device->state(), &BoardState::certaintyChanged, events,
            &BoardEvents::certaintyChanged);
    connect(&device->state(), &BoardState::channelChanged, events, &BoardEvents::changed);
    connect(&device->state(), &BoardState::conditionChanged, events,
            [events] { emit events->changed(std::nullopt); });
    emit added(device);
    emit events->changed(std::nullopt);
    return device;
}

std::unique_ptr<Device> BoardSet::take(Device *device)
{
    std::unique_ptr<Device> taken = std::move(m_devices.extract(device->id()).mapped());
    m_order.removeOne(device);
    emit removed(device);
    emit m_events.at(device->id()).certaintyChanged(std::nullopt);
    emit m_events.at(device->id()).changed(std::nullopt);
    return taken;
}

void BoardSet::sort(const QStringList &ids)
{
    QHash<QString, qsizetype> places;
    for (const QString &id : ids)
        places.insert(id, places.size());
    std::ranges::stable_sort(m_order, {}, [&places](const Device *device) {
        return places.value(device->id(), places.size());
    });
}

} // namespace relaydeck
