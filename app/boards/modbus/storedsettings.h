#pragma once

#include "app/boards/modbus/analogchannels.h"

namespace relaydeck::modbus {

/// What a board keeps in its registers: the modes of its inputs, its unit and its speed.
class StoredSettings
{
    Q_DECLARE_TR_FUNCTIONS(modbus::StoredSettings)

public:
    /// Declares on `state` the settings that the board has.
    StoredSettings(Client &client, Link &link, BoardState &state, const Layout &layout,
                   AnalogChannels &analog, Client::Submit submit);

    /// Reads the modes of a relay board's inputs, or the ranges of the analog inputs.
    Task<Outcome> readModes();
    /// Reports the unit, and reads the speed and the firmware version if the board has them.
    /// What cannot be read stays unknown.
    Task<Done> readLine();
    Task<Outcome> write(SettingValues values);

    RelayMask relaysFollowingInputs() const;
    /// A speed that the board has stored, and will use after its next start.
    std::optional<int> baudAfterRestart() const { return m_baudAfterRestart; }

private:
    const LineRegisters &line() const { return *m_layout.dialect().line; }
    QString modeKey(int index) const;
    Task<Result<quint16>> readWord(quint16 address, int tries = Client::attempts);
    Task<Outcome> writeWord(quint16 address, quint16 value);
    Task<Outcome> writeUnit(Unit unit);
    Task<Outcome> writeSpeed(int baud);

    Client &m_client;
    Link &m_link;
    BoardState &m_state;
    const Layout &m_layout;
    AnalogChannels &m_analog;
    Client::Submit m_submit;
    int m_modeCount = 0;
    std::optional<int> m_baudAfterRestart;
};

} // namespace relaydeck::modbus
