#pragma once

#include "app/boards/modbus/spanreader.h"
#include "app/device/boardstate.h"
#include "protocols/modbus/dialects.h"

namespace relaydeck::modbus {

/// The points of a device that can be written, each of which is a setting. They are not polled.
class SetPoints
{
public:
    /// Declares the settings on `state`.
    SetPoints(Client &client, BoardState &state, const Layout &layout);

    /// What a look-alike does not have stays unknown, and the first such error is returned.
    Task<Outcome> read();
    /// Writes those that differ from the device's, and reports what it reads back.
    Task<Outcome> write(SettingValues values);

private:
    /// Returns its raw form.
    Task<Result<quint32>> readOne(qsizetype place);
    Task<Outcome> writeOne(qsizetype place, double value);
    void report(qsizetype place, quint32 raw);

    Client &m_client;
    BoardState &m_state;
    QList<Point> m_points;
    /// One for each point.
    QStringList m_keys;
    ReadLimits m_limits;
};

} // namespace relaydeck::modbus
