#pragma once

#include "app/core/result.h"
#include "app/link/exchange.h"

#include <QObject>

namespace relaydeck {

/// One connection to a port. A Link makes a new one for every attempt and ends it by deleting it.
class Transport : public QObject
{
    Q_OBJECT

public:
    /// Whether a network lies between, which may be slow and may add text of its own.
    virtual bool isRemote() const { return false; }
    /// Ends in `opened()` or `failed()`, perhaps before it returns.
    virtual void open() = 0;
    virtual void write(const QByteArray &bytes) = 0;
    virtual void setBaud(int /*baud*/) {}
    virtual void setParity(Parity /*parity*/) {}
    virtual void setStopBits(int /*count*/) {}
    /// What has not left yet never will, so a command that has failed cannot arrive later.
    virtual void dropUnsent() {}

signals:
    void opened();
    void received(const QByteArray &bytes);
    /// What is wrong with a line that still works, and its cure; empty when that is over.
    void conditionChanged(const QString &trouble);
    /// It could not be opened, or it broke. May come more than once.
    void failed(const relaydeck::Error &error);
    /// In place of `failed()`: a server has closed the connection.
    void hungUp(const relaydeck::Error &error);
};

} // namespace relaydeck
