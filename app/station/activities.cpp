#include "app/station/activities.h"

#include "app/core/replies.h"
#include "app/station/offlisting.h"

namespace relaydeck {
namespace {

constexpr Millis changeInterval = 50ms;

/// Adds to the error whether the activity's due offs were sent or have failed.
Error withOffs(Error error, const Activity &activity, const Outcome &offs)
{
    if (!offs && !error.message.contains(offs.error().message))
        return {offs.error().kind, error.message + u' ' + offs.error().message};
    if (offs && !offs->note.isEmpty() && activity.hasLaterSteps)
        error.message += u' '
                         + Activities::tr("The relays that it used are being switched off: %1.")
                               .arg(offs->note.split(u'\n').join(u", "));
    return error;
}

} // namespace

Activities::Activities(Clock &clock, DueOffs &dueOffs, ActivityId &lastId)
    : m_dueOffs(dueOffs),
      m_lastId(lastId),
      m_cleanUpTimer(clock, [this] { std::exchange(m_ended, {}); }),
      m_changeTimer(clock, [this] { emit changed(); })
{
    connect(&dueOffs, &DueOffs::changed, this, &Activities::noteProgress);
}

Reply Activities::start(const ActivityPtr &activity, std::function<Reply()> work)
{
    const ActivityId id = activity->info.id = ++m_lastId;
    const Reply reply = m_entries.emplace(id, Entry{activity, work}).first->second.promise.future();
    if (activity->info.kind != ActivityKind::Command)
        noteProgress();
    work().then(this, [this, id](const Outcome &outcome) { end(id, outcome); });
    return reply;
}

Reply Activities::attach(const Activity &activity, Task<Outcome> task)
{
    const Promise<Outcome> promise;
    const auto found = m_entries.find(activity.info.id);
    if (task.await_ready() || found == m_entries.end())
        return Reply::ready(task.await_ready() ? task.await_resume() : *activity.stopReason);
    std::list<Task<Outcome>> &tasks = found->second.tasks;
    const auto place = tasks.insert(tasks.end(), std::move(task));
    place->then([this, id = activity.info.id, place, promise](const Outcome &outcome) {
        if (const auto entry = m_entries.find(id); entry != m_entries.end())
            entry->second.tasks.erase(place);
        promise.finish(outcome);
    });
    return promise.future();
}

void Activities::end(ActivityId id, const Outcome &outcome)
{
    const auto found = m_entries.find(id);
    if (found == m_entries.end() || std::exchange(found->second.isEnding, true))
        return;
    const ActivityPtr activity = found->second.activity;
    if (outcome && !activity->stopReason) {
        activity->stopReason = Error::cancelled(tr("The activity has ended."));
        m_dueOffs.noteDone(*activity);
        return finish(id, outcome);
    }
    if (!activity->stopReason)
        activity->stopReason = outcome.error();
    emit stopping(*activity);
    m_dueOffs.noteCutShort(*activity).then(this, [this, activity](const Outcome &offs) {
        allOf(this, activity->unstoppableWrites)
            .then(this, [this, activity, offs](const Outcome &) {
                finish(activity->info.id, withOffs(*activity->stopReason, *activity, offs));
            });
    });
}

void Activities::finish(ActivityId id, const Outcome &outcome)
{
    const auto node = m_entries.extract(id);
    if (node.empty())
        return;
    const Promise<Outcome> promise = node.mapped().promise;
    if (node.mapped().activity->info.kind != ActivityKind::Command)
        noteProgress();
    m_ended.push_back(std::move(node.mapped()));
    m_cleanUpTimer.start(0ms);
    promise.finish(outcome);
    emit ended();
}

// Every activity is marked as stopped before any is ended, so that none resumes when another ends.
Reply Activities::stop(const Filter &filter, const Error &reason, const std::optional<Origin> &by)
{
    QList<ActivityId> ids;
    QList<Reply> ends;
    for (const auto &[id, entry] : m_entries) {
        if (!filter(*entry.activity))
            continue;
        if (!entry.activity->stopReason && !entry.activity->isAllOff) {
            entry.activity->stopReason = reason;
            entry.activity->stoppedBy = by;
            ids.append(id);
        }
        ends.append(transformed(this, entry.promise.future(), [](const Outcome &outcome) {
            return outcome || outcome.error().kind == Error::Kind::Cancelled ? Done() : outcome;
        }));
    }
    for (const ActivityId id : std::as_const(ids))
        end(id, reason);
    return allOf(this, ends);
}

void Activities::clear()
{
    for (const auto &[id, entry] : m_entries)
        entry.activity->stopReason = Error::cancelled(tr("Relaydeck ended."));
    std::exchange(m_entries, {});
    m_ended.clear();
}

void Activities::noteProgress()
{
    if (!m_changeTimer.isActive())
        m_changeTimer.start(changeInterval);
}

QList<ActivityInfo> Activities::list(const Catalog &catalog) const
{
    QList<ActivityInfo> infos;
    for (const auto &[id, entry] : m_entries) {
        if (entry.activity->info.kind != ActivityKind::Command)
            infos.append(entry.activity->info);
    }
    return infos + listDueOffs(m_dueOffs, catalog);
}

bool Activities::any(const Filter &filter) const
{
    return std::ranges::any_of(
        m_entries, [&filter](const auto &known) { return filter(*known.second.activity); });
}

QSet<QString> Activities::boardsInUse() const
{
    const QStringList owed = m_dueOffs.boardsInUse();
    QSet<QString> boards(owed.begin(), owed.end());
    for (const auto &[id, entry] : m_entries)
        boards += entry.activity->boards;
    return boards;
}

} // namespace relaydeck
