#include "app/workspace/workspacestore.h"
#include "tests/support/files.h"
#include "tests/support/manualclock.h"
#include "tests/support/suite.h"

#include <QTemporaryDir>

namespace relaydeck::test {

/// A workspace of an earlier release means the same before its first save and after it.
class OlderWorkspaces : public QObject
{
    Q_OBJECT

    ManualClock m_clock;
    QTemporaryDir m_folder{scratchPattern()};
    std::unique_ptr<WorkspaceStore> m_store;

    QString path() const { return m_folder.filePath(u"old.json"_s); }
    const WorkspaceConfig &config() const { return m_store->current().config(); }

    Outcome reopen(const QString &file)
    {
        m_store = std::make_unique<WorkspaceStore>(m_clock);
        return m_store->open(file);
    }
    /// With a K8090 named A, and these keys.
    Outcome open(const QByteArray &version, const QByteArray &keys, const QByteArray &relays = "{}")
    {
        return reopen(put(path(), R"({"version": )" + version + ", " + keys
                                      + R"(, "boards": [{"name": "A", "type": "k8090",
                                             "port": "sim", "relays": )"
                                      + relays + "}]}"));
    }
    Outcome finish(const Reply &reply)
    {
        return m_clock.advanceUntil([&reply] { return reply.isFinished(); })
                   ? reply.result()
                   : Error::rejected(u"It never finished."_s);
    }
    Outcome saveAndReopen(const Edit &edit)
    {
        const Outcome saved = finish(m_store->commit(edit));
        return saved ? reopen(path()) : saved;
    }
    static Edit anyEdit() { return edit::RenameChannel{u"a"_s, ChannelId::relay(7), u"Lamp"_s}; }
    /// "relays:a/1 pulse, scene:night"
    QString favourites() const
    {
        QStringList all;
        for (const PageItem &item : config().pages.first().items)
            all.append(item.toText()
                       + (item.style == PageItem::Style::Pulse ? u" pulse"_s : QString()));
        return all.join(u", ");
    }

private slots:
    void aSceneWithNoIdKeepsItsTileThroughARename()
    {
        VERIFY_OK(
            open("1", R"("scenes": [{"name": "Night", "boards": [{"name": "A", "on": "1"}]}])"));
        VERIFY_OK(finish(
            m_store->commit(edit::SetFavourites{{PageItem{PageItem::Kind::Scene, u"night"_s}}})));
        Scene scene = config().automation.scenes.first();
        scene.name = u"Dark"_s;
        VERIFY_OK(saveAndReopen(edit::Put<Scene>{u"Night"_s, scene}));
        QCOMPARE(favourites(), u"scene:night");
    }

    void aBoardWithNoIdKeepsItThoughItsFirstEditIsARename()
    {
        VERIFY_OK(open("1", R"("favourites": ["inputs:a/1"])"));
        BoardConfig board = config().boards.first().config;
        board.name = u"Shed"_s;
        VERIFY_OK(saveAndReopen(edit::ChangeBoard{u"a"_s, board}));
        QCOMPARE(config().boards.first().config.id, u"a");
        QCOMPARE(favourites(), u"inputs:a/1");
    }

    void anIdIsMadeFromTheNameAndTakesNoOthersPlace()
    {
        VERIFY_OK(
            open("2", R"("scenes": [{"name": " Küche  2"}, {"name": "Ночь"}, {"name": "Night"},
                                          {"name": "Dark", "id": "night"}])"));
        VERIFY_OK(saveAndReopen(anyEdit()));
        QStringList ids;
        for (const Scene &scene : config().automation.scenes)
            ids.append(scene.id);
        QCOMPARE(ids.join(u' '), u"kuche-2 item night-2 night");
        QVERIFY(contentsOf(path()).contains(R"("id": "kuche-2")"));
    }

    void onlyRelaysOfAnOlderVersionHavePulseButtons_data()
    {
        QTest::addColumn<QString>("tiles");
        QTest::newRow("1") << "relays:a/1 pulse, sequence:Cycle";
        QTest::newRow("2") << "relays:a/1 pulse, sequence:Cycle";
        QTest::newRow("3") << "relays:a/1, sequence:Cycle";
    }
    void onlyRelaysOfAnOlderVersionHavePulseButtons()
    {
        QFETCH(QString, tiles);
        VERIFY_OK(open(QTest::currentDataTag(), R"("favourites": ["relays:a/1", "sequence:Cycle"],
                       "sequences": [{"name": "Cycle", "script": "on 1"}])"));
        QCOMPARE(favourites(), tiles);
        const QString copy = m_folder.filePath(u"copy.json"_s);
        VERIFY_OK(finish(m_store->saveCopy(copy, config())));
        VERIFY_OK(saveAndReopen(anyEdit()));
        QCOMPARE(favourites(), tiles);
        VERIFY_OK(reopen(copy));
        QCOMPARE(favourites(), tiles);
        for (const char *stored : {R"("version": 3)", R"("id": "a")"})
            QVERIFY2(contentsOf(copy).contains(stored), stored);
    }

    void theFirstEditOfItsPagesIsSavedWhole_data()
    {
        using Change = std::function<void(QList<OwnPage> &)>;
        QTest::addColumn<Change>("change");
        QTest::newRow("a name") << Change([](auto &pages) { pages[0].name = u"Yard"_s; });
        QTest::newRow("another page") << Change([](auto &pages) { pages.append({u"Yard"_s}); });
        QTest::newRow("a tile less") << Change([](auto &pages) { pages[0].items.removeLast(); });
        QTest::newRow("a button less")
            << Change([](auto &pages) { pages[0].items[0].style = PageItem::Style::Plain; });
        QTest::newRow("a hold") << Change(
            [](auto &pages) { pages[0].items[0].style = PageItem::Style::Hold; });
    }
    void theFirstEditOfItsPagesIsSavedWhole()
    {
        QFETCH(std::function<void(QList<OwnPage> &)>, change);
        VERIFY_OK(open("2", R"("favourites": ["relays:a/1", "relays:a/2"])"));
        QList<OwnPage> pages = config().pages;
        change(pages);
        VERIFY_OK(saveAndReopen(edit::SetPages{pages}));
        QVERIFY2(config().pages == pages, contentsOf(path()).simplified().constData());
    }

    void theFirstSaveLeavesTheOldVersionAsTheBackup()
    {
        VERIFY_OK(open("2", R"("comment": "Mine")"));
        const QByteArray before = contentsOf(path());
        VERIFY_OK(finish(m_store->synchronise()));
        QCOMPARE(contentsOf(path()), before);
        VERIFY_OK(saveAndReopen(anyEdit()));
        QCOMPARE(contentsOf(path() + u".bak"_s), before);
        QCOMPARE(m_store->warnings(), QStringList());
    }

    void whatItLeavesOutHasItsDefault()
    {
        VERIFY_OK(open("1", R"("interlocks": [{"name": "Blind", "relays": "A/3, 4"}],
            "sequences": [{"name": "Cycle", "script": "on 1"}],
            "rules": [{"name": "Dose", "when": "at 06:00", "script": "wait 1s", "if": "online A"}],
            "controllers": [{"name": "Keep", "relays": "A/2", "while": "online A"}])"));
        VERIFY_OK(saveAndReopen(anyEdit()));
        const Automation &all = config().automation;
        const QStringList online{u"online A"_s};
        QCOMPARE(all.interlocks.first().deadTime, 500ms);
        QVERIFY(all.sequences.first().offWhenStopped);
        QVERIFY(all.rules.first()
                == Rule({u"Dose"_s, u"at 06:00"_s, u"wait 1s"_s, true, {}, true, online}));
        QVERIFY(all.controllers.first()
                == Controller({u"Keep"_s, u"A/2"_s, online, true, 0s, 0s, 1h, u"keep"_s}));
        QVERIFY(!all.rulesPaused);
    }

    void whatTheSecondReleaseStoredIsReadAsItWasMeant()
    {
        VERIFY_OK(reopen(put(path(), sample(u"release-0.2/bench.json"_s).toUtf8())));
        QCOMPARE(m_store->warnings(), QStringList());
        const BoardEntry &bench = config().boards.first();
        const ChannelPreferences door = bench.preferencesOf(ChannelId::relay(1));
        QVERIFY(door.locked && door.askFirst && !door.normallyClosed);
        const ChannelPreferences fifth = bench.preferencesOf(ChannelId::relay(4));
        QVERIFY(fifth.normallyClosed && fifth.longestOn == 10min && fifth.pulse == 2s);
        QVERIFY(bench.preferencesOf(ChannelId::input(7)).hidden);
        const Bands tank = config().boards.at(1).preferencesOf({ChannelKind::AnalogInput, 0}).bands;
        QVERIFY(tank.warningAbove == 80 && tank.alarmAbove == 90);
        const Automation &all = config().automation;
        QVERIFY(all.rules.at(0).again == Rule::Again::Ignore);
        QVERIFY(!all.rules.at(1).offWhenStopped && !all.rules.at(2).enabled);
        QCOMPARE(all.interlocks.first().deadTime, 50ms);
        QCOMPARE(all.onQuit, u"off Lamp");
        QCOMPARE(config().keepHistoryDays, 36500);
        QCOMPARE(favourites(),
                 u"relays:bench/1 pulse, analogInputs:loft/1, scene:night, sequence:Cycle");
    }

    void anInterlockOnANormallyClosedRelayStaysWithAWarningButNoNewOneIsTaken()
    {
        VERIFY_OK(open("2", R"("interlocks": [{"name": "Blind", "relays": "A/3, 4"}])",
                       R"({"3": {"normallyClosed": true}})"));
        VERIFY_OK(saveAndReopen(anyEdit()));
        VERIFY_CONTAINS(m_store->warnings().join(u'\n'), u"Interlock \"Blind\" cannot keep");
        VERIFY_FAILS(m_store->apply(edit::Put<Interlock>{{}, {u"Other"_s, u"A/3, 5"_s}}), 4,
                     u"normally closed");
        VERIFY_OK(saveAndReopen(edit::Remove{ItemKind::Interlock, u"Blind"_s}));
        QCOMPARE(m_store->warnings(), QStringList());
    }

    void aPulseButtonThatTheFirstEditTakesAwayStaysAway()
    {
        VERIFY_OK(open("2", R"("favourites": ["relays:a/1"])"));
        QList<OwnPage> pages = config().pages;
        pages.first().items.first().style = PageItem::Style::Plain;
        VERIFY_OK(saveAndReopen(edit::SetPages{pages}));
        QCOMPARE(favourites(), u"relays:a/1");
    }

    void aVersionThatNoReleaseWroteIsRefused()
    {
        for (const char *version : {"0", "1.5"})
            VERIFY_FAILS(open(version, R"("comment": "")"), 2, u"not a Relaydeck workspace");
    }
};

const bool olderWorkspaces = registered<OlderWorkspaces>();

} // namespace relaydeck::test

#include "olderworkspaces.moc"
