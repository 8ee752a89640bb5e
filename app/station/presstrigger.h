#pragma once

#include "app/station/statetrigger.h"

namespace relaydeck {

/// Makes short, long and double presses of an input's edges. Only a press whose beginning was seen
/// counts, so a button that is stuck, or was pressed during a gap, fires nothing.
class PressTrigger : public QObject
{
    Q_OBJECT

public:
    /// A contact that opens for less than this has only bounced.
    static constexpr Millis longestBounce = 40ms;
    static constexpr Millis longPress = 1s;
    /// From a release to the second press.
    static constexpr Millis doublePress = 400ms;

    /// A short press is held back only while `awaitsDouble` says that a second could matter.
    PressTrigger(BoardSet &boards, const when::Pressed &wanted, std::function<bool()> awaitsDouble);

signals:
    void fired();
    /// See StateTrigger.
    void wentMissing(const QString &reason);

private:
    using Kind = when::Pressed::Kind;

    void handle(const StateTrigger::Change &change);
    void endPress();
    void noteLongPress();
    void report(Kind kind);

    Kind m_kind;
    std::function<bool()> m_awaitsDouble;
    StateTrigger m_input;
    /// What the press that is under way is, if it ends now.
    std::optional<Kind> m_press;
    Timer m_releaseTimer;
    Timer m_longTimer;
    Timer m_doubleTimer;
};

} // namespace relaydeck
