#pragma once

#include "app/backend/localbackend.h"
#include "app/mqtt/bridge.h"
#include "app/mqtt/config.h"
#include "tests/support/broker.h"
#include "tests/support/suite.h"

#include <QJsonDocument>
#include <QJsonObject>

namespace relaydeck::test {

/// A Rig with its bridge and a real broker, at which Mosquitto's own clients publish and listen.
/// The bridge's clock is the rig's, and stands still unless the test moves it.
struct MqttRig : Rig {
    explicit MqttRig(const QString &type = u"k8090"_s, const Options &options = {},
                     const QString &brokerLines = u"allow_anonymous true"_s)
        : Rig(type, options)
    {
        broker.start(brokerLines);
        storeAs(folder.filePath(u"shed.json"_s));
        runAutomation();
        connect();
        startBridge();
    }
    /// Settings that stayed would look like those of a workspace that has moved.
    ~MqttRig()
    {
        bridge.reset();
        QFile::remove(mqtt::configFileOf(station.store().path()).path());
    }
    Q_DISABLE_COPY_MOVE(MqttRig)

    void startBridge()
    {
        bridge = mqtt::makeBridge(clock, station.store().path(), [this] {
            return std::make_unique<LocalBackend>(station, Client{Client::Role::Bridge});
        });
        station.setBridge(bridge.get());
        bridge->setRunning(true);
    }

    MqttConfig config() const
    {
        return {.isOn = true, .url = broker.url(), .node = u"shed-3f2a"_s};
    }
    /// Turns it on, and waits until it says "online".
    void turnOn(const std::optional<MqttConfig> &other = {})
    {
        listen();
        VERIFY_OK(finish(bridge->configure(other.value_or(config()))));
        QVERIFY2(hears(u"~/status online"_s), qPrintable(bridge->status().text()));
    }

    QString verdictOfTest(const MqttConfig &tested)
    {
        const Reply reply = bridge->test(tested);
        return soon([&] { return reply.isFinished(); }, 20ms) ? verdictOf(reply.result())
                                                              : QString();
    }

    /// Starts anew to listen to all topics.
    void listen()
    {
        listener.emplace(
            u"/usr/bin/mosquitto_sub"_s,
            login + QStringList{u"-p"_s, QString::number(broker.port), u"-v"_s, u"-t"_s, u"#"_s});
        m_forgotten = 0;
        // What is retained comes before this.
        if (!soon([this] {
                publish(u"ready"_s, "now");
                return listener->output().contains(u"ready now");
            }))
            qFatal("Nobody listens: %s", qPrintable(listener->errors()));
    }

    /// In a topic, `~` stands for the station's own.
    void publish(QString topic, const QByteArray &payload, bool retains = false) const
    {
        QProcess::execute(u"mosquitto_pub"_s,
                          login
                              + QStringList{u"-p"_s, QString::number(broker.port), u"-V"_s, u"5"_s,
                                            u"-q"_s, u"1"_s, u"-t"_s, topic.replace(u'~', root)}
                              + (payload.isEmpty()
                                     ? QStringList{u"-n"_s}
                                     : QStringList{u"-m"_s, QString::fromUtf8(payload)})
                              + (retains ? QStringList{u"-r"_s} : QStringList()));
    }

    /// "TOPIC PAYLOAD" for each message since `forget()`.
    QStringList heard()
    {
        return listener->output()
            .sliced(m_forgotten)
            .replace(u'\n' + root, u"\n~"_s)
            .replace(QRegularExpression(u'^' + root), u"~"_s)
            .split(u'\n', Qt::SkipEmptyParts);
    }
    void forget() { m_forgotten = listener->output().lastIndexOf(u'\n') + 1; }
    /// The rig's clock moves by no more than the boards need.
    bool soon(const std::function<bool()> &isSo, Millis step = 1ms)
    {
        return QTest::qWaitFor(
            [&] {
                clock.advance(step);
                return isSo();
            },
            20'000);
    }
    bool hears(const QString &words, Millis step = 1ms)
    {
        return soon([&] { return !heard().filter(words).isEmpty(); }, step);
    }
    /// Moves the clock on, and lets the echoes through meanwhile.
    void wait(Millis duration)
    {
        for (; duration > 0ms; duration -= 250ms) {
            clock.advance(std::min(duration, 250ms));
            QTest::qWait(5);
        }
    }

    /// "EXIT: MESSAGE" from its result.
    QString command(const QString &topic, const QByteArray &payload, bool retains = false)
    {
        forget();
        publish(u"~/set/"_s + topic, payload, retains);
        return nextResult();
    }
    QString nextResult()
    {
        if (!hears(u"~/result"_s, 10ms))
            return u"no result"_s;
        const QJsonObject result = jsonOf(heard().filter(u"~/result"_s).first());
        return u"%1: %2"_s.arg(result[u"exit"].toInt()).arg(result[u"message"].toString());
    }
    static QJsonObject jsonOf(const QString &line)
    {
        return QJsonDocument::fromJson(line.section(u' ', 1).toUtf8()).object();
    }

    const QString root = u"relaydeck/shed-3f2a"_s;
    Mosquitto broker;
    /// Flags for Mosquitto's clients.
    QStringList login;
    std::optional<Program> listener;
    std::unique_ptr<Bridge> bridge;

private:
    qsizetype m_forgotten = 0;
};

} // namespace relaydeck::test
