#pragma once

#include "protocols/common/firmware.h"
#include "protocols/modbus/dialects.h"
#include "protocols/modbus/framer.h"

#include <deque>
#include <map>

namespace relaydeck::modbus {

/// A simulated Modbus board of any dialect.
class SimulatedBoard final : public Firmware
{
public:
    struct Build {
        Layout layout{};
        Unit unit = 1;
        Framing framing = Framing::Rtu;
        int baud = 9600;
        bool reversesCoils = false;
    };

    explicit SimulatedBoard(Build build);

    Terminals terminals() const override;
    void receive(QByteArrayView bytes) override;
    void powerCycle() override;
    void endConnection() override { m_framer.reset(); }
    void setInput(int index, bool on) override;
    Range rangeOf(int analogInput) const override;
    std::optional<double> levelOf(int analogInput) const override;
    void setQuantity(Quantity quantity, int index, double value) override;
    std::optional<Instant> nextDeadline() const override;
    QList<Fault> faults() const override;

private:
    using Address = std::pair<Table, quint16>;
    /// The code of an exception, or nothing for success.
    using Refusal = std::optional<Exception::Code>;

    const Layout &layout() const { return m_build.layout; }
    const Dialect &dialect() const { return layout().dialect(); }
    QList<Point> analogInputs() const;
    std::optional<Point> sensorAt(Address address) const;
    quint32 rawOf(const Point &point) const;
    void store(const Point &point, quint32 raw);
    quint16 modeOf(int index) const;

    void handleDeadline() override;
    void serve(Frame frame, const Request &request);
    Response respond(const Request &request);
    std::optional<QByteArray> readBits(const Read &read) const;
    std::optional<QByteArray> readRegisters(const Read &read) const;
    Refusal write(const WriteOne &write);
    Refusal write(const WriteMany &write);
    Refusal writeCoil(quint16 address, quint16 value);
    Refusal writeRegister(quint16 address, quint16 value);
    Refusal startTimer(int index, Millis length);
    /// Switches relays for a Modbus request or a timer. A relay that follows its input ignores
    /// this.
    void command(RelayMask chosen, bool on);
    void followInputs();

    Build m_build;
    LineFramer m_framer{m_build.framing};
    RelayMask m_inputs;
    RelayDeadlines m_timers;
    std::deque<std::pair<Instant, WriteOne>> m_lateWrites;
    Instant m_swallowsUntil;
    std::map<Address, quint16> m_registers;
};

} // namespace relaydeck::modbus
