#pragma once

#include "app/command/when.h"
#include "app/core/task.h"
#include "app/station/recorder.h"

namespace relaydeck {

/// Takes `Channel::heldSince` back beyond this station's start, by the history, for the channels
/// whose time in their state matters to a condition or a controller.
class LastChanges : public QObject
{
    Q_OBJECT

public:
    LastChanges(BoardSet &boards, Recorder &recorder);

    void follow(const Workspace &workspace);

private:
    using Key = std::pair<QString, ChannelId>;

    void want(const When &condition);
    void lookUp(const Key &key);
    Task<Outcome> search(Key key, Channel found);

    BoardSet &m_boards;
    Recorder &m_recorder;
    /// How far back each channel matters.
    std::map<Key, Millis> m_wanted;
    std::map<Key, Task<Outcome>> m_searches;
};

} // namespace relaydeck
