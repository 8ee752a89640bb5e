#pragma once

#include "app/boards/boardset.h"
#include "app/station/outputs.h"

namespace relaydeck {

/// Watches the relays that a rule has switched on while it waits for their effect, as a pump for a
/// level. If one drops out, the wait is in vain.
class HeldRelays : public QObject
{
    Q_OBJECT

public:
    /// Whether the rule of this name switches off only because the awaited value is missing.
    using IsSafeguard = std::function<bool(const QString &rule)>;

    HeldRelays(BoardSet &boards, const Outputs &held, IsSafeguard isSafeguard);

signals:
    /// The run should be tried again. `isUnexplained` if the relay went off by itself while its
    /// board was online.
    void dropped(const QString &reason, bool isUnexplained);
    /// A limit, an interlock or another rule has switched it off, and nobody has seen that.
    void takenAway(const QString &reason);

private:
    struct Relay {
        QString board;
        int index;
        /// Since when its state has not been known.
        std::optional<Instant> doubtedSince{};
        /// Somebody has switched it off on purpose, so it is theirs.
        bool isReleased = false;
    };

    void noteDoubts();
    void judge();

    BoardSet &m_boards;
    IsSafeguard m_isSafeguard;
    QList<Relay> m_relays;
    Timer m_timer{m_boards.clock(), [this] { judge(); }};
};

} // namespace relaydeck
