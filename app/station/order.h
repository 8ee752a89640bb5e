#pragma once

#include "app/core/future.h"
#include "app/device/event.h"
#include "app/station/status.h"
#include "protocols/common/relaymask.h"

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
    std::optional<Error> stopReason{};
    /// By board id, the relays that it has switched and that a stop leaves as they are.
    QMap<QString, RelayMask> relaysLeft{};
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
};

/// A RelayRequest on its way to a board. A later command may take relays out of it while it waits.
struct Order : RelayRequest {
    QString board{};
    /// Null for an interlock's own off, which no lock stops and which leaves delays in place.
    ActivityPtr activity{};
    Origin origin{};
    /// When it should have gone out. After a suspend, an on that is long overdue is dropped.
    Instant wantedAt{};
    /// The relays that, once this order switches them on, must go off if the activity is cut short.
    RelayMask offIfCutShort{};
    /// The order has reached the board's queue, which keeps commands in sequence from there on.
    bool isQueued = false;
    /// The relays for which the model has been allowed to send an on.
    RelayMask admitted{};
    /// The on is confirmed, and the order finishes only when its off is no longer due.
    bool lastsUntilItsOff = false;
    Promise<Outcome> promise{};

    bool isOver() const { return promise.future().isFinished(); }
};
using OrderPtr = std::shared_ptr<Order>;

} // namespace relaydeck
