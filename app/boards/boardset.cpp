#include "app/boards/boardset.h"

#include "app/boards/registry.h"
#include "app/core/replies.h"
#include "app/device/names.h"

namespace relaydeck {
namespace {

Error nameIsTaken(const QString &name)
{
    return Error::badInput(
        BoardSet::tr("There is already a board named \"%1\": choose another name.")
            .arg(name.simplified()));
}

} // namespace

BoardSet::BoardSet(Clock &clock, QObject *parent)
    : QObject(parent), m_clock(clock), m_removalTimer(clock, [this] { destroyLeaving(); })
{
}

BoardSet::~BoardSet()
{
    m_devices.clear(); // Their last replies may still reach us.
}

QList<Device *> BoardSet::devices() const
{
    QList<Device *> result;
    for (const auto &device : m_devices)
        result.append(device.get());
    return result;
}

const Catalog &BoardSet::catalog() const
{
    if (m_catalog)
        return *m_catalog;
    QList<Catalog::Board> boards;
    for (const auto &device : m_devices) {
        Catalog::Board &board = boards.emplace_back(Catalog::Board{device->name()});
        for (const ChannelKind kind : terminalKinds) {
            for (int index = 0; index < device->state().count(kind); ++index) {
                const Channel &channel = device->state().channel({kind, index});
                board.channels[kind].append({channel.name, channel.preferences.scale});
            }
        }
    }
    return m_catalog.emplace(boards);
}

void BoardSet::dropCatalog()
{
    m_catalog.reset();
    emit catalogChanged();
}

Device *BoardSet::find(const QString &name) const
{
    const auto found = findByName(m_devices, name, &Device::name);
    return found == m_devices.end() ? nullptr : found->get();
}

Result<Device *> BoardSet::named(const QString &name) const
{
    Device *device = find(name);
    return device ? Result(device) : catalog().boardNamed(name).error();
}

Result<Device *> BoardSet::match(const BoardConfig &config) const
{
    const Result<const BoardType *> type = findBoardType(config.type);
    if (!type)
        return type.error();
    const Result<SettingValues> options =
        (*type)->parseOptions(config.options, BoardType::Purpose::Simulation);
    if (!options)
        return options.error();
    for (const auto &device : m_devices) {
        const SettingValues &held = device->state().options();
        if (device->simulator() || &device->type() != *type
            || identityOf(device->link().port()) != identityOf(tidyPort(config.port))
            || held.value(addressKey) != options->value(addressKey))
            continue;
        for (const QString &given : config.options.keys()) {
            if (const QString key = (*type)->findOption(given)->key;
                held.contains(key) && held.value(key) != options->value(key))
                return Error::badInput(tr("That board is already set up as \"%1\", with another "
                                          "%2: use --board, or remove it.")
                                           .arg(device->name(), key));
        }
        return device.get();
    }
    return nullptr;
}

QString BoardSet::freeName(const QString &wanted) const
{
    QString name = wanted;
    for (int number = 2; find(name); ++number)
        name = u"%1 %2"_s.arg(wanted, QString::number(number));
    return name;
}

Outcome BoardSet::checkPlace(const Link &link, const SettingValues &options) const
{
    for (const auto &other : m_devices) {
        if (&other->link() != &link
            || other->state().options().value(addressKey) != options.value(addressKey))
            continue;
        return Error::badInput((options.contains(addressKey)
                                    ? tr("\"%2\" already has that address on %1.")
                                    : tr("%1 is already the port of \"%2\"."))
                                   .arg(link.port(), other->name()));
    }
    return Done();
}

Result<Device *> BoardSet::add(BoardConfig config)
{
    if (config.name.trimmed().isEmpty())
        return restore(config);
    if (find(config.name))
        return nameIsTaken(config.name);
    const Outcome named = checkNewName(config.name);
    return named ? restore(config) : named.error();
}

Result<Device *> BoardSet::restore(BoardConfig config)
{
    const Result<const BoardType *> found = findBoardType(config.type);
    if (!found)
        return found.error();
    const BoardType &type = **found;
    config.type = type.id;
    config.port = tidyPort(config.port);
    config.name =
        config.name.trimmed().isEmpty() ? freeName(type.shortName) : config.name.simplified();
    if (const Device *other = find(config.name);
        other && other->name().compare(config.name, Qt::CaseInsensitive) == 0)
        return nameIsTaken(config.name);
    if (const Outcome named = checkStoredName(config.name); !named)
        return named.error();
    const Result<SettingValues> options = type.parseOptions(
        config.options,
        config.port == simulatedPort ? BoardType::Purpose::Simulation : BoardType::Purpose::Board);
    if (!options)
        return options.error();
    const Result<std::shared_ptr<Line>> line = m_lines.lineTo(config.port, type, *options);
    if (!line)
        return line.error();
    if (const Outcome free = checkPlace(*(*line)->link, *options); !free)
        return free.error();

    auto made = std::make_unique<Device>(m_clock, type, config, *options, *line);
    if (const Outcome restored = made->restoreSettings(config.settings); !restored)
        return restored.error();
    Device *device = m_devices.emplace_back(std::move(made)).get();
    connect(&device->state(), &BoardState::happened, this, &BoardSet::happened);
    connect(device, &Device::setupChanged, this, &BoardSet::dropCatalog);
    dropCatalog();
    emit added(device);
    return device;
}

Reply BoardSet::remove(Device *device)
{
    const Promise<Outcome> gone;
    // Replies finish deep inside the device, so it is destroyed from the event loop.
    device->shutDown().then(this, [this, gone, leaving = QPointer(device)](const Outcome &outcome) {
        m_leaving.append({leaving, [gone, outcome] { gone.finish(outcome); }});
        m_removalTimer.start(0ms);
    });
    return gone.future();
}

void BoardSet::destroyLeaving()
{
    for (const auto &entry : std::exchange(m_leaving, {})) {
        const auto found = std::find_if(m_devices.begin(), m_devices.end(), [&](const auto &known) {
            return known.get() == entry.first;
        });
        if (found != m_devices.end()) {
            const std::unique_ptr<Device> leaving = std::move(*found);
            m_devices.erase(found);
            dropCatalog();
            emit removed(leaving.get());
        }
        entry.second();
    }
}

Reply BoardSet::shutDown()
{
    QList<Reply> replies;
    for (Device *device : devices())
        replies.append(device->shutDown());
    return allOf(this, replies);
}

} // namespace relaydeck
