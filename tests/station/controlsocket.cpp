// The holder's side of the control socket, spoken to in plain lines.

#include "tests/support/files.h"
#include "tests/support/rig.h"
#include "tests/support/suite.h"

#include "app/backend/controlconnection.h"
#include <QLocalServer>
#include <QLocalSocket>

namespace relaydeck::test {

class ControlSocket : public QObject
{
    Q_OBJECT

    /// What the holder says until it hangs up.
    static QString ask(Rig &rig, QString request, const std::function<void()> &meanwhile = {})
    {
        QLocalSocket socket;
        QLocalServer server;
        if (!server.listen(rig.folder.filePath(u"socket"_s)))
            return server.errorString();
        socket.connectToServer(server.fullServerName());
        server.waitForNewConnection(0);
        new ControlConnection(rig.station, server.nextPendingConnection(), &server);
        socket.write(request.replace(u"PORT"_s, rig.port()).toUtf8() + '\n');
        rig.clock.advance(100ms);
        if (meanwhile)
            meanwhile();
        rig.clock.advanceUntil(
            [&socket] { return socket.state() == QLocalSocket::UnconnectedState; });
        return QString::fromUtf8(socket.readAll()).trimmed();
    }

private slots:
    void version1IsStillSpoken()
    {
        Rig rig;
        rig.runAutomation();
        rig.connect();
        for (const QString &exchange :
             sample(u"control-1.txt"_s).split(u"> "_s, Qt::SkipEmptyParts))
            QCOMPARE(ask(rig, exchange.section(u'\n', 0, 0)),
                     exchange.section(u'\n', 1).remove(u"< "_s).trimmed());
        QCOMPARE(rig.switches, QStringList{u"relay 3 on"_s});
    }

    void aBadRequestSwitchesNothing_data()
    {
        const QString card =
            u"{'version':1,'board':{'type':'k8090','port':'PORT'%1},'words':[%2]%3}"_s.replace(
                u'\'', u'"');
        const QString on = u"\"on\",\"1\""_s;
        QTest::addColumn<QString>("request");
        QTest::newRow("version 1 of the control protocol") << u"on 1"_s;
        QTest::newRow("the limit is 4 MiB") << QString(0x40'0000, u'x');
        QTest::newRow("another workspace") << card.arg(u""_s, on, u",\"guarded\":true"_s);
        QTest::newRow("with another value for baud")
            << card.arg(u",\"options\":{\"baud\":9600}"_s, on, u""_s);
        QTest::newRow("json: This must be true or false") << card.arg(u""_s, on, u",\"json\":1"_s);
        QTest::newRow("already holds these boards") << card.arg(u""_s, u"\"serve\""_s, u""_s);
    }
    void aBadRequestSwitchesNothing()
    {
        QFETCH(QString, request);
        Rig rig;
        rig.runAutomation();
        rig.connect();
        VERIFY_CONTAINS(ask(rig, request), QString::fromLatin1(QTest::currentDataTag()));
        QCOMPARE(rig.switches, QStringList());
    }

    void aLateWatcherGetsTheStateAndHearsOfARemoval()
    {
        Rig rig;
        rig.runAutomation();
        VERIFY_OK(rig.run(u"on 2"_s));
        const QString request =
            u"{'version':1,'board':{'type':'k8090','port':'PORT'},'words':['watch']}"_s.replace(
                u'\'', u'"');
        const QString heard = ask(rig, request, [&rig] { rig.removeBoard(); });
        for (const char16_t *part :
             {u"Link online", u"Relay 2 on as found", u"Bench was removed", u"\"exit\":3"})
            VERIFY_CONTAINS(heard.simplified(), QStringView(part));
    }
};

const bool controlSocket = registered<ControlSocket>();

} // namespace relaydeck::test

#include "controlsocket.moc"
