#pragma once

#include "app/boards/portpool.h"
#include "app/device/catalog.h"
#include "app/device/device.h"

#include <vector>

namespace relaydeck {

/// The boards in use, each on its link.
class BoardSet : public QObject
{
    Q_OBJECT

public:
    explicit BoardSet(Clock &clock, QObject *parent = nullptr);
    ~BoardSet() override;

    Clock &clock() const { return m_clock; }
    PortPool &ports() { return m_lines; }
    QList<Device *> devices() const;
    const Catalog &catalog() const;
    /// By name, in any letter case; else null.
    Device *find(const QString &name) const;
    Result<Device *> named(const QString &name) const;
    /// The board that this configuration reaches; else null. An error if it has other options.
    Result<Device *> match(const BoardConfig &config) const;
    /// The wanted name, with a number after it if it is taken.
    QString freeName(const QString &wanted) const;

    /// Checks the configuration and adds the board. No port is opened until the device is started.
    Result<Device *> add(BoardConfig config);
    /// The same for a board of a workspace, whose name an earlier release may have allowed.
    Result<Device *> restore(BoardConfig config);
    /// Winds the board up first, so that no pulse is left hanging. Finishes when it is gone.
    Reply remove(Device *device);
    /// Winds up every board; see Device::shutDown.
    Reply shutDown();

signals:
    void added(relaydeck::Device *device);
    /// The device is no longer listed, and is destroyed straight afterwards.
    void removed(relaydeck::Device *device);
    void catalogChanged();
    void happened(const relaydeck::Event &event);

private:
    Outcome checkPlace(const Link &link, const SettingValues &options) const;
    void destroyLeaving();
    void dropCatalog();

    Clock &m_clock;
    PortPool m_lines{m_clock};
    std::vector<std::unique_ptr<Device>> m_devices;
    QList<std::pair<QPointer<Device>, std::function<void()>>> m_leaving;
    /// Made when it is first needed after a change.
    mutable std::optional<Catalog> m_catalog;
    Timer m_removalTimer;
};

} // namespace relaydeck
