#pragma once

#include "app/boards/modbus/client.h"

namespace relaydeck::modbus {

/// Reads the relays or the inputs of a board, and learns which form of read the board takes.
class BitReader
{
public:
    /// Of coils, of inputs, or of one register for each bit.
    BitReader(Client &client, const Read &span);

    /// The read that is least likely to meet with silence.
    Read probe() const;
    /// Packed as coils are.
    Task<Result<QByteArray>> read();

private:
    Task<Result<QByteArray>> readAs(QList<Read> form);

    Client &m_client;
    /// Best first. Only one is left once it has worked.
    QList<QList<Read>> m_forms;
};

} // namespace relaydeck::modbus
