#pragma once

#include "app/core/task.h"
#include "app/station/dueoffs.h"

namespace relaydeck {

/// All that the station is carrying out. Each activity has an identity and an owner, so that no
/// rename and no other caller can change what a stop hits.
class Activities : public QObject
{
    Q_OBJECT

public:
    using Filter = std::function<bool(const Activity &)>;

    Activities(Clock &clock, DueOffs &dueOffs, std::function<ActivityId()> newId);

    /// Gives the activity its id, and starts its work, which is kept until the activity has ended.
    /// If the work fails or is stopped, the reply waits until its due offs have been tried.
    Reply start(const ActivityPtr &activity, std::function<Reply()> work);
    /// Runs a coroutine that is destroyed when its activity has ended.
    Reply attach(const Activity &activity, Task<Outcome> task);

    /// Finishes when they have ended. From this call on they switch nothing on.
    Reply stop(const Filter &filter, const Error &reason);
    /// For the end of the program: sends nothing, and finishes no reply.
    void clear();
    /// Call it when an activity's `info` has changed.
    void noteProgress();

    /// Due offs name their relays, as far as the catalog has them.
    QList<ActivityInfo> list(const Catalog &catalog = Catalog()) const;
    bool any(const Filter &filter) const;
    QSet<QString> boardsInUse() const;

signals:
    /// The list; a few times a second at most.
    void changed();
    /// Whatever waits on its behalf must be dropped.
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
    std::function<ActivityId()> m_newId;
    std::map<ActivityId, Entry> m_entries;
    /// Replies finish deep inside these coroutines, so they are destroyed from the event loop.
    std::vector<Entry> m_ended;
    Timer m_cleanUpTimer;
    Timer m_changeTimer;
};

} // namespace relaydeck
