#include "app/station/waitfor.h"

#include "app/core/duration.h"
#include "app/station/conditions.h"

namespace relaydeck {

WaitFor::WaitFor(BoardSet &boards, const Script::WaitFor &wanted, std::optional<Location> location,
                 std::optional<Instant> deadline)
    : m_timeout(boards.clock(), [this, &boards, wanted] {
          const QString found =
              m_state ? u' ' + remarkOf(checkTrigger(wanted.when, boards)) : QString();
          m_ended.finish(Error::rejected((tr("\"%1\" did not come within %2.")
                                              .arg(wanted.text, formatDuration(*wanted.timeout))
                                          + found)
                                             .trimmed()));
      })
{
    if (subjectOf(wanted.when)) {
        watchState(boards, wanted.when);
    } else {
        m_time.emplace(boards.clock(), wanted.when, location);
        connect(&*m_time, &ClockTrigger::fired, this, [this] { m_ended.finish(Done()); });
        connect(&*m_time, &ClockTrigger::missed, this,
                [this](const QString &reason) { m_ended.finish(Error::late(reason)); });
    }
    if (deadline)
        m_timeout.startAt(*deadline);
}

void WaitFor::watchState(BoardSet &boards, const When &when)
{
    if (Device *device = boards.find(subjectOf(when)->board))
        device->keepEverythingRead();
    const auto giveUp = [this](const QString &reason) {
        m_ended.finish(Error::unreachable(reason));
    };
    if (const auto *press = std::get_if<when::Pressed>(&when)) {
        const PressTrigger *trigger = &m_press.emplace(boards, *press, [] { return false; });
        connect(trigger, &PressTrigger::wentMissing, this, giveUp);
        connect(trigger, &PressTrigger::fired, this, [this] { m_ended.finish(Done()); });
        return;
    }
    const StateTrigger *trigger = &m_state.emplace(boards, when);
    connect(trigger, &StateTrigger::wentMissing, this, giveUp);
    if (const auto *change = std::get_if<when::Changes>(&when); !change || change->to) {
        connect(trigger, &StateTrigger::becameTrue, this, [this] { m_ended.finish(Done()); });
        return;
    }
    connect(trigger, &StateTrigger::changed, this, [this](const StateTrigger::Change &change) {
        if (change.kind != StateTrigger::Change::Kind::First)
            m_ended.finish(Done());
    });
}

} // namespace relaydeck
