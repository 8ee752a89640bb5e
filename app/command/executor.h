#pragma once

#include "app/command/command.h"
#include "app/core/future.h"
#include "app/device/event.h"

namespace relaydeck {

class Deck;
class Device;

/// Who gives a command, and to which board if the command itself names none.
struct Origin {
    Cause cause = Cause::Unknown;
    Device *board = nullptr;
};

/// Checks commands and carries them out. Everything that can change a board comes through here.
class Executor : public QObject
{
    Q_OBJECT

public:
    explicit Executor(Deck &deck, QObject *parent = nullptr);

    Deck &deck() const { return m_deck; }
    /// The boards that a command needs, or all that is wrong with it short of asking them. Opens no
    /// port.
    Result<QList<Device *>> check(const Command &command, const Origin &origin) const;
    /// Starts the boards that it needs.
    Reply execute(const Command &command, const Origin &origin);

signals:
    /// Comes before all-off reaches the board, so that scripts can stop.
    void switchingAllOff(relaydeck::Device *device);
    /// How a command has ended on one of its boards.
    void finished(relaydeck::Device *device, const relaydeck::Outcome &outcome,
                  relaydeck::Cause cause);

private:
    Deck &m_deck;
};

} // namespace relaydeck
