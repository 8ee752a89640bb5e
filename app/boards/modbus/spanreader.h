#pragma once

#include "app/boards/modbus/client.h"
#include "protocols/modbus/point.h"

namespace relaydeck::modbus {

/// Reads a run of coils, inputs or registers, and learns which form of read the board takes.
class SpanReader
{
public:
    SpanReader(Client &client, const Read &span);
    /// For a board that refuses the whole span, each point is read by itself.
    SpanReader(Client &client, const Read &span, const QList<Point> &points);

    /// The read that the board is most likely to answer.
    Read probe() const;
    Task<Result<QByteArray>> read();
    /// Packs the bits eight to a byte, as in a response for coils, also if each has a register.
    Task<Result<QByteArray>> readBits();

private:
    Task<Result<QByteArray>> readAs(QList<Read> form, int tries);

    Client &m_client;
    Read m_span;
    /// The ways to read the span, best first. Once one has worked, the other is dropped.
    QList<QList<Read>> m_forms;
};

} // namespace relaydeck::modbus
