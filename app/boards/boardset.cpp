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
    return std::make_unique<Device>(m_clock, *kind->type, config, kind->options, *line);
}

Result<Device *> BoardSet::add(const BoardConfig &config, const QString &folder)
{
    Q_ASSERT(!find(config.id));
    Result<std::unique_ptr<Device>> made = make(config, folder);
    if (!made)
        return made.error();
    Device *device = (m_devices[config.id] = std::move(*made)).get();
    m_order.append(device);
    connect(&device->state(), &BoardState::happened, this, [this](const Event &event) {
        emit happened(event);
        if (const auto own = m_events.find(event.boardId); own != m_events.end())
            emit own->second.happened(event);
    });
    connect(&device->state(), &BoardState::certaintyChanged, this,
            [this, board = config.id](ChannelId id) {
                if (const auto own = m_events.find(board); own != m_events.end())
                    emit own->second.certaintyChanged(id);
            });
    emit added(device);
    return device;
}

std::unique_ptr<Device> BoardSet::take(Device *device)
{
    std::unique_ptr<Device> taken = std::move(m_devices.extract(device->id()).mapped());
    m_order.removeOne(device);
    emit removed(device);
    if (const auto own = m_events.find(device->id()); own != m_events.end())
        emit own->second.certaintyChanged(std::nullopt);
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
