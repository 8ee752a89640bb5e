#pragma once

#include "tests/support/site.h"

namespace relaydeck::test {

/// A Site with a Heater and a Fan on board A, and with Air and Window on board S.
struct HeatedRoom : Site {
    explicit HeatedRoom(double air, const Board &relays = {u"A"_s})
        : Site({relays,
                {u"S"_s,
                 u"modbus"_s,
                 {{u"registers"_s, u"input 1 signed x0.1 in °C from -40 to 80"_s},
                  {u"inputs"_s, u"1"_s}}}})
    {
        for (const edit::RenameChannel &name :
             {edit::RenameChannel{u"a"_s, ChannelId::relay(0), u"Heater"_s},
              {u"a"_s, ChannelId::relay(1), u"Fan"_s},
              {u"s"_s, {ChannelKind::AnalogInput, 0}, u"Air"_s},
              {u"s"_s, ChannelId::input(0), u"Window"_s}})
            std::ignore = edit(name);
        read(air);
    }

    static Controller thermostat()
    {
        return {u"Warm"_s, u"Heater"_s, {u"analog Air below 18°C until 22°C"_s}};
    }
    static ChannelList heaterRelay() { return {{u"a"_s, RelayMask::only(0)}}; }

    /// These give the station a moment to act.
    Outcome keep(const Controller &controller = thermostat(), const QString &oldName = {})
    {
        return settled(edit(edit::PutController{oldName, controller}));
    }
    Outcome command(const QString &line) { return settled(run(line)); }
    Outcome settled(const Outcome &outcome)
    {
        clock.advance(1s);
        return outcome;
    }
    void read(double air) { tell(u"S"_s, u"analog 1 %1"_s.arg(air), 3s); }
    void comeBack(Millis pause = 1s)
    {
        restart(pause);
        clock.advance(5s);
    }

    QString heater() const { return edgesOf(u"A"_s, 1); }
    /// Of the first controller: "on: On until Air reaches 22 °C."
    QString status() const
    {
        const ControllerStatus first = serve().status().controllers.value(0);
        return keyOf(first.state) + u": "_s + first.reason;
    }
};

} // namespace relaydeck::test
