#include "tests/station/alarmdesk.h"
#include "tests/support/suite.h"

#include <QTcpServer>
#include <QTcpSocket>

namespace relaydeck::test {

/// Setting up targets and the heartbeat, and what a server gets and may answer.
class AlarmTargets : public QObject
{
    Q_OBJECT

    struct Exchange {
        /// In lower case.
        QString request{};
        Receipt receipt{};
    };

    /// With a server on the loopback interface, which answers "HTTP/1.1 " and this.
    static Exchange deliver(Parcel parcel, const QByteArray &answer)
    {
        QByteArray request;
        const QByteArray ending = "\r\n\r\n" + parcel.body;
        QTcpServer server;
        server.listen(QHostAddress::LocalHost);
        connect(&server, &QTcpServer::newConnection, &server, [&] {
            QTcpSocket *socket = server.nextPendingConnection();
            connect(socket, &QTcpSocket::readyRead, socket, [&, socket] {
                if (request.append(socket->readAll()).endsWith(ending))
                    socket->write("HTTP/1.1 " + answer + "\r\nContent-Length: 0\r\n\r\n");
            });
        });
        parcel.target.url = u"http://127.0.0.1:%1/topic"_s.arg(server.serverPort());
        Courier courier;
        const Future<Receipt> receipt = courier.deliver(parcel);
        ManualClock().advanceUntil([&receipt] { return receipt.isFinished(); });
        return {QString::fromUtf8(request).toLower(), receipt.result()};
    }

    static QString hostsOf(const AlarmDesk &desk)
    {
        QStringList hosts;
        for (const Parcel &parcel : desk.parcels)
            hosts.append(QUrl(parcel.target.url).host().section(u'.', 0, 0));
        return hosts.join(u' ');
    }

private slots:
    void aRemovedTargetGetsNoMoreAndItsNameCanHaveAnotherAddress()
    {
        AlarmDesk desk;
        desk.answer = {u"Busy."_s};
        desk.raise({u"A"_s});
        desk.answer = {};
        VERIFY_OK(desk.finish(desk.messenger().remove(u"Phone"_s)));
        desk.raise({u"B"_s}, 1min);
        VERIFY_OK(desk.add({u"Phone"_s, u"http://new.invalid/"_s}));
        desk.raise({u"C"_s});
        desk.restart();
        desk.clock.advance(1min);
        QCOMPARE(desk.sent.join(u' '), u"A C");
        QCOMPARE(hostsOf(desk), u"phone new");
    }

    void whatWaitsForOneTargetOutlastsAddingAnother()
    {
        AlarmDesk desk;
        desk.answer = {u"Busy."_s};
        desk.raise({u"A"_s});
        VERIFY_OK(desk.add({u"Log"_s, u"http://log.invalid/"_s}));
        QCOMPARE(desk.messenger().report().targets.first().stateInWords(),
                 u"Busy. 1 message is waiting.");
        desk.answer = {};
        desk.clock.advance(1min);
        QCOMPARE(hostsOf(desk), u"phone phone");
    }

    void allThatIsSetUpAtOnceOutlivesARestart()
    {
        AlarmDesk desk;
        const QString program = QCoreApplication::applicationFilePath();
        desk.messenger().add({u" My  log "_s, u" https://log.invalid/a\n"_s, true, u"tk_1\n"_s});
        desk.messenger().setHeartbeat({u" http://beat.invalid/"_s, 10s});
        VERIFY_OK(desk.add({.name = u"Siren"_s, .program = program}));
        desk.restart();
        const TargetsReport report = desk.messenger().report();
        QCOMPARE(report.targets.size(), 3);
        QCOMPARE(report.targets.at(2).target.program, program);
        QCOMPARE(report.heartbeat.url, u"http://beat.invalid/");
        QCOMPARE(report.heartbeat.every, 10s);
        VERIFY_OK(desk.finish(desk.messenger().test({u"my log"_s})));
        const AlarmTarget tested = desk.parcels.value(0).target;
        QCOMPARE(tested.url, u"https://log.invalid/a");
        QCOMPARE(tested.token, u"tk_1");
        QVERIFY(tested.isJson);
    }

    void aTestIsTriedOnceAndIsNoAlarm()
    {
        AlarmDesk desk;
        desk.answer = {u"Busy."_s};
        VERIFY_FAILS(desk.finish(desk.messenger().test({u"Phone"_s})), 3, u"Busy.");
        VERIFY_FAILS(desk.finish(desk.messenger().test({u"New"_s, u"ftp://new.invalid/"_s})), 2,
                     u"Write the address");
        desk.clock.advance(1min);
        QCOMPARE(desk.sent, {u"This is a test of Relaydeck's alarms."_s});
        QVERIFY(desk.alarms->list().isEmpty());
    }

    void eightAreKeptAndANinthIsRefused()
    {
        AlarmDesk desk;
        for (int number = 2; number <= 8; ++number)
            VERIFY_OK(desk.add({u"T%1"_s.arg(number), u"http://t.invalid/"_s}));
        VERIFY_FAILS(desk.add({u"T9"_s, u"http://t.invalid/"_s}), 2, u"8 targets at most");
        desk.restart();
        desk.raise({u"Door"_s});
        QCOMPARE(desk.sent.size(), 8);
    }

    void whatCannotWorkIsRefused()
    {
        AlarmDesk desk;
        const QString program = QCoreApplication::applicationFilePath();
        const QString url = u"http://t.invalid/"_s;
        for (const AlarmTarget &bad : {AlarmTarget{u"T"_s, url, false, {}, program},
                                       {u"T"_s, {}, true, {}, program},
                                       {u"T"_s, {}, false, u"tk"_s, program},
                                       {.name = u"T"_s, .program = desk.folder.path()},
                                       {u"T"_s, u"https:///topic"_s},
                                       {u"T"_s, u"ftp://t.invalid/"_s},
                                       {u"T"_s, url + QString(2000, u'x')},
                                       {u"T"_s, url, false, u"two words"_s},
                                       {u"T"_s, url, false, QString(2001, u'x')}})
            VERIFY_FAILS(desk.add(bad), 2, u"");
        for (const Heartbeat &bad : {Heartbeat{url, 9s}, {u"beat"_s}})
            VERIFY_FAILS(desk.finish(desk.messenger().setHeartbeat(bad)), 2, u"");
        VERIFY_FAILS(desk.finish(desk.messenger().remove(u"T"_s)), 2, u"Phone");
        QCOMPARE(desk.messenger().report().targets.size(), 1);
        VERIFY_FAILS(desk.finish(Alarms(desk.clock).messenger().add({u"T"_s, url})), 2,
                     u"not saved");
    }

    void aTargetThatCannotBeSavedIsNotUsed()
    {
        AlarmDesk desk;
        QVERIFY(QFile::remove(desk.targetsPath()) && QDir().mkdir(desk.targetsPath()));
        const Outcome added = desk.add({u"Log"_s, u"http://log.invalid/"_s});
        QVERIFY(QDir().rmdir(desk.targetsPath()));
        QVERIFY(!added);
        desk.raise({u"Door"_s});
        QCOMPARE(hostsOf(desk), u"phone");
    }

    void storedTargetsThatMakeNoSenseAreAnAlarmUntilTheyAreSetUpAgain_data()
    {
        QTest::addColumn<QString>("from");
        QTest::addColumn<QString>("to");
        QTest::newRow("newer") << R"("version": 1)" << R"("version": 2)";
        QTest::newRow("an address") << "https://ntfy" << "ftp://ntfy";
        QTest::newRow("the heartbeat") << "10 min" << "1 s";
        QTest::newRow("a flag") << R"("json": true)" << R"("json": [])";
    }
    void storedTargetsThatMakeNoSenseAreAnAlarmUntilTheyAreSetUpAgain()
    {
        QFETCH(QString, from);
        QFETCH(QString, to);
        AlarmDesk desk;
        put(desk.targetsPath(), sample(u"notify-1.json"_s).replace(from, to).toUtf8());
        desk.restart();
        desk.clock.advance(1s);
        VERIFY_CONTAINS(desk.alarms->list().value(0).text, u"set them up again");
        QVERIFY(!desk.messenger().isWell({}));
        VERIFY_OK(desk.add({u"Phone"_s, u"http://phone.invalid/"_s}));
        QVERIFY(desk.messenger().isWell({}));
    }

    void aWorkspaceThatHasMovedIsToldOnceIfItHadTargetsOrAHeartbeat()
    {
        const QTemporaryDir folder;
        const auto verdictAfterAMove = [&folder](const Targets &targets) {
            const QString before = folder.filePath(u"old.json"_s);
            const QString after = folder.filePath(u"new.json"_s);
            std::ignore = targets.write(before);
            const QString first = verdictOf(Targets::read(after));
            const QString second = verdictOf(Targets::read(after));
            for (const QString &path : {before, after})
                QFile::remove(PrivateFile{u"notify"_s, path}.path());
            return first.left(2) + second;
        };
        QCOMPARE(verdictAfterAMove({{{u"T"_s, u"http://t.invalid/"_s}}}), u"2:ok");
        QCOMPARE(verdictAfterAMove({.heartbeat = {u"http://beat.invalid/"_s}}), u"2:ok");
        QCOMPARE(verdictAfterAMove({}), u"okok");
    }

    void theHeartbeatGoesOnThroughFailuresUntilItIsTakenAway()
    {
        AlarmDesk desk;
        desk.messenger().setBeating(true);
        VERIFY_OK(desk.finish(desk.messenger().setHeartbeat({u"http://beat.invalid/"_s})));
        desk.answer = {u"Busy."_s};
        desk.clock.advance(6min);
        QCOMPARE(desk.messenger().report().heartbeatTrouble, u"Busy.");
        desk.answer = {};
        desk.messenger().setBeating(true);
        desk.clock.advance(5min);
        QCOMPARE(desk.messenger().report().heartbeatTrouble, u"");
        VERIFY_OK(desk.finish(desk.messenger().setHeartbeat({})));
        desk.clock.advance(1h);
        QCOMPARE(desk.seconds, QList({0, 300, 600}));
    }

    void aServerGetsTheHeadersOfItsForm()
    {
        const QString end = deliver({{}, "Ended: Frost", false}, "200 OK").request;
        QVERIFY2(end.startsWith(u"post /topic "), qPrintable(end));
        VERIFY_CONTAINS(end, u"\nx-title: relaydeck\r");
        VERIFY_CONTAINS(end, u"\nx-priority: default\r");
        QVERIFY(!end.contains(u"authorization"));
        const QString json =
            deliver({{.isJson = true, .token = u"tk"_s}, "{}", true}, "200 OK").request;
        VERIFY_CONTAINS(json, u"\ncontent-type: application/json\r");
        VERIFY_CONTAINS(json, u"\nauthorization: bearer tk\r");
    }

    void anAnswerIsTakenAsItIsMeant_data()
    {
        QTest::addColumn<QString>("trouble");
        QTest::addColumn<int>("seconds");
        QTest::newRow("202 Accepted") << "" << 0;
        QTest::newRow("204 No Content") << "" << 0;
        QTest::newRow("301 Moved")
            << "The server points to another address (301): give that one." << 0;
        QTest::newRow("401 Unauthorized") << "The server wants a token, or another one (401)." << 0;
        QTest::newRow("404 Not Found") << "The server has answered with the error 404." << 0;
        QTest::newRow("503 Busy\r\nRetry-After: 86400")
            << "The server has answered with the error 503." << 3600;
    }
    void anAnswerIsTakenAsItIsMeant()
    {
        QFETCH(QString, trouble);
        QFETCH(int, seconds);
        const Receipt receipt = deliver({{}, "Frost"}, QTest::currentDataTag()).receipt;
        QCOMPARE(receipt.trouble, trouble);
        QCOMPARE(receipt.retryAfter, seconds * 1s);
    }

    void aProgramThatIsGoneTakesNothing()
    {
        const QTemporaryDir folder;
        Courier courier;
        const Future<Receipt> receipt =
            courier.deliver({{.program = folder.filePath(u"siren"_s)}, "Frost"});
        QVERIFY(ManualClock().advanceUntil([&receipt] { return receipt.isFinished(); }));
        VERIFY_CONTAINS(receipt.result().trouble, u"cannot be started");
    }
};

const bool alarmTargets = registered<AlarmTargets>();

} // namespace relaydeck::test

#include "alarmtargets.moc"
