#pragma once

#include "app/backend/backend.h"
#include "app/station/station.h"

namespace relaydeck {

/// One client of a station in this program. It calls the station, with nothing serialised.
class LocalBackend final : public Backend
{
    Q_OBJECT

public:
    /// A client in another program must keep renewing its holds, and gets frames only on request.
    /// A lone window gets only the boards that it has joined or added.
    LocalBackend(Station &station, const Client &client);
    ~LocalBackend() override;

    ClientId clientId() const override { return m_client; }
    bool isHost() const override { return true; }
    Future<Result<Response>> askAny(RequestId id, const Request &request) override;
    void renewLeases();

private:
    using Answer = Future<Result<Response>>;

    bool shows(const QString &board) const;
    void showBoards();
    void adopt(const QString &board);
    Activity newActivity(RequestId id, bool endsWithWindow) const;
    Origin originOfStop() const;
    template <typename T>
    Answer answerWith(const Future<Result<T>> &future);
    /// Does the work once the alarms and their targets have been read.
    template <typename T, typename Work>
    Future<Result<T>> withAlarms(Work work);
    Reply leave();

    Reply handle(RequestId id, const request::Execute &execute);
    Reply handle(RequestId id, const request::RunScript &run);
    Future<Result<Preparation>> handle(RequestId id, const request::Prepare &prepare);
    Outcome handle(RequestId id, const request::Watch &watch);
    Reply handle(RequestId id, const request::SaveCopy &copy);
    Outcome handle(RequestId id, const request::ControlSimulator &control);
    Outcome handle(RequestId id, const request::ForgetExtremes &forget);
    Task<Result<Preparation>> prepareScript(request::Prepare prepare);
    Preparation claim(const request::Prepare &prepare, const QSet<QString> &boards, bool mayWait);
    Task<Result<QString>> joinBoard(request::JoinBoard join);
    Task<Outcome> editWorkspace(RequestId id, request::ApplyEdit apply);

    QPointer<Station> m_station;
    Client m_description;
    ClientId m_client;
    bool m_passesFrames;
    bool m_hasLeft = false;
    QSet<QString> m_adopted;
    /// The devices for which this client has set an assumption, which ends when the client leaves.
    QList<QPointer<Device>> m_assuming;
};

/// Answers `request::AtLogin` for this computer. The path must come from `realPathOf()`.
Future<Result<LoginState>> askLoginService(const QString &path, std::optional<bool> enable);

} // namespace relaydeck
