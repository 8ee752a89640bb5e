// The station works on while it checks a script of the greatest size.

#include "tests/support/site.h"
#include "tests/support/suite.h"

#include "app/command/script.h"

namespace relaydeck::test {

class LongScripts : public QObject
{
    Q_OBJECT

    static QString longScript(const QString &lastLine)
    {
        const QString round = u"on 1\nwait 1h\noff 1\n"_s;
        return round.repeated((Script::sizeLimit - lastLine.size()) / round.size()) + lastLine;
    }

private slots:
    void aPulseEndsOnTimeDuringTheCheck()
    {
        Site site;
        const Reply pulse = site.begin(u"pulse 2 150ms"_s);
        const Reply running = site.serve().ask(request::RunScript{longScript(u"on 9"_s)});
        VERIFY_FAILS(site.finish(running), 2, u"line 165565: There is no relay 9");

        const Future<Result<Preparation>> check =
            site.serve().ask(request::Prepare{.script = longScript({})});
        VERIFY_OK(site.finish(pulse));
        QVERIFY(!check.isFinished());
        VERIFY_OK(site.finish(check));
        QCOMPARE(site.edgesOf(u"A"_s, 1) + site.edgesOf(u"A"_s, 2), u"on off");
    }

    void allOffDuringTheCheckLetsNothingOfItRun()
    {
        Site site;
        const Reply running = site.serve().ask(request::RunScript{longScript({})});
        site.clock.advance(50ms);
        QVERIFY(!running.isFinished());
        VERIFY_OK(site.run(u"all-off"_s));
        VERIFY_FAILS(site.finish(running), 1, u"All off stopped it");
        site.clock.advance(10s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"");
    }
};

const bool longScripts = registered<LongScripts>();

} // namespace relaydeck::test

#include "longscripts.moc"
