#pragma once

#include "app/backend/backend.h"
#include "app/station/station.h"

namespace relaydeck {

/// Starts work that uses a port without being for a listed board. It only reads. The station keeps
/// it as an activity, so this object need not outlive the call.
class PortWork
{
    Q_DECLARE_TR_FUNCTIONS(PortWork)

public:
    PortWork(Station &station, Activity activity);

    Reply scan(const request::ScanPort &asked, const QObject *context,
               const std::function<void(const Progress &)> &tell);
    Future<Result<modbus::RegisterDump>> readRegisters(const request::ReadRegisters &asked);
    Reply test(const request::TestBoard &asked);

private:
    Result<std::unique_ptr<Scan>> makeScan(const BoardConfig &config) const;
    Reply start(const QString &port, const QString &description,
                const std::function<Reply()> &work);

    Station &m_station;
    Activity m_activity;
};

} // namespace relaydeck
