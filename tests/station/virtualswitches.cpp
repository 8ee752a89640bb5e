#include "tests/station/heatedroom.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

class VirtualSwitches : public QObject
{
    Q_OBJECT

    /// Heats unless Holiday is on.
    struct Home : HeatedRoom {
        Home() : HeatedRoom(15)
        {
            std::ignore = settled(edit(edit::AddBoard{{.name = u"V"_s, .type = u"virtual"_s}}));
            std::ignore = edit(edit::RenameChannel{u"v"_s, ChannelId::relay(1), u"Holiday"_s});
            std::ignore = command(u"on Holiday"_s);
            std::ignore = keep({u"Warm"_s, u"Heater"_s, {u"relay Holiday off"_s}});
        }
        QString switchesOn() const
        {
            return serve().findBoard(u"v"_s)->state().relaysOn().toText();
        }
        QString file() const { return pathOf(u"w.v-switches.json"_s); }
    };

private slots:
    void theyOutliveAKillAndAllOff()
    {
        Home home;
        VERIFY_OK(home.command(u"all-off"_s));
        VERIFY_OK(home.command(u"auto Heater"_s));
        home.comeBack();
        QCOMPARE(home.switchesOn(), u"2");
        QCOMPARE(home.heater(), u"");
        VERIFY_OK(home.command(u"off Holiday"_s));
        QCOMPARE(home.heater(), u"on");
    }

    void theFirstVersionOfTheirFileIsRead()
    {
        Home home;
        home.kill();
        put(home.file(), sample(u"switches-1.json"_s).toUtf8());
        home.comeBack();
        QCOMPARE(home.switchesOn(), u"1, 2");
    }

    void aDamagedFileIsNotTakenForOff()
    {
        Home home;
        home.kill();
        put(home.file(), "{\"version\": 1, \"on\": [");
        home.comeBack();
        QCOMPARE(home.status(), u"off: Off, since Holiday has no good value.");
        VERIFY_OK(home.command(u"off Holiday"_s));
        QCOMPARE(home.heater(), u"on");
    }
};

const bool virtualSwitches = registered<VirtualSwitches>();

} // namespace relaydeck::test

#include "virtualswitches.moc"
