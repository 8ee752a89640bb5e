#pragma once

#include "app/sim/simulator.h"
#include "app/workspace/workspaceconfig.h"

#include <QRandomGenerator>

namespace relaydeck::test {

/// A kind of relay board to wire the plant to.
struct OutputBoard {
    QString type{};
    QMap<QString, QString> options{};
    QString fault{};
    /// It takes all its relays in one write, and cannot be read.
    bool isWrittenWhole = false;
    /// It says nothing unasked and cannot be asked, so only its port can show that it was away.
    bool isBlind = false;
};

/// A greenhouse on simulated boards: a tank with a pump, a level sensor and a float switch; a room
/// with a heater and a probe; and a valve. It knows nothing of Relaydeck.
class Plant
{
public:
    /// The pump and the valve share a board, as do the probe and the float switch.
    enum Part { Water, Heat, Level, Climate };
    static constexpr std::array parts{Water, Heat, Level, Climate};
    static constexpr Millis step = 500ms;

    struct Board {
        OutputBoard kind;
        BoardEntry entry;
        std::unique_ptr<Simulator> simulator;
        bool hasPower = true;
    };

    /// What its sensor makes of a quantity.
    enum class Sensor { Good, Refusing, Broken };

    Plant(Clock &clock, const QString &folder, const OutputBoard &water, const OutputBoard &heat,
          QRandomGenerator &random);

    Board &board(Part part) { return m_boards.at(part); }
    const Board &board(Part part) const { return m_boards.at(part); }
    void control(Part part, const QString &line);
    void setPower(Part part, bool isOn);
    bool canFail(Part sensor) const;
    void setSensor(Part part, Sensor sensor);

    bool answers(Part part) const;
    bool readsTrue(Part part) const { return answers(part) && m_sensors.at(part) == Sensor::Good; }

    bool isPumping() const { return board(Water).simulator->relays().has(0); }
    bool isWatering() const { return board(Water).simulator->relays().has(1); }
    bool isHeating() const { return board(Heat).simulator->relays().has(0); }

    /// In per cent. The float switch closes at `floatLevel`.
    double level = 50;
    static constexpr double floatLevel = 80;
    /// In °C.
    double air = 20;
    bool isWellDry = false;

    /// Moves the water and the air on by one `step`.
    void flow();

private:
    void add(const QString &name, const OutputBoard &kind);
    void name(Part part, ChannelId id, const QString &name);
    void showReadings();

    Clock &m_clock;
    QString m_folder;
    std::vector<Board> m_boards;
    std::array<Sensor, parts.size()> m_sensors{};
    /// The level sensor's signal for an empty and a full tank.
    std::pair<double, double> m_signal;
};

} // namespace relaydeck::test
