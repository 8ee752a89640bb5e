#include "app/cli/commandrun.h"
#include "app/core/textfile.h"

#include <QFileInfo>

namespace relaydeck {
namespace {

constexpr qint64 passwordSizeLimit = 4000;

Result<MqttConfig> configIn(const Invocation &invocation)
{
    const QMap<QString, QString> &flags = invocation.flags;
    MqttConfig config{.isOn = true,
                      .url = invocation.arguments.last(),
                      .user = flags.value(u"user"_s),
                      .caFile = flags.value(u"ca"_s),
                      .node = flags.value(u"node"_s),
                      .isReadOnly = flags.contains(u"read-only"_s)};
    config.discoveryPrefix = flags.value(u"discovery-prefix"_s, config.discoveryPrefix);
    config.birthTopic = flags.value(u"birth-topic"_s, config.birthTopic);
    if (!config.caFile.isEmpty() && !invocation.computer) {
        config.caFile = QFileInfo(config.caFile).absoluteFilePath();
        if (!QFileInfo(config.caFile).isFile())
            return Error::badInput(Text::tr("There is no CA file %1.").arg(config.caFile));
    }
    if (!flags.contains(u"password-file"_s))
        return config;
    const Result<QString> file = readTextFile(flags.value(u"password-file"_s), passwordSizeLimit);
    if (!file)
        return file.error();
    config.password = file->section(u'\n', 0, 0, QString::SectionSkipEmpty);
    if (config.password->isEmpty())
        return Error::badInput(
            Text::tr("The password file %1 is empty.").arg(flags.value(u"password-file"_s)));
    return config;
}

QJsonObject mqttToJson(const MqttReport &report)
{
    const MqttConfig &config = report.config;
    return {{u"state"_s, keyOf(report.status.state)},
            {u"connected"_s, report.status.state == MqttStatus::State::Connected},
            {u"message"_s, report.status.text()},
            {u"url"_s, config.url},
            {u"user"_s, config.user},
            {u"hasPassword"_s, report.hasPassword},
            {u"ca"_s, config.caFile},
            {u"node"_s, config.url.isEmpty() ? QString() : config.node},
            {u"readOnly"_s, config.isReadOnly}};
}

Task<Outcome> printBridge(CommandRun *run)
{
    const Future<Result<MqttReport>> reading = run->backend().ask(request::ReadMqtt());
    const Result<MqttReport> report = co_await reading;
    if (!report)
        co_return report.error();
    run->report(u"mqtt"_s, mqttToJson(*report));
    run->print(report->status.text());
    if (report->config.isOn)
        run->print(Text::tr("Its topics start with relaydeck/%1. %2")
                       .arg(report->config.node, report->config.whoCanSwitch()));
    co_return Done();
}

Task<Outcome> storeBridge(CommandRun *run, Result<MqttConfig> config)
{
    const Reply storing =
        config ? run->backend().ask(request::SetMqtt{*config}) : Reply::ready(config.error());
    const Outcome stored = co_await storing;
    if (!stored)
        co_return stored;
    Task<Outcome> printing = printBridge(run);
    const Outcome printed = co_await std::move(printing);
    co_return printed ? stored : printed;
}

Task<Outcome> turnBridgeOff(CommandRun *run)
{
    const Future<Result<MqttReport>> reading = run->backend().ask(request::ReadMqtt());
    Result<MqttReport> report = co_await reading;
    if (!report)
        co_return report.error();
    report->config.isOn = false;
    Task<Outcome> storing = storeBridge(run, report->config);
    co_return co_await std::move(storing);
}

Task<Outcome> testBridge(CommandRun *run)
{
    const Result<MqttConfig> config = configIn(run->invocation());
    const Reply testing =
        config ? run->backend().ask(request::TestMqtt{*config}) : Reply::ready(config.error());
    const Outcome outcome = co_await testing;
    if (outcome)
        run->report(u"note"_s, outcome->note);
    co_return outcome;
}

} // namespace

Verbs mqttVerbs()
{
    const QString broker = u" URL [--user NAME] [--password-file FILE] [--ca FILE] [--node NODE] "
                           "[--read-only] [--discovery-prefix TOPIC] [--birth-topic TOPIC]"_s;
    return {{u"mqtt set"_s + broker,
             Text::tr("turn the bridge on; URL is mqtt://HOST[:PORT] or mqtts://HOST[:PORT]"),
             [](CommandRun *run) { return storeBridge(run, configIn(run->invocation())); }},
            {u"mqtt test"_s + broker, Text::tr("connect once, and store nothing"), testBridge},
            {u"mqtt status"_s, Text::tr("say whether the bridge is connected, or why not"),
             printBridge},
            {u"mqtt off"_s, Text::tr("turn the bridge off"), turnBridgeOff}};
}

} // namespace relaydeck
