#pragma once

#include "app/core/result.h"

#include <functional>
#include <memory>

namespace relaydeck {

/// A HID device as the system lists it.
struct HidNode {
    /// "/dev/hidraw3", which changes with each replug.
    QString path{};
    QString product{};
    /// "usb-0000:00:14.0-2"; empty if it is not known.
    QString socket{};
};

/// An open HID device. Each call blocks until the device answers or USB gives up.
class HidDevice
{
public:
    virtual ~HidDevice() = default;

    /// Reads feature report 0, including its leading report number. Empty if the transfer fails.
    virtual QByteArray readFeature(qsizetype size) = 0;
    virtual bool writeFeature(const QByteArray &report) = 0;
};

/// The HID devices of this computer. Any thread may use it.
struct HidSystem {
    std::function<QList<HidNode>(quint16 vendor, quint16 product)> list{};
    std::function<Result<std::shared_ptr<HidDevice>>(const QString &path)> open{};

    /// The implementation that uses hidapi.
    static HidSystem real();
};

} // namespace relaydeck
