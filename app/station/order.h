#pragma once

#include "app/core/future.h"
#include "app/device/event.h"
#include "app/station/status.h"
#include "protocols/common/relaymask.h"

#include <QSet>

namespace relaydeck {

/// A request that is being carried out, from its start to its reply. Only those that outlive their
/// request are listed.
struct Activity {
    ActivityInfo info{};
    Origin origin{};
    /// The ids of the boards that it needs.
    QSet<QString> boards{};
    /// Else it belongs to the station.
    bool endsWithClient = true;
    /// Its holds last only while its client is heard from.
    bool isLeased = false;
    /// It is a script, or a command that goes in phases. All off stops it.
    bool hasLaterSteps = false;
    /// Neither its client's leaving nor the station's end stops it.
    bool isAllOff = false;
    std::optional<Error> stopReason{};
    /// An off that is in its board's queue goes out even after a stop, so the reply waits for it.
    QList<Reply> queuedOffs{};

    /// For its operations that are still in a board's queue after a stop. The reason may be that
    /// another board is unreachable, which must not take this one offline.
    Error refusal() const { return Error::cancelled(stopReason->message); }
};
using ActivityPtr = std::shared_ptr<Activity>;

/// What a command asks of the relays of one board.
struct RelayRequest {
    enum class Kind { Write, Toggle, Pulse, Hold };

    Kind kind = Kind::Write;
    /// For a toggle: those to toggle.
    RelayMask on{};
    RelayMask off{};
    /// Of a pulse, or of a hold's timer.
    std::optional<Millis> length{};
    std::optional<Millis> after{};
};

/// A RelayRequest on its way to a board. A later command may take relays out of it while it waits.
struct Order : RelayRequest {
    QString board{};
    /// Null for an interlock's own off, which no lock stops and which leaves delays in place.
    ActivityPtr activity{};
    Origin origin{};
    /// When it should have gone out. After a suspend, an on that is long overdue is dropped.
    Instant wantedAt{};
    /// If these go on, their off is due once the activity is cut short.
    RelayMask undertaken{};
    /// It is in the board's queue, which keeps the order of commands from there on.
    bool isQueued = false;
    /// It has been confirmed, and finishes when its off is no longer due.
    bool lastsUntilItsOff = false;
    Promise<Outcome> promise{};

    bool isOver() const { return promise.future().isFinished(); }
};
using OrderPtr = std::shared_ptr<Order>;

} // namespace relaydeck
