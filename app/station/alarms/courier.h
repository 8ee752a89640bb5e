#pragma once

#include "app/core/future.h"
#include "app/station/alarms/alarm.h"

#include <QThreadPool>

#include <atomic>

namespace relaydeck {

struct Parcel {
    AlarmTarget target{};
    /// Empty to fetch the address only.
    QByteArray body{};
    bool isUrgent = false;
};

struct Receipt {
    /// Empty if the parcel was taken. It has no address and no token.
    QString trouble{};
    /// How long the server has asked us to wait.
    Millis retryAfter = 0ms;
};

/// Takes parcels to servers and programs, each on a thread of its own: even loading the TLS library
/// would hold up a relay.
class Courier
{
public:
    static constexpr Millis patience = 20s;

    Courier();
    /// Gives up what is under way.
    ~Courier() { m_isCalledBack = true; }
    Q_DISABLE_COPY_MOVE(Courier)

    Future<Receipt> deliver(const Parcel &parcel);

private:
    std::atomic<bool> m_isCalledBack = false;
    QThreadPool m_threads;
};

} // namespace relaydeck
