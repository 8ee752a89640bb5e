#pragma once

#include "app/command/command.h"
#include "app/station/guard.h"

#include <list>

namespace relaydeck {

class BoardSet;
class Device;

/// Who gives a command, and to which board if the command itself names none.
struct Origin {
    Cause cause = Cause::Unknown;
    Device *board = nullptr;
    /// Which rule or sequence it is, for the record.
    QString author{};
};

/// Checks commands and carries them out. Everything that can change a board comes through here.
class Executor : public QObject
{
    Q_OBJECT

public:
    explicit Executor(BoardSet &boardSet, QObject *parent = nullptr);

    ~Executor() override;

    BoardSet &boardSet() const { return m_boardSet; }
    Guard &guard() { return m_guard; }
    const Automation &automation() const { return m_automation; }
    void setAutomation(const Automation &automation)
    {
        m_automation = automation;
        emit automationChanged();
    }
    /// For parsing commands, with the board that they are for if they name none. Use it at once.
    Vocabulary vocabulary(const Device *board = nullptr) const;
    /// The boards that a command needs, or all that is wrong with it short of asking them. Opens no
    /// port.
    Result<QList<Device *>> check(const Command &command, const Origin &origin);
    /// Starts the boards that it needs.
    Reply execute(const Command &command, const Origin &origin);

    /// Ends what the computer is timing or holding for a command whose giver has gone.
    void abandon(const Command &command, const Origin &origin);
    /// From now on commands pass this board by, since another program sees to it.
    void leaveAlone(const Device *device) { m_leftAlone.insert(device); }

signals:
    void automationChanged();
    /// Comes before all-off reaches the board, so that scripts can stop.
    void switchingAllOff(relaydeck::Device *device);
    /// How a command has ended on one of its boards.
    void finished(relaydeck::Device *device, const relaydeck::Outcome &outcome,
                  relaydeck::Cause cause);

private:
    Reply startScene(const Scene &scene, Cause cause);
    void stopScenes(const Error &reason);

    BoardSet &m_boardSet;
    Automation m_automation;
    Guard m_guard{m_boardSet, m_automation};
    QSet<const Device *> m_leftAlone;
    std::list<std::pair<Task<Outcome>, Promise<Outcome>>> m_scenes;
};

} // namespace relaydeck
