#pragma once

#include "app/station/alarms/targetqueue.h"
#include "app/station/alarms/targets.h"

namespace relaydeck {

/// Gets alarms out of the computer: a queue for each target, and the heartbeat.
class Messenger : public QObject
{
    Q_OBJECT

public:
    explicit Messenger(Clock &clock);

    /// For a test, in place of the Courier.
    void setDelivery(Delivery deliver) { m_deliver = std::move(deliver); }
    void start(const QString &workspacePath, const Result<Targets> &targets,
               const QMap<QString, Outbox> &outboxes);
    /// The heartbeat goes only while automation runs.
    void setBeating(bool isBeating);
    void tell(const Alarm &alarm);

    QMap<QString, Outbox> outboxes() const;
    TargetsReport report() const;
    bool isBusy() const;
    /// Whether an alarm that this target takes nothing is over.
    bool isWell(const QString &name) const;

    /// These are saved before they take effect.
    Reply add(const AlarmTarget &wanted);
    Reply remove(const QString &name);
    Reply setHeartbeat(const Heartbeat &wanted);
    /// Sends a test message, once. With nothing but a name, to the stored target.
    Reply test(const AlarmTarget &wanted);

signals:
    void changed();
    void alarm(const relaydeck::Alarm &alarm);

private:
    Reply change(const std::function<Outcome(Targets &)> &action);
    void use(const Targets &targets, const QMap<QString, Outbox> &outboxes);
    void beat();

    Clock &m_clock;
    QString m_workspacePath;
    Targets m_targets;
    /// Set while the targets cannot be read: what waits for them.
    std::optional<QMap<QString, Outbox>> m_unread;
    Reply m_changing = Reply::ready(Done());
    Courier m_courier;
    Delivery m_deliver = std::bind_front(&Courier::deliver, &m_courier);
    std::map<QString, std::unique_ptr<TargetQueue>> m_queues;
    bool m_isBeating = false;
    QString m_heartbeatTrouble;
    Timer m_beatTimer{m_clock, [this] { beat(); }};
};

} // namespace relaydeck
