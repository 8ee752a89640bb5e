// A board lives as long as its entry in the workspace. Only its connection is replaced.

#include "tests/support/site.h"
#include "tests/support/suite.h"

#include <QSignalSpy>

namespace relaydeck::test {

class Reconnecting : public QObject
{
    Q_OBJECT

    /// A's port, with a board that is silent and has a command in hand. B's board is spare, and has
    /// relay 1 on.
    struct Move : Site {
        Move() : Site({{u"A"_s, u"bv4111"_s}, {u"B"_s, u"bv4111"_s}})
        {
            VERIFY_OK(run(u"on A/3, B/1"_s));
            VERIFY_OK(edit(edit::RemoveBoard{u"b"_s}));
            tell(u"A"_s, u"fault silence"_s);
            begin(u"off A/3"_s);
            clock.advance(10ms);
        }
        void giveSparePort(const QMap<QString, QString> &options = {})
        {
            BoardConfig config = serve().workspace().findBoard(u"a"_s)->config;
            config.port = pathOf(u"B"_s);
            config.options.insert(options);
            serve().edit(edit::ChangeBoard{u"a"_s, config});
            clock.advance(10ms);
        }
    };

private slots:
    void allOffSkipsNoBoardThatIsBeingConnectedAnew_data()
    {
        using Options = QMap<QString, QString>;
        QTest::addColumn<Options>("options");
        QTest::newRow("another port") << Options();
        QTest::newRow("and another speed") << Options{{u"baud"_s, u"9600"_s}};
    }
    void allOffSkipsNoBoardThatIsBeingConnectedAnew()
    {
        using Options = QMap<QString, QString>;
        QFETCH(Options, options);
        Move site;
        site.giveSparePort(options);
        VERIFY_OK(site.run(u"all-off"_s));
        QCOMPARE(site.relaysOf(u"B"_s), u"none");
    }

    void anOnGoesToNeitherPortMeanwhile()
    {
        Move site;
        site.giveSparePort();
        site.tell(u"A"_s, u"fault silence off"_s);
        VERIFY_FAILS(site.run(u"on A/5"_s), 3, u"being connected anew");
        site.clock.advance(10s);
        QCOMPARE(site.edgesOf(u"A"_s, 5) + site.edgesOf(u"B"_s, 5), u"");
    }

    void theBoardStaysAndItsValuesGoStaleUntilTheyAreRead()
    {
        Site site({{u"A"_s}, {u"B"_s}});
        VERIFY_OK(site.run(u"on A/3"_s));
        const relaydeck::Board *board = site.serve().findBoard(u"a"_s);
        const QSignalSpy removals(&site.serve(), &Backend::boardRemoved);
        site.tell(u"B"_s, u"fault silence"_s);
        VERIFY_OK(site.edit(edit::SwapPorts{u"a"_s, u"b"_s}));
        QCOMPARE(board->config().port, site.pathOf(u"B"_s));
        QCOMPARE(board->state().relay(2).certainty, Certainty::Stale);

        site.tell(u"B"_s, u"fault silence off"_s, 5s);
        QCOMPARE(board->state().relay(2).certainty, Certainty::Confirmed);
        QCOMPARE(board->state().relaysOn().toText(), u"none");
        QCOMPARE(site.serve().findBoard(u"b"_s)->state().relaysOn().toText(), u"3");
        QCOMPARE(board->state().count(ChannelKind::Relay), 8);
        QVERIFY(removals.isEmpty());
    }
};

const bool reconnecting = registered<Reconnecting>();

} // namespace relaydeck::test

#include "reconnecting.moc"
