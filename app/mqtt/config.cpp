#include "app/mqtt/config.h"

#include "app/device/names.h"

#include <QFile>
#include <QRandomGenerator>
#include <QUrl>

namespace relaydeck::mqtt {
namespace {

constexpr int configVersion = 1;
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

PrivateFile configFileOf(const QString &workspacePath)
{
    return {u"mqtt"_s, workspacePath};
}

Result<MqttConfig> readConfig(const PrivateFile &file)
{
    const QString path = file.path();
    if (!QFile::exists(path))
        return MqttConfig{.node = newNodeName()};
    const Result<std::optional<JsonNode>> json = file.read(configVersion);
    if (!json)
        return json.error();
    if (!*json)
        return Error::badInput(
            Text::tr("%1 is damaged, or of a newer Relaydeck: set the bridge up again.").arg(path));
    const JsonNode &root = **json;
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

Outcome writeConfig(const PrivateFile &file, const MqttConfig &config)
{
    return file.write(configVersion, {{u"on"_s, config.isOn},
                                      {u"url"_s, config.url},
                                      {u"user"_s, config.user},
                                      {u"password"_s, config.password.value_or(QString())},
                                      {u"ca"_s, config.caFile},
                                      {u"node"_s, config.node},
                                      {u"readOnly"_s, config.isReadOnly},
                                      {u"discoveryPrefix"_s, config.discoveryPrefix},
                                      {u"birthTopic"_s, config.birthTopic}});
}

QString newNodeName()
{
    constexpr qsizetype longestHost = 40;
    const QString host =
        idFromName(QSysInfo::machineHostName().section(u'.', 0, 0).left(longestHost), {});
    return u"%1-%2"_s.arg(host).arg(QRandomGenerator::system()->generate(), 8, 16, QChar(u'0'));
}

} // namespace relaydeck::mqtt
