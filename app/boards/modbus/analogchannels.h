#pragma once

#include "app/boards/modbus/spanreader.h"
#include "app/device/boardmodel.h"
#include "protocols/modbus/dialects.h"

namespace relaydeck::modbus {

/// The gauges or the analog outputs of a board, each of which is one register.
class AnalogChannels
{
    Q_DECLARE_TR_FUNCTIONS(modbus::AnalogChannels)

public:
    /// Declares the channels on `state`.
    AnalogChannels(Client &client, BoardState &state, const Layout &layout);

    /// Registers that follow each other in the list and on the board are read together.
    const QList<Read> &reads() const { return m_reads; }
    Read probe() const { return m_readers.front().probe(); }
    void setRanges(const QList<InputRange> &ranges);
    /// Performs `reads()[number]`. If that fails, only that read's channels become stale.
    Task<Outcome> read(int number);
    /// The board is there, but will not give the values of `reads()[number]`.
    void reportRefusal(int number, const QString &reason);
    /// Succeeds only if the levels read back as written.
    Task<Outcome> write(AnalogValues levels);

private:
    ChannelId idOf(qsizetype index) const { return {m_kind, static_cast<int>(index)}; }
    qsizetype firstOf(int number) const;
    void report(ChannelId id, quint16 word);

    Client &m_client;
    BoardState &m_state;
    bool m_isModelB;
    ChannelKind m_kind = ChannelKind::AnalogInput;
    QList<AnalogRegister> m_registers;
    QList<Read> m_reads;
    /// One for each of `m_reads`.
    std::vector<SpanReader> m_readers;
};

} // namespace relaydeck::modbus
