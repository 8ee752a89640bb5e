#include "app/mqtt/config.h"

#include "app/core/jsonnode.h"
#include "app/core/jsontext.h"
#include "app/core/textfile.h"
#include "app/device/names.h"
#include "app/platform/replacefile.h"
#include "app/platform/runtimefolder.h"

#include <QDir>
#include <QJsonDocument>
#include <QJsonObject>
#include <QRandomGenerator>
#include <QStandardPaths>
#include <QUrl>

namespace relaydeck::mqtt {
namespace {

constexpr int configVersion = 1;
constexpr qint64 configSizeLimit = 0x10000;
constexpr int plainPort = 1883;
constexpr int tlsPort = 8883;
constexpr qsizetype longestText = 1000;
constexpr qsizetype longestNode = 50;

bool isTopic(const QString &text)
{
    static const QRegularExpression form(uR"(\A[\w.-]+(/[\w.-]+)*\z)"_s);
    return text.size() <= longestText && text.contains(form);
}

} // namespace

Result<Broker> Broker::parse(const QString &url)
{
    if (url.contains(u'@'))
        return Error{Error::Kind::BadInput,
                     Text::tr("Leave the user and the password out of the broker's URL."),
                     Text::tr("Use --user and --password-file.")};
    const QUrl parts(url, QUrl::StrictMode);
    const bool usesTls = parts.scheme() == u"mqtts";
    if (url.size() > longestText || !parts.isValid() || (!usesTls && parts.scheme() != u"mqtt")
        || parts.host().isEmpty() || parts.port() == 0 || parts.path().size() > 1
        || parts.hasQuery() || parts.hasFragment())
        return Error::badInput(
            Text::tr("Write the broker like mqtt://hub.local, mqtt://192.168.1.5:1883 or, with "
                     "TLS, mqtts://hub.local."));
    return Broker{parts.host(QUrl::FullyEncoded), parts.port(usesTls ? tlsPort : plainPort),
                  usesTls};
}

Result<MqttConfig> completed(MqttConfig wanted, const MqttConfig &stored)
{
    for (QString *text :
         {&wanted.url, &wanted.user, &wanted.node, &wanted.discoveryPrefix, &wanted.birthTopic})
        *text = text->trimmed();
    wanted.node = wanted.node.isEmpty() ? stored.node : wanted.node.toLower();
    if (!wanted.password && wanted.url == stored.url && wanted.user == stored.user)
        wanted.password = stored.password;
    if (!wanted.isOn && wanted.url.isEmpty())
        return wanted;
    const Result<Broker> broker = Broker::parse(wanted.url);
    if (!broker)
        return broker.error();
    if (!isValidId(wanted.node) || wanted.node.size() > longestNode)
        return Error::badInput(
            Text::tr("The node's name is up to %1 letters from a to z, digits and hyphens.")
                .arg(longestNode));
    if (!isTopic(wanted.discoveryPrefix) || !isTopic(wanted.birthTopic))
        return Error::badInput(Text::tr("Write the discovery prefix and the birth topic like "
                                        "homeassistant and homeassistant/status."));
    if (!wanted.caFile.isEmpty() && !broker->usesTls)
        return Error::badInput(Text::tr("A CA file is for TLS: start the URL with mqtts://."));
    if (wanted.user.isEmpty() && !wanted.password.value_or(QString()).isEmpty())
        return Error::badInput(Text::tr("A password needs a user."));
    if (std::max(wanted.user.size(), wanted.password.value_or(QString()).size()) > longestText)
        return Error::badInput(
            Text::tr("A user or a password has up to %1 characters.").arg(longestText));
    return wanted;
}

QString configPathFor(const QString &workspacePath)
{
    return u"%1/relaydeck/mqtt/%2.json"_s.arg(
        QStandardPaths::writableLocation(QStandardPaths::GenericConfigLocation),
        shortDigestOf(workspacePath));
}

Result<MqttConfig> readConfig(const QString &path)
{
    if (!QFile::exists(path))
        return MqttConfig{.node = newNodeName()};
    const Result<QString> file = readTextFile(path, configSizeLimit);
    if (!file)
        return file.error();
    // Do not pass the parser's error on: it might quote the password.
    const Result<ParsedJson> json = parseJsonText(*file, 4);
    const JsonNode root(json ? json->document.object() : QJsonObject());
    if (root[u"version"_s].number(0) != configVersion)
        return Error::badInput(
            Text::tr("%1 is damaged, or of a newer Relaydeck: set the bridge up again.").arg(path));
    const MqttConfig defaults;
    const JsonNode password = root[u"password"_s];
    const MqttConfig config{
        .isOn = root[u"on"_s].flag(),
        .url = root[u"url"_s].text(),
        .user = root[u"user"_s].text(),
        .password = password.exists() ? std::optional(password.text()) : std::nullopt,
        .caFile = root[u"ca"_s].text(),
        .node = root[u"node"_s].text(),
        .isReadOnly = root[u"readOnly"_s].flag(),
        .discoveryPrefix = root[u"discoveryPrefix"_s].text(defaults.discoveryPrefix),
        .birthTopic = root[u"birthTopic"_s].text(defaults.birthTopic)};
    const Outcome read = root.verdict();
    const Result<MqttConfig> checked = read ? completed(config, {}) : read.error();
    return checked ? checked : checked.error().at(path);
}

QString formerPathOf(const QString &workspacePath)
{
    const QFileInfo own(configPathFor(workspacePath));
    if (own.exists())
        return {};
    const QFileInfo workspace(workspacePath);
    for (const QFileInfo &stored :
         own.dir().entryInfoList({u"*.json"_s}, QDir::Files, QDir::Time)) {
        const Result<QString> file = readTextFile(stored.filePath(), configSizeLimit);
        const QJsonDocument json = QJsonDocument::fromJson(file ? file->toUtf8() : QByteArray());
        const QFileInfo former(json[u"workspace"].toString());
        if (json[u"on"].toBool() && !former.exists()
            && (former.path() == workspace.path() || former.fileName() == workspace.fileName()))
            return former.filePath();
    }
    return {};
}

Outcome writeConfig(const QString &path, const QString &workspacePath, const MqttConfig &config)
{
    const QJsonObject json{{u"version"_s, configVersion},
                           {u"workspace"_s, workspacePath},
                           {u"on"_s, config.isOn},
                           {u"url"_s, config.url},
                           {u"user"_s, config.user},
                           {u"password"_s, config.password.value_or(QString())},
                           {u"ca"_s, config.caFile},
                           {u"node"_s, config.node},
                           {u"readOnly"_s, config.isReadOnly},
                           {u"discoveryPrefix"_s, config.discoveryPrefix},
                           {u"birthTopic"_s, config.birthTopic}};
    // A backup would keep an old password.
    return replaceFile(path, QJsonDocument(withoutEmpty(json)).toJson(), Backup::None,
                       Readers::OwnerOnly);
}

QString newNodeName()
{
    constexpr qsizetype longestHost = 40;
    const QString host =
        idFromName(QSysInfo::machineHostName().section(u'.', 0, 0).left(longestHost), {});
    return u"%1-%2"_s.arg(host).arg(QRandomGenerator::system()->bounded(0x10000), 4, 16,
                                    QChar(u'0'));
}

} // namespace relaydeck::mqtt
