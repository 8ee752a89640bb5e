#include "app/station/alarms/messenger.h"

#include "app/core/background.h"
#include "app/workspace/automation.h"

#include <QFileInfo>

namespace relaydeck {
namespace {

Outcome checkProgram(const AlarmTarget &target)
{
    const QFileInfo file(target.program);
    if (target.program.isEmpty() || (file.isFile() && file.isExecutable()))
        return Done();
    return Error::badInput(Text::tr("%1 is not an executable file.").arg(target.program));
}

} // namespace

Messenger::Messenger(Clock &clock) : m_clock(clock) {}

void Messenger::start(const QString &workspacePath, const Result<Targets> &targets,
                      const QMap<QString, Outbox> &outboxes)
{
    m_workspacePath = workspacePath;
    if (targets)
        return use(*targets, outboxes);
    m_unread = outboxes;
    emit alarm({tr("Alarms are not sent to their targets. %1").arg(targets.error().message),
                Alarm::Kind::Unsent});
}

void Messenger::use(const Targets &targets, const QMap<QString, Outbox> &outboxes)
{
    m_targets = targets;
    m_unread.reset();
    std::erase_if(m_queues, [&targets](const auto &entry) {
        return !namesOf(targets.all).contains(entry.first);
    });
    for (const AlarmTarget &target : targets.all) {
        if (m_queues.contains(target.name))
            continue;
        const TargetQueue *queue = (m_queues[target.name] = std::make_unique<TargetQueue>(
                                        m_clock, m_deliver, target, outboxes.value(target.name)))
                                       .get();
        connect(queue, &TargetQueue::changed, this, &Messenger::changed);
        connect(queue, &TargetQueue::failing, this, [this, queue] {
            const QString &name = queue->target().name;
            emit alarm({tr("Alarms do not reach \"%1\". %2").arg(name, queue->trouble()),
                        Alarm::Kind::Unsent, name});
        });
    }
    m_beatTimer.start(0ms);
}

void Messenger::setBeating(bool isBeating)
{
    if (std::exchange(m_isBeating, isBeating) != isBeating)
        m_beatTimer.start(0ms);
}

void Messenger::beat()
{
    if (!m_isBeating || m_targets.heartbeat.url.isEmpty())
        return m_heartbeatTrouble.clear();
    m_deliver({{.url = m_targets.heartbeat.url}})
        .then(this, [this, began = m_clock.now()](const Receipt &receipt) {
            m_heartbeatTrouble = receipt.trouble;
            if (!m_beatTimer.isActive())
                m_beatTimer.startAt(began + m_targets.heartbeat.every);
        });
}

void Messenger::tell(const Alarm &alarm)
{
    for (const auto &[name, queue] : m_queues) {
        if (alarm.kind != Alarm::Kind::Unsent || alarm.subject != name)
            queue->tell(alarm);
    }
}

QMap<QString, Outbox> Messenger::outboxes() const
{
    QMap<QString, Outbox> all = m_unread.value_or(QMap<QString, Outbox>());
    for (const auto &[name, queue] : m_queues) {
        if (const Outbox outbox = queue->outbox(); !outbox.waiting.isEmpty() || outbox.spent)
            all.insert(name, outbox);
    }
    return all;
}

TargetsReport Messenger::report() const
{
    TargetsReport report{{}, m_targets.heartbeat, m_heartbeatTrouble};
    for (AlarmTarget target : m_targets.all) {
        const TargetQueue &queue = *m_queues.at(target.name);
        const bool hasToken = !std::exchange(target.token, {}).isEmpty();
        report.targets.append(
            {target, hasToken, static_cast<int>(queue.outbox().waiting.size()), queue.trouble()});
    }
    return report;
}

bool Messenger::isBusy() const
{
    return std::ranges::any_of(m_queues, [](const auto &entry) { return entry.second->isBusy(); });
}

bool Messenger::isWell(const QString &name) const
{
    const auto found = m_queues.find(name);
    return found == m_queues.end() ? !m_unread : found->second->outbox().waiting.isEmpty();
}

// One after the other, so that none is lost.
Reply Messenger::change(const std::function<Outcome(Targets &)> &action)
{
    if (m_workspacePath.isEmpty())
        return Reply::ready(
            Error::badInput(tr("This workspace is not saved, so its alarms cannot be sent on.")));
    const Promise<Outcome> done;
    std::exchange(m_changing, done.future()).then(this, [this, action, done](const Outcome &) {
        Targets targets = m_targets;
        if (const Outcome changed = action(targets); !changed)
            return done.finish(changed);
        inBackground<Outcome>(std::bind_front(&Targets::write, targets, m_workspacePath),
                              Worker::shared())
            .then(this, [this, targets, done](const Outcome &written) {
                if (written) {
                    use(targets, m_unread.value_or(QMap<QString, Outbox>()));
                    emit changed();
                }
                done.finish(written);
            });
    });
    return done.future();
}

Reply Messenger::add(const AlarmTarget &wanted)
{
    return change([wanted](Targets &targets) -> Outcome {
        const Result<AlarmTarget> target = checked(wanted);
        if (!target)
            return target.error();
        if (findNamed(targets.all, target->name))
            return Error::badInput(tr("There is a target \"%1\" already.").arg(target->name));
        if (targets.all.size() >= AlarmTarget::most)
            return Error::badInput(tr("Alarms go to %1 targets at most.").arg(AlarmTarget::most));
        targets.all.append(*target);
        return checkProgram(*target);
    });
}

Reply Messenger::remove(const QString &name)
{
    return change([name](Targets &targets) { return removeNamed(targets.all, name); });
}

Reply Messenger::setHeartbeat(const Heartbeat &wanted)
{
    return change([wanted](Targets &targets) -> Outcome {
        const Result<Heartbeat> heartbeat = checked(wanted);
        if (!heartbeat)
            return heartbeat.error();
        targets.heartbeat = *heartbeat;
        return Done();
    });
}

Reply Messenger::test(const AlarmTarget &wanted)
{
    const bool isStored = wanted.url.isEmpty() && wanted.program.isEmpty();
    const Result<AlarmTarget> target =
        isStored ? findNamed(m_targets.all, wanted.name) : checked(wanted);
    if (!target)
        return Reply::ready(target.error());
    const QDateTime now = m_clock.wallTime();
    const Alarm sample{
        .text = tr("This is a test of Relaydeck's alarms."), .since = now, .ended = now};
    const Promise<Outcome> done;
    m_deliver(TargetQueue::parcelFor(*target, sample, m_clock))
        .then(this, [done](const Receipt &receipt) {
            done.finish(receipt.trouble.isEmpty()
                            ? Outcome(Done{tr("The test message was accepted.")})
                            : Error::unreachable(receipt.trouble));
        });
    return done.future();
}

} // namespace relaydeck
