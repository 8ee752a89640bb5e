#include "tests/support/suite.h"
#include "tests/support/webserver.h"
#include "tests/ui/windowrig.h"

#include <QLineEdit>

namespace relaydeck::test {

class AlarmViews : public QObject
{
    Q_OBJECT

private slots:
    void theCountLeadsToTheListWhereAnAlarmIsAcknowledged()
    {
        WindowRig rig;
        QVERIFY(rig.findWidget(u"No alarms"_s));
        VERIFY_OK(rig.run(u"alarm <b>Door & gate"_s));
        rig.control(u"unplug"_s);
        rig.clock.advance(65s);
        rig.click(u"2 alarms"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"<b>Door & gate");
        VERIFY_CONTAINS(rig.visibleText(), u"Active since ");
        rig.click(u"Acknowledge all"_s);
        QVERIFY(rig.findWidget(u"1 alarm"_s));
        rig.click(u"Show the board"_s);
        QVERIFY(rig.findWidget(u"Views of Bench"_s, QWidget::staticMetaObject));
        rig.control(u"replug"_s);
        rig.clock.advance(10s);
        QVERIFY(rig.findWidget(u"No alarms"_s));
    }

    void theFootShowsANewAlarmForAsLongAsItStands()
    {
        WindowRig rig;
        rig.control(u"unplug"_s);
        rig.clock.advance(65s);
        VERIFY_CONTAINS(rig.visibleText(), u"Bench has been offline for a minute");
        rig.control(u"replug"_s);
        rig.clock.advance(10s);
        QVERIFY(!rig.visibleText().contains(u"for a minute"));
        QVERIFY(rig.findWidget(u"1 alarm"_s));
    }

    void aTargetIsTestedAddedAndRemoved()
    {
        WebServer server;
        WindowRig rig;
        rig.station.alarms().setWorkspacePath(rig.folder.filePath(u"w.json"_s));
        rig.click(u"No alarms"_s);
        rig.click(u"Send alarms to…"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"subscribe there to the topic relaydeck-");
        rig.typeInto(u"Address"_s, server.url(u"/503/1"_s));
        QCOMPARE(rig.find<QLineEdit>(u"Address"_s).text(), server.url(u"/503/1"_s));
        rig.click(u"Send a test"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"the error 503");
        rig.click(u"Add"_s);
        rig.clock.advance(2s);
        rig.click(u"Test Phone"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"The test message was accepted.");
        QCOMPARE(server.bodies().size(), 2);
        rig.click(u"Remove Phone"_s);
        rig.click(u"Remove"_s);
        rig.clock.advance(2s);
        VERIFY_CONTAINS(rig.visibleText(), u"Nowhere yet");
    }

    void aRuleRaisesAnAlarmInItsOwnWords()
    {
        WindowRig rig;
        rig.pick(u"Automation"_s);
        rig.openTab(u"Automation"_s, 1);
        rig.click(u"New rule"_s);
        rig.typeInto(u"Name"_s, u"Door"_s);
        rig.choose(u"When: which"_s, u"Button 8"_s);
        rig.choose(u"Step 1"_s, u"Raise an alarm"_s);
        rig.typeInto(u"Step 1: words"_s, u"Door #2 is \"open\""_s);
        rig.click(u"Save"_s);
        rig.control(u"press 8"_s);
        rig.clock.advance(1s);
        QCOMPARE(rig.backend->status().alarms.value(0).text, u"Door #2 is \"open\"");
    }
};

const bool alarmViews = registered<AlarmViews>();

} // namespace relaydeck::test

#include "alarmviews.moc"
