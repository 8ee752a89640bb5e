#pragma once

#include "app/boards/registry.h"
#include "tests/support/rig.h"

namespace relaydeck::test {

/// Two simulated LCUS boards of a rig's workspace, Pumps and Heaters, whose cables can be swapped.
class SwappedBoards
{
public:
    SwappedBoards(Rig &rig, const Rig::Options &ofPumps, const Rig::Options &ofHeaters)
        : pumps(rig.clock), heaters(rig.clock), m_rig(rig)
    {
        const BoardType &type = **findBoardType(u"lcus"_s);
        const auto build = [&type](const Rig::Options &options) {
            return type.makeFirmware(*type.parseOptions(options, BoardType::Purpose::Simulation));
        };
        pumps.addBoard(build(ofPumps));
        heaters.addBoard(build(ofHeaters));
        plug(u"left"_s, u"right"_s);
        rig.removeBoard();
        if (!rig.add({u"Pumps"_s, type.id, rig.folder.filePath(u"left"_s)})
            || !rig.add({u"Heaters"_s, type.id, rig.folder.filePath(u"right"_s)})
            || !rig.run(u"status"_s))
            qFatal("The boards did not come online.");
    }

    void swap() { plug(u"right"_s, u"left"_s); }

    Simulator pumps;
    Simulator heaters;

private:
    void plug(const QString &portOfPumps, const QString &portOfHeaters)
    {
        m_pumpsHost.reset();
        m_heatersHost.reset();
        m_rig.clock.advance(1s);
        if (!m_pumpsHost.emplace(pumps, m_rig.folder.filePath(portOfPumps)).open()
            || !m_heatersHost.emplace(heaters, m_rig.folder.filePath(portOfHeaters)).open())
            qFatal("No terminal is left.");
        m_rig.clock.advance(5s);
    }

    Rig &m_rig;
    std::optional<TerminalHost> m_pumpsHost;
    std::optional<TerminalHost> m_heatersHost;
};

} // namespace relaydeck::test
