#pragma once

#include "app/core/future.h"
#include "app/device/event.h"
#include "app/station/outputs.h"
#include "app/station/status.h"

#include <QSet>

namespace relaydeck {

/// A request that is being carried out, from its start to its reply. Plain commands are left out of
/// the list that users see.
struct Activity {
    ActivityInfo info{};
    Origin origin{};
    /// The ids of the boards that it needs.
    QSet<QString> boards{};
    /// If false, the activity belongs to the station and outlives its client.
    bool endsWithClient = true;
    /// Its holds last only while its client is heard from.
    bool isLeased = false;
    /// It is a script, or a command that goes in phases. All off stops it.
    bool hasLaterSteps = false;
    /// An All off is stopped neither by its client's leaving nor by the station's shutdown.
    bool isAllOff = false;
    /// Cutting it short ends none of its pulses early.
    bool leavesOn = false;
    /// After this, it switches nothing on.
    std::optional<Instant> latestOn{};
    std::optional<Error> stopReason{};
    /// Set if somebody has stopped it on purpose, rather than a failure or the end of a program.
    std::optional<Origin> stoppedBy{};
    /// What it has switched on with no timer, and has not switched off again.
    Outputs switchedOn{};
    /// Writes that can still send a frame after a stop: queued offs, and those that have begun. The
    /// reply waits for them, so that nothing switches after a reported failure.
    QList<Reply> unstoppableWrites{};

    void waitFor(const Reply &write)
    {
        unstoppableWrites.removeIf(std::mem_fn(&Reply::isFinished));
        unstoppableWrites.append(write);
    }

    /// The error for operations still queued after a stop. Always Cancelled: the stop reason may be
    /// that another board is unreachable, which must not take this board offline.
    Error refusal() const { return Error::cancelled(stopReason->message); }
};
using ActivityPtr = std::shared_ptr<Activity>;

/// What a command asks of the relays of one board.
struct RelayRequest {
    enum class Kind { Write, Toggle, Pulse, Hold };

    Kind kind = Kind::Write;
    /// For a toggle: the relays to toggle.
    RelayMask on{};
    RelayMask off{};
    /// Of a pulse, or of a hold's timer.
    std::optional<Millis> length{};
    std::optional<Millis> after{};
    /// Such a delay is not left to the board, so that the on at its end is confirmed.
    bool endsACycle = false;
    /// For relays that have a controller: how long the override lasts, if the command says.
    std::optional<Millis> overrideTime{};
    /// Set for a hold on a board whose timer cannot be renewed: it ends after this at the latest.
    std::optional<Millis> longestHold{};

    /// A plain on or off: it has no timer, and does not depend on the present state.
    bool isPlain() const { return kind == Kind::Write && !after; }
};

/// A RelayRequest on its way to a board. A later command may take relays out of it while it waits.
struct Order : RelayRequest {
    QString board{};
    /// Null for an interlock's own off, which no lock stops and which leaves delays in place.
    ActivityPtr activity{};
    Origin origin{};
    /// When it should have gone out. After a suspend, an on that is long overdue is dropped.
    Instant wantedAt{};
    /// See `DueOffs::newStamp()`.
    qint64 stamp = 0;
    /// The order has reached the board's queue, which keeps commands in sequence from there on.
    bool isQueued = false;
    bool hasBegun = false;
    /// The relays for which the model has been allowed to send an on.
    RelayMask admitted{};
    /// The on is confirmed, and the order finishes only when its off is no longer due.
    bool lastsUntilItsOff = false;
    Promise<Outcome> promise{};

    bool isOver() const { return promise.future().isFinished(); }
};
using OrderPtr = std::shared_ptr<Order>;

} // namespace relaydeck
