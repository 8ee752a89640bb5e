#pragma once

#include "app/core/clock.h"
#include "app/station/alarms/alarmsfile.h"
#include "app/station/alarms/courier.h"

#include <QObject>

namespace relaydeck {

using Delivery = std::function<Future<Receipt>(const Parcel &)>;

/// Sends alarms to one target: one message at a time, again until it is taken, and at a limited
/// rate with a summary of the rest.
class TargetQueue : public QObject
{
    Q_OBJECT

public:
    TargetQueue(Clock &clock, Delivery deliver, AlarmTarget target, const Outbox &stored);

    const AlarmTarget &target() const { return m_target; }
    /// For the start of an alarm, and for its end.
    void tell(const Alarm &alarm);
    Outbox outbox() const;
    /// Why the last try has failed; empty if it has not.
    const QString &trouble() const { return m_trouble; }
    /// Whether one of the first tries is under way, or about to be.
    bool isBusy() const;

    /// The message for one alarm.
    static Parcel parcelFor(const AlarmTarget &target, const Alarm &alarm, const Clock &clock);

signals:
    /// A try has ended.
    void changed();
    /// Once, when several tries in a row have failed.
    void failing();

private:
    struct Letter {
        Alarm alarm;
        Instant notBefore{};
    };

    QList<Letter>::reverse_iterator lastLetterOf(const Alarm &alarm);
    void send();
    void settle(const Receipt &receipt, int dropped);
    void keepInBounds();

    Clock &m_clock;
    Delivery m_deliver;
    AlarmTarget m_target;
    QList<Letter> m_waiting;
    QList<Letter> m_underWay;
    int m_dropped = 0;
    int m_failures = 0;
    QString m_trouble;
    Instant m_retryAt{};
    /// When the allowance of messages was last empty; it grows by one in each interval.
    Instant m_emptyAt = Instant::min();
    Timer m_timer{m_clock, [this] { send(); }};
};

} // namespace relaydeck
