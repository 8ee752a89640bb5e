#pragma once

#include "app/core/task.h"
#include "app/device/catalog.h"
#include "app/station/dueoffs.h"

namespace relaydeck {

/// The station's running activities. Each has an id and an owner, so that neither a rename nor
/// another client can change which one a stop applies to.
class Activities : public QObject
{
    Q_OBJECT

public:
    using Filter = std::function<bool(const Activity &)>;

    Activities(Clock &clock, DueOffs &dueOffs, ActivityId &lastId);

    /// Gives the activity its id, and starts its work, which is kept until the activity has ended.
    /// If the work fails or is stopped, the reply waits until its due offs have been tried.
    Reply start(const ActivityPtr &activity, std::function<Reply()> work);
    /// Runs a coroutine, and destroys it when the activity has ended.
    Reply attach(const Activity &activity, Task<Outcome> task);

    /// Stops the matching activities, which switch nothing on from this call on. Finishes when they
    /// have ended. For `by`, see `Activity::stoppedBy`.
    Reply stop(const Filter &filter, const Error &reason, const std::optional<Origin> &by = {});
    /// For the end of the program: sends nothing, and finishes no reply.
    void clear();
    /// Call it when an activity's `info` has changed.
    void noteProgress();

    /// The activities and the due offs. Due offs use relay names where the catalog has them.
    QList<ActivityInfo> list(const Catalog &catalog = Catalog()) const;
    bool any(const Filter &filter) const;
    QSet<QString> boardsInUse() const;

signals:
    /// The result of `list()` has changed. Rate-limited.
    void changed();
    /// The activity is being stopped: its waiting orders must be dropped.
    void stopping(const relaydeck::Activity &activity);
    void ended();

private:
    struct Entry {
        ActivityPtr activity;
        std::function<Reply()> work;
        std::list<Task<Outcome>> tasks{};
        bool isEnding = false;
        Promise<Outcome> promise{};
    };

    void end(ActivityId id, const Outcome &outcome);
    void finish(ActivityId id, const Outcome &outcome);

    DueOffs &m_dueOffs;
    ActivityId &m_lastId;
    std::map<ActivityId, Entry> m_entries;
    /// Ended entries. Their coroutines may still be on the stack, so the event loop destroys them.
    std::vector<Entry> m_ended;
    Timer m_cleanUpTimer;
    Timer m_changeTimer;
};

} // namespace relaydeck
