#pragma once

#include "app/boards/modbus/spanreader.h"
#include "app/device/boardmodel.h"
#include "protocols/modbus/dialects.h"

namespace relaydeck::modbus {

/// The channels of a board that are points: gauges, analog outputs, and inputs that are bits.
class AnalogChannels
{
    Q_DECLARE_TR_FUNCTIONS(modbus::AnalogChannels)

public:
    /// Declares the channels on `state`.
    AnalogChannels(Client &client, BoardState &state, const Layout &layout);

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
    struct Member {
        ChannelId id;
        Point point;
    };

    void declare(ChannelKind kind, int first, const QList<Point> &points, const QString &pattern);
    QList<Member> membersOf(int number) const;
    void report(const Member &member, quint32 raw);

    Client &m_client;
    BoardState &m_state;
    bool m_isModelB;
    /// The analog ones first, in their order.
    QList<Member> m_members;
    QList<Read> m_reads;
    /// One for each of `m_reads`.
    std::vector<SpanReader> m_readers;
};

} // namespace relaydeck::modbus
