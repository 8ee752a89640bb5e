#pragma once

#include "app/boards/boardset.h"
#include "app/command/when.h"

namespace relaydeck {

/// Empty unless the subject's value is missing. That of a button that was never pressed is not.
QString whyMissing(const Subject &subject, const BoardSet &boards);

/// Follows the state of a channel or a link for one trigger, and judges it again whenever its value
/// or its certainty changes. It emits nothing from within its constructor.
class StateTrigger : public QObject
{
    Q_OBJECT

public:
    /// How long a value may be missing before what relies on it gives up.
    static constexpr Millis longestGap = 5s;

    struct Change {
        enum class Kind {
            Seen,  ///< it happened just now
            Found, ///< it happened at some time while the state was not known
            First, ///< no earlier state is known
        };

        Kind kind = Kind::First;
        /// Of the write behind it: see Origin.
        QStringList ruleChain{};
        bool isAllOff = false;
    };

    /// `lastState` is what an earlier program knew: see `state()`.
    StateTrigger(BoardSet &boards, When when, std::optional<bool> lastState = {});

    /// From now on, a relay that cannot be read and may be on counts as on.
    void countDoubtAsOn() { m_countsDoubtAsOn = true; }

    /// Whether the trigger was met when that was last known, with a threshold's hysteresis. For
    /// `changes`, whether the channel was on.
    std::optional<bool> state() const { return m_state; }
    /// Whether the trigger is known to be met now, and has been for as long as it asks.
    bool isTrue() const { return m_isTrue; }

signals:
    /// `state()` has changed.
    void changed(const relaydeck::StateTrigger::Change &change);
    /// `isTrue()` has become true, perhaps again after a gap.
    void becameTrue();
    /// The value has been missing for `longestGap`.
    void wentMissing(const QString &reason);

private:
    void handle(const Event &event);
    void judge(const Event *event = nullptr);
    std::optional<bool> read() const;
    void endWait();

    BoardSet &m_boards;
    When m_when;
    Subject m_subject;
    BoardSet::Listening m_listening;
    std::optional<bool> m_state;
    bool m_countsDoubtAsOn = false;
    bool m_isKnown = false;
    bool m_isTrue = false;
    bool m_isMissing = false;
    Instant m_waitEnd{};
    Timer m_firstLook{m_boards.clock(), [this] { judge(); }};
    Timer m_lastingTimer{m_boards.clock(), [this] { endWait(); }};
    Timer m_gapTimer{m_boards.clock(),
                     [this] { emit wentMissing(whyMissing(m_subject, m_boards)); }};
};

} // namespace relaydeck
