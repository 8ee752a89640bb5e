#include "app/backend/workspacesession.h"
#include "app/platform/systemclock.h"
#include "tests/support/sshserver.h"
#include "tests/support/suite.h"

namespace relaydeck::test {
namespace {

class Ssh : public QObject
{
    Q_OBJECT

    /// The words are parted by bars or, if there are none, by spaces.
    static QString run(const QString &host, const QString &workspace, const QString &words,
                       const QString &input = {})
    {
        Program cli(u"relaydeck-cli"_s, QStringList{u"--ssh"_s, host, u"--workspace"_s, workspace}
                                            + words.split(words.contains(u'|') ? u'|' : u' '));
        if (!input.isEmpty())
            cli.type(input);
        const int code = cli.finish();
        return u"%1: %2%3"_s.arg(code).arg(cli.output(), cli.errors()).trimmed();
    }

private slots:
    void theCommandLineWorksThereAndNoShellReadsItsWords()
    {
        Shed shed(uR"(it's "a" $(touch x) `touch x`; \ *!.json)"_s);
        const auto there = [&shed](const QString &words, const QString &input = {}) {
            return run(u"shed"_s, shed.workspace, words, input);
        };
        QCOMPARE(there(u"rename 1 $(touch${IFS}x)"_s), u"0:");
        QCOMPARE(there(u"run -"_s, u"on 1\npulse 2 1s"_s), u"0:");
        QCOMPARE(there(u"get $(touch${IFS}x)"_s), u"0: on");
        QVERIFY(shed.card.program.waitForOutput(u"relay 2 off"_s));
        QCOMPARE(there(u"add Spare --type relay55 --port sim"_s), u"0:");
        VERIFY_CONTAINS(there(u"history"_s), u"command line");
        VERIFY_CONTAINS(there(u"ports --json"_s), uR"(0: {"ports":)");
        QCOMPARE(there(u"at-login"_s), u"0: off");
        QCOMPARE(there(u"mqtt status"_s), u"0: The MQTT bridge is off.");
        QCOMPARE(there(u"all-off"_s), u"0:");
        VERIFY_CONTAINS(there(u"controller|add|Lit|Bench/5|--while|relay Bench/6 off"_s),
                        u"will go on");
        QVERIFY(shed.card.program.waitForOutput(u"relay 5 on"_s));
        VERIFY_CONTAINS(there(u"override Bench/5 off 1h"_s), u"Off by hand until");
        VERIFY_CONTAINS(there(u"controller list --json"_s), uR"("state":"overridden")");
        VERIFY_CONTAINS(there(u"alarm Frost"_s), u"0:");
        VERIFY_CONTAINS(there(u"alarms"_s), u"Frost");
        VERIFY_CONTAINS(there(u"list"_s), u"Spare");
        QCOMPARE(there(u"quit"_s), u"0:");
        QCOMPARE(shed.serve->finish(), 0);
        QVERIFY(!QFile::exists(shed.home(u"x"_s)));
    }

    void allOffNeedsNoStationThere()
    {
        Shed shed;
        QCOMPARE(run(u"shed"_s, shed.workspace, u"on 7"_s), u"0:");
        shed.serve.reset();
        QCOMPARE(run(u"shed"_s, shed.workspace, u"all-off"_s), u"0:");
        QVERIFY(shed.card.program.waitForOutput(u"relay 7 off"_s));
    }

    void ourSshIsNeverTheMasterOfTheUsersSessions()
    {
        const Shed shed;
        Program watch(u"relaydeck-cli"_s,
                      {u"--ssh"_s, u"sharing"_s, u"--workspace"_s, shed.workspace, u"watch"_s});
        QVERIFY(watch.waitForOutput(u"online"_s));
        QVERIFY(!QFile::exists(shed.folder.filePath(u"control"_s)));
    }

    void aHostThatLooksLikeAnOptionIsRefused()
    {
        for (const char *host : {"-oProxyCommand=true", "pi@-oProxyCommand=true", "ssh://-x",
                                 "shed -p 22", "`true`", "shed;true", "shed\n", ""})
            VERIFY_FAILS(SshTarget{QString::fromLatin1(host)}.check(), 2, u"is not a host");
        for (const char *host :
             {"shed", "pi@shed.local", "ssh://pi@shed:2222", "fe80::1%eth0", "me@corp@192.168.1.5"})
            VERIFY_OK(SshTarget{QString::fromLatin1(host)}.check());
        VERIFY_CONTAINS(run(u"-V"_s, u"a.json"_s, u"status"_s), u"2: ");
    }

    void theUsersConfigurationHidesNoCauseAndOpensNoPrompt()
    {
        const SshServer server;
        VERIFY_CONTAINS(run(u"quiet"_s, u"a.json"_s, u"status"_s), u"ssh-copy-id quiet");
        const QString said =
            runShell(uR"(printf '#!/bin/sh\ntouch prompted; echo no' >askpass; chmod +x askpass
            DISPLAY=:99 SSH_ASKPASS=$PWD/askpass relaydeck-cli --ssh jumping status)"_s,
                     server.folder.path());
        VERIFY_CONTAINS(said, u"host key is not known yet");
        QVERIFY(!QFile::exists(server.folder.filePath(u"prompted"_s)));
    }

    void eachFailureHasItsOwnCure()
    {
        const SshServer server;
        const auto status = [](const QString &host) { return run(host, u"a.json"_s, u"status"_s); };
        VERIFY_CONTAINS(status(u"unknown"_s),
                        u"(Host key verification failed). Its host key is not known yet");
        VERIFY_CONTAINS(status(u"changed"_s), u"Its host key has changed");
        VERIFY_CONTAINS(status(u"keyless"_s), u"ssh-copy-id keyless");
        VERIFY_CONTAINS(status(u"shed"_s), u"--workspace PATH at-login on");
        const QString program = server.home(u"bin/relaydeck-cli"_s);
        QFile::remove(program);
        VERIFY_CONTAINS(status(u"shed"_s), u"3: relaydeck-cli: No connection to shed");
        VERIFY_CONTAINS(status(u"shed"_s), u"Install the package relaydeck-cli there");
        for (
            const auto &[script, cure] :
            {std::pair("echo 'There is no command \"attach\"' >&2; exit 2", u"older than 0.2"),
             {R"(echo Welcome; echo '{"type": "ready", "version": 3}'; read -r line; read -r line)",
              u"control protocol 3, not 2"}}) {
            QFile::setPermissions(put(program, QByteArray("#!/bin/sh\n") + script),
                                  QFile::ReadOwner | QFile::WriteOwner | QFile::ExeOwner);
            VERIFY_CONTAINS(status(u"shed"_s), QStringView(cure));
        }
        qputenv("PATH", QFile::encodeName(server.home({})));
        VERIFY_CONTAINS(status(u"shed"_s), u"openssh-client");
    }

    void inAnOutageAllGoesStaleAHoldLapsesAndNoClickIsSentLater()
    {
        Shed shed;
        SystemClock clock;
        WorkspaceSession session(clock, {.role = Client::Role::Window});
        Backend &backend = session.backend();
        const Reply opened = session.attach(SshTarget{u"relayed"_s, shed.workspace});
        VERIFY_SOON(opened.isFinished());
        VERIFY_OK(opened.result());
        QCOMPARE(backend.timeZone().id(), "Asia/Tokyo");
        const auto relays = [](int index) {
            return ChannelList{{u"bench"_s, RelayMask::only(index)}};
        };
        backend.execute(command::Hold{relays(0), 2s});
        VERIFY_SOON(shed.card.program.output().contains(u"relay 1 on"));
        SimulatorProgram gate(u"lcus"_s);
        QCOMPARE(run(u"shed"_s, shed.workspace, gate.naming(u"add Gate"_s).join(u'|')), u"0:");
        VERIFY_SOON(backend.findBoard(u"gate"_s));
        backend.execute(command::Hold{{{u"gate"_s, RelayMask::only(0)}}, 2s, true});
        VERIFY_SOON(gate.program.output().contains(u"relay 1 on"));

        shed.setCut(true);
        const Instant cut = clock.now();
        const Reply click = backend.execute(command::Switch{relays(1), true});
        VERIFY_SOON(backend.disconnection());
        QVERIFY(clock.now() - cut < 10s);
        VERIFY_FAILS(click.result(), 3, u"connection was lost");
        QCOMPARE(backend.boards().first()->state().relay(0).certainty, Certainty::Stale);
        VERIFY_CONTAINS(shed.card.program.output(), u"relay 1 off");
        VERIFY_CONTAINS(gate.program.output(), u"relay 1 off");
        VERIFY_FAILS(Reply(backend.execute(command::Switch{relays(2), true})).result(), 3,
                     u"has not answered");

        shed.setCut(false);
        VERIFY_SOON(!backend.disconnection());
        const Reply later = backend.execute(command::Switch{relays(3), true});
        VERIFY_SOON(later.isFinished() && shed.card.program.output().contains(u"relay 4 on"));
        QCOMPARE(shed.card.program.output().count(u" on"), 2);

        QCOMPARE(run(u"shed"_s, shed.workspace, u"quit"_s), u"0:");
        VERIFY_SOON(backend.disconnection());
        QCOMPARE(shed.serve->finish(), 0);
        shed.startServing();
        VERIFY_SOON(!backend.disconnection()
                    && backend.boards().first()->state().relay(3).isKnown());
    }
};

const bool ssh = registered<Ssh>();

} // namespace
} // namespace relaydeck::test

#include "ssh.moc"
