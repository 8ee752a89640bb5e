#pragma once

#include "app/core/result.h"

#include <QObject>
#include <QSocketNotifier>

#include <optional>

namespace relaydeck {

/// A USB HID device that any program can open, made through Linux's uhid. It has one feature report
/// of eight bytes, with no number.
class VirtualHid : public QObject
{
    Q_OBJECT

public:
    struct Identity {
        quint16 vendor = 0;
        quint16 product = 0;
        QString name{};
    };

    ~VirtualHid() override;

    Outcome open(const Identity &identity);
    /// To other programs, this is an unplug.
    void close();
    /// Where it seems to be plugged in.
    static QString socket();
    /// Ends the read that is waiting, if one is. Nothing fails it.
    void answer(const std::optional<QByteArray> &report);

signals:
    void reportWanted();
    /// With a zero in front, whether as a feature or as an output report.
    void reportWritten(const QByteArray &report);

private:
    struct Read {
        quint32 id;
        quint8 number;
    };

    void readEvent();

    int m_descriptor = -1;
    std::unique_ptr<QSocketNotifier> m_notifier;
    std::optional<Read> m_read;
};

} // namespace relaydeck
