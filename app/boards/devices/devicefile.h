#pragma once

#include "app/device/boardtype.h"
#include "protocols/modbus/point.h"
#include "protocols/serial/dialect.h"

namespace relaydeck {

/// A device that is described by data. docs/devices.md has the format.
struct DeviceFile {
    static constexpr int version = 1;
    static constexpr qint64 sizeLimit = 0x1'0000;
    static constexpr int nestingLimit = 8;

    /// As the option `device` has it: a built-in file's name, or the whole of any other.
    QString stored{};
    /// The id of its board type.
    QString type{};
    QString name{};
    /// What is printed on it, and what it looks like.
    QString looks{};
    /// Of the connection options.
    SettingValues defaults{};
    qsizetype examples = 0;

    QList<modbus::Point> points{};
    modbus::ReadLimits limits{};
    /// By the number of relays.
    QMap<int, serial::Dialect> dialects{};
};

QStringList builtInDevices();
/// As it was written, with its lines.
Result<QString> builtInDeviceText(const QString &name);

/// The error names the place of the first mistake. An example that fails is one.
Result<DeviceFile> parseDeviceFile(const QString &text);
/// From what `stored` has.
Result<DeviceFile> findDevice(const QString &stored);
/// From what a user has typed: a built-in file's name, or a path.
Result<DeviceFile> openDevice(const QString &nameOrPath);
/// An empty one if the options have none.
DeviceFile deviceIn(const OptionValues &options);

/// For the board type with this id.
Setting deviceOption(const QString &type);
DevicePreset presetOfDevice(const QString &stored);

} // namespace relaydeck
