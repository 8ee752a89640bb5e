#include "app/cli/editing.h"

#include "app/backend/jobs/json.h"
#include "app/core/textfile.h"

#include <QFileInfo>

namespace relaydeck {
namespace {

constexpr qint64 passwordSizeLimit = 4000;

Result<MqttConfig> configIn(const Invocation &invocation)
{
    const Outcome usage = invocation.expect(
        2, 2,
        {u"user"_s, u"password-file"_s, u"ca"_s, u"node"_s, u"read-only"_s, u"discovery-prefix"_s,
         u"birth-topic"_s},
        u"mqtt %1 URL [--user NAME] [--password-file FILE] [--ca FILE] [--node NODE] [--read-only]"_s
            .arg(invocation.arguments.first().toLower()));
    if (!usage)
        return usage.error();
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

Task<Outcome> printBridge(VerbContext context)
{
    const Future<Result<MqttReport>> reading = context.backend.ask(request::ReadMqtt());
    const Result<MqttReport> report = co_await reading;
    if (!report)
        co_return report.error();
    if (context.invocation.json)
        context.output.print(toLine({{u"mqtt"_s, mqttToJson(*report)}}));
    else
        context.output.print(report->status.text());
    if (!context.invocation.json && report->config.isOn)
        context.output.print(Text::tr("Its topics start with relaydeck/%1. %2")
                                 .arg(report->config.node, report->config.whoCanSwitch()));
    co_return Done();
}

Task<Outcome> showBridge(VerbContext context)
{
    const bool isStatus = context.invocation.arguments.value(0).toLower() == u"status";
    const Outcome usage = context.invocation.expect(
        isStatus ? 1 : 2, 1, {}, u"mqtt set URL, mqtt test URL, mqtt off, or mqtt status"_s);
    return usage ? printBridge(std::move(context)) : finishedTask(usage);
}

Task<Outcome> storeBridge(VerbContext context, Result<MqttConfig> config)
{
    const Reply storing =
        config ? context.backend.ask(request::SetMqtt{*config}) : Reply::ready(config.error());
    const Outcome stored = co_await storing;
    if (!stored)
        co_return stored;
    Task<Outcome> printing = printBridge(context);
    const Outcome printed = co_await std::move(printing);
    co_return printed ? stored : printed;
}

Task<Outcome> turnBridgeOff(VerbContext context)
{
    const Outcome usage = context.invocation.expect(1, 1, {}, u"mqtt off"_s);
    const Future<Result<MqttReport>> reading = context.backend.ask(request::ReadMqtt());
    Result<MqttReport> report = co_await reading;
    if (!usage || !report)
        co_return usage ? report.error() : usage;
    report->config.isOn = false;
    Task<Outcome> storing = storeBridge(context, report->config);
    co_return co_await std::move(storing);
}

Task<Outcome> testBridge(VerbContext context)
{
    const Result<MqttConfig> config = configIn(context.invocation);
    const Reply testing =
        config ? context.backend.ask(request::TestMqtt{*config}) : Reply::ready(config.error());
    const Outcome outcome = co_await testing;
    if (outcome && context.invocation.json)
        context.output.print(toLine({{u"note"_s, outcome->note}}));
    co_return outcome;
}

} // namespace

Verbs mqttVerbs()
{
    using enum WorkspaceBackend::Use;
    return {
        {u"mqtt set"_s,
         {Brief,
          [](VerbContext context) { return storeBridge(context, configIn(context.invocation)); }}},
        {u"mqtt off"_s, {Brief, turnBridgeOff}},
        {u"mqtt test"_s, {Reads, testBridge}},
        {u"mqtt"_s, {Reads, showBridge}}};
}

} // namespace relaydeck
