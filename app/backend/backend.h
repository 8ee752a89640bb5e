#pragma once

#include "app/backend/request.h"
#include "app/backend/sshtarget.h"
#include "app/core/clock.h"
#include "app/core/future.h"
#include "app/device/board.h"
#include "app/device/traffic.h"

namespace relaydeck {

/// The answer to a request, and the number by which the request can be cancelled.
template <typename T>
struct Ticket {
    operator Future<Result<T>>() const { return answer; }
    void then(const QObject *context, std::function<void(const Result<T> &)> handler) const
    {
        answer.then(context, std::move(handler));
    }

    Future<Result<T>> answer;
    RequestId request = 0;
};

/// A station as a front end knows it, in this program or in another: its boards as models to
/// connect to, its workspace and its activities as values, and the requests that it takes.
class Backend : public QObject
{
    Q_OBJECT

public:
    Clock &clock() const { return m_clock; }
    /// The workspace's boards in their order, then any guests.
    const QList<Board *> &boards() const { return m_boards; }
    /// By id; null if there is none.
    Board *findBoard(const QString &id) const;
    /// For a board with a stranger on its port: the board that seems to have changed places with
    /// it, or null.
    const Board *findSwapPartner(const Board &board) const;
    /// Over all boards.
    ChannelList relaysWhere(const std::function<RelayMask(const BoardState &)> &select) const;
    /// "Bench/Pump, Bench/Fan"
    QString fullNamesOf(const ChannelList &relays) const;
    /// The names of those of the relays that the user wants to be asked about; often empty.
    QStringList namesToAskAbout(const ChannelList &relays) const;
    const Workspace &workspace() const { return m_workspace; }
    /// The workspace in which this board's names are found. A guest has one of its own.
    Workspace workspaceOf(const QString &board) const;
    const StationStatus &status() const { return m_status; }
    const QList<ActivityInfo> &activities() const { return m_activities; }
    /// The activity that one of our requests has started, while that is listed.
    std::optional<ActivityInfo> activityOf(RequestId request) const;
    virtual ClientId clientId() const = 0;
    /// Whether the station runs in this program.
    virtual bool isHost() const = 0;
    /// Nothing if the station runs on this computer.
    virtual std::optional<SshTarget> otherComputer() const { return std::nullopt; }
    /// The zone in which the station reads the times of day in rules.
    virtual QTimeZone timeZone() const { return m_clock.timeZone(); }
    /// The folder in which the station looks for a port with a relative path.
    QString workingFolder() const;
    /// Why the station cannot be reached. Every board is stale meanwhile.
    const std::optional<Error> &disconnection() const { return m_disconnection; }

    /// The answer comes exactly once, after the changes that the request has made.
    template <typename Asked>
    Ticket<typename Asked::Response> ask(const Asked &request)
    {
        using Wanted = typename Asked::Response;
        const Promise<Result<Wanted>> promise;
        const RequestId id = ++m_lastRequest;
        askAny(id, request).then(this, [promise](const Result<Response> &response) {
            if (!response)
                promise.finish(response.error());
            else if (const auto *value = std::get_if<Wanted>(&*response))
                promise.finish(*value);
            else
                promise.finish(
                    Error::rejected(tr("The station's answer does not fit the request.")));
        });
        return {promise.future(), id};
    }
    Ticket<Done> execute(const Command &command) { return ask(request::Execute{command}); }
    /// The edit takes effect at once, is saved as soon as possible, and can be undone.
    Reply edit(const Edit &edit)
    {
        return ask(request::ApplyEdit{.edit = edit, .atOnce = true, .isUndoable = true});
    }
    Reply stop(ActivityId activity) { return ask(request::Stop{activity}); }
    /// A client in another program gets frames only while somebody wants them.
    void wantFrames(QObject *user, bool wanted);

    /// For `ask()`, and for code that forwards requests.
    virtual Future<Result<Response>> askAny(RequestId id, const Request &request) = 0;

signals:
    void boardAdded(relaydeck::Board *board);
    /// The board is no longer listed, and is destroyed soon.
    void boardRemoved(relaydeck::Board *board);
    void workspaceChanged();
    /// `status()` or `disconnection()` has changed.
    void statusChanged();
    void activitiesChanged();

    void happened(const relaydeck::Event &event);
    void traffic(const relaydeck::Traffic &traffic);
    void alarm(const relaydeck::Alarm &alarm);
    /// News that needs no action.
    void noticed(const QString &text);
    /// How a command of any client has ended on one of its boards.
    void commandFinished(const QString &board, const relaydeck::Outcome &outcome);
    void switchingAllOff();
    void runsChanged(const relaydeck::RunRecord &record);
    void progressed(relaydeck::RequestId request, const relaydeck::Progress &progress);
    /// A second window was started on this workspace.
    void raiseRequested();

protected:
    explicit Backend(Clock &clock) : m_clock(clock) {}

    void setBoards(const QList<Board *> &boards);
    void setWorkspace(const Workspace &workspace);
    void setStatus(const StationStatus &status, const std::optional<Error> &disconnection = {});
    void setActivities(const QList<ActivityInfo> &activities);
    bool wantsFrames() const { return !m_frameUsers.isEmpty(); }

private:
    Clock &m_clock;
    QList<Board *> m_boards;
    Workspace m_workspace;
    StationStatus m_status;
    QList<ActivityInfo> m_activities;
    std::optional<Error> m_disconnection;
    RequestId m_lastRequest = 0;
    QHash<const QObject *, QMetaObject::Connection> m_frameUsers;
};

} // namespace relaydeck
