// Edits are transactions: what refers to a name follows it, or the edit says what it breaks.

#include "app/workspace/edit.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include "app/command/script.h"
#include <QRegularExpression>
#include <QTemporaryDir>
#include <QTest>

namespace relaydeck::test {

class Edits : public QObject
{
    Q_OBJECT

    static Workspace bench()
    {
        return *Workspace::from(
            {.boards = {{{u"Bench"_s, u"k8090"_s, simulatedPort},
                         {{ChannelId::relay(1), {u"Work light"_s}}}},
                        {{u"Workbench"_s, u"k8090"_s, simulatedPort}}},
             .automation = {
                 .interlocks = {{u"Blind"_s, u"Bench/3, Workbench/4,bench/5"_s}},
                 .scenes = {{u"Night"_s, {{u"Bench"_s, u"4"_s}}}},
                 .sequences = {{u"Test"_s, u"on Workbench/1 # as typed\nscene apply Night"_s}},
                 .rules = {{u"Back"_s, u"online Bench"_s,
                            u"pulse Bench/1 5s\non \"Bench/Work light\""_s}},
                 .onQuit = u"all-off --board Bench"_s}});
    }

private slots:
    void renamingABoardFollowsItIntoEveryReference()
    {
        const Result<Edited> edited =
            applyEdit(bench(), edit::ChangeBoard{u"bench"_s, {u"Old shed"_s, {}, simulatedPort}});
        VERIFY_OK(edited);
        const Automation &automation = edited->workspace.automation();
        QCOMPARE(edited->workspace.findBoard(u"bench"_s)->config.name, u"Old shed");
        QCOMPARE(automation.interlocks[0].relays, u"Old shed/3, 5, Workbench/4");
        QCOMPARE(automation.scenes[0].parts[0].board, u"Old shed");
        QCOMPARE(automation.sequences[0].script, bench().automation().sequences[0].script);
        QCOMPARE(automation.rules[0].when, u"online \"Old shed\"");
        QCOMPARE(automation.rules[0].script,
                 u"pulse \"Old shed\"/\"Relay 1\" 5s\non \"Old shed\"/\"Work light\"");
        QCOMPARE(automation.onQuit, u"all-off --board \"Old shed\"");
        QCOMPARE(edited->warning, u"");
    }

    void anEditThatBreaksAnInterlockIsRefusedAndOneThatBreaksAScriptSaysSo()
    {
        VERIFY_FAILS(applyEdit(bench(), edit::RemoveBoard{u"workbench"_s}), 2,
                     u"interlock \"Blind\"");
        QCOMPARE(applyEdit(bench(), edit::Remove{ItemKind::Scene, u"night"_s})->warning,
                 u"This breaks sequence \"Test\".");
    }

    void aRuleNeverComesToMeanAnotherBoard()
    {
        const Workspace one =
            *Workspace::from({.boards = {{{u"Bench"_s, u"k8090"_s, simulatedPort}}},
                              .automation = {.rules = {{u"Heat"_s, u"at 06:00"_s, u"on 1"_s}}}});
        const Workspace none = applyEdit(one, edit::RemoveBoard{u"bench"_s})->workspace;
        const Workspace other =
            applyEdit(none, edit::AddBoard{{u"Door"_s, u"k8090"_s, simulatedPort}})->workspace;
        VERIFY_FAILS(Script::parse(other.automation().rules[0].script, other.vocabulary()), 2,
                     u"Bench");
    }

    void aNewRuleThatWaitsIsStoredToRestart()
    {
        const auto againOf = [](const QString &script) {
            return applyEdit(bench(), edit::Put<Rule>{{}, {u"New"_s, u"at 06:00"_s, script}})
                ->workspace.automation()
                .rules.last()
                .again;
        };
        QVERIFY(againOf(u"on Bench/1\nwait 1s"_s) == Rule::Again::Restart);
        QVERIFY(!againOf(u"on Bench/1"_s));
    }

    void theHistoryOfTheFirstReleaseFollowsABoardThroughARename()
    {
        const QTemporaryDir folder;
        const QString hello = uR"({"type":"hello"})"_s;
        const QString rename =
            u"{'type':'call','id':1,'request':{'type':'edit','edit':{'type':'change-board',"
            "'board':'bench','config':{'name':'Shed','port':'sim'}}}}"_s.replace(u'\'', u'"');
        const QString said =
            runShell(u"cp -r '" SOURCES "'/tests/samples/release-0.1/* .\n"
                     "cli() { relaydeck-cli --workspace bench.json \"$@\"; }\n"
                     "relaydeck-cli --workspace bench.json watch >log &\n"
                     "until grep -q online log; do sleep 0.05; done\n"
                     "{ echo '%1'; echo '%2'; until grep -q Shed bench.json; do sleep 0.05; done; "
                     "} | cli attach >/dev/null &\n"
                     "until grep -q Shed bench.json; do sleep 0.05; done\n"
                     "cli on Shed/Pump; cli quit; wait\n"
                     "cli history --csv --board Shed; cli history --use"_s.arg(hello, rename),
                     folder.path());
        QCOMPARE(said.count(u",Shed,relay,1,Pump,on,command-line"), 2);
        QCOMPARE(said.count(QRegularExpression(u"Shed +1 Pump"_s)), 1);
    }
};

const bool edits = registered<Edits>();

} // namespace relaydeck::test

#include "edits.moc"
