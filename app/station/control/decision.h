#pragma once

// The second half of a controller's decision: what is to be done with one relay, given what all of
// its controllers ask for. These functions do no I/O, and change nothing but what they return.

#include "app/station/control/cutouts.h"
#include "app/station/control/demand.h"
#include "app/station/controlmemory.h"
#include "app/workspace/automation.h"

namespace relaydeck {

/// One of the enabled controllers that have a relay.
struct Voice {
    Controller controller{};
    Demand demand{};
    bool isPaused = false;
    /// See KeptOfController.
    QString trip{};

    bool isActive() const { return !isPaused && trip.isEmpty(); }
    /// As if it were alone on a relay that nothing else holds up.
    std::pair<ControlState, QString> ownState() const;
};

struct Situation {
    const Clock &clock;
    Channel relay{};
    /// Never empty. Any one that is met has the relay on.
    QList<Voice> voices{};
    /// A window or `serve` runs the automation. If not, nothing is switched on.
    bool runs = true;
    /// The relay has a controller's due off, so it is ours to switch off.
    bool isOwed = false;
    /// Our own on is on its way.
    bool isWriting = false;
    /// The state of the relay can be learned only by writing it, and that would be taken now.
    bool learnsByWriting = false;
    RuleHolds holds{};
    /// Why no on can be sent now: "Bench is offline." Empty if one can.
    QString obstacle{};
    /// An interlock partner's state is not known, which may go on unless somebody is told.
    bool isPartnerUnknown = false;
    /// Why the last on has failed.
    QString failure{};
    /// After a failure, or for an interlock's dead time.
    Instant notBefore{};
};

struct RelayMemory : KeptOfRelay {
    /// While it runs: up to when `timeOn` has been counted.
    std::optional<Instant> countedUntil{};
    /// Its board has been away, and has not since confirmed or taken a state.
    bool isDoubted = false;
    /// When it last went off with no known cause.
    std::optional<Instant> lastDrop{};
};

enum class Move {
    None,
    SwitchOn,
    KeepOn, ///< it is on, and must have a due off
    SwitchOff,
};

struct Decision {
    Move move = Move::None;
    RelayControl control{};
    /// Not empty if its controllers must trip: the reason.
    QString trip{};
    /// When to decide again, if nothing else happens.
    std::optional<Instant> next{};
    RelayMemory memory{};
};

Decision decide(const Situation &situation, RelayMemory memory);

/// A switch by anybody but the relay's controllers.
struct Intervention {
    bool on = false;
    Override::Kind kind = Override::Kind::Plain;
    /// For any kind but Plain, if it is known.
    std::optional<Millis> length{};
    QString by{};
    /// The name of the rule behind it, if there is one.
    QString rule{};
};

RelayMemory overridden(const Situation &situation, RelayMemory memory, const Intervention &what);
/// The relay has gone off with no known cause. Once, that is taken for a brown-out.
RelayMemory dropped(const Situation &situation, RelayMemory memory);

} // namespace relaydeck
