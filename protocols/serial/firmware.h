#pragma once

#include "protocols/common/firmware.h"
#include "protocols/serial/dialect.h"

namespace relaydeck::serial {

/// Plays a device file. It shows that Relaydeck follows the file, and not that the file is right.
class SimulatedBoard final : public Firmware
{
public:
    SimulatedBoard(Dialect dialect, const Values &values);

    Terminals terminals() const override { return {}; }
    void receive(QByteArrayView bytes) override;
    void powerCycle() override;
    void endConnection() override { m_heard.clear(); }
    std::optional<Instant> nextDeadline() const override;

private:
    /// A request whose bytes are fixed.
    struct Known {
        QByteArray bytes{};
        Pattern reply{};
        int index = 0;
        RelayMask on{};
        RelayMask off{};
    };

    void handleDeadline() override;
    bool serve(const QByteArray &request);

    Dialect m_dialect;
    Values m_values;
    QList<Known> m_known;
    QByteArray m_heard;
    Instant m_lastHeard;
};

} // namespace relaydeck::serial
