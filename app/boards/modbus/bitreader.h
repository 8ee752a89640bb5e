#pragma once

#include "app/boards/modbus/client.h"

namespace relaydeck::modbus {

/// Reads the relays or the inputs of a board, and learns which form of read the board takes.
class BitReader
{
public:
    /// `span` covers coils, inputs, or one register for each bit.
    BitReader(Client &client, const Read &span);

    /// The read that the board is most likely to answer.
    Read probe() const;
    /// Returns the bits packed eight to a byte, as in a response for coils.
    Task<Result<QByteArray>> read();

private:
    Task<Result<QByteArray>> readAs(QList<Read> form, int tries);

    Client &m_client;
    /// The ways to read the span, best first. Once one has worked, the other is dropped.
    QList<QList<Read>> m_forms;
};

} // namespace relaydeck::modbus
