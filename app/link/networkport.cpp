#include "app/link/networkport.h"

#include <QHostInfo>
#include <QRegularExpression>

namespace relaydeck {
namespace {

QRegularExpressionMatch matchScheme(const QString &text)
{
    static const QRegularExpression form(u"^(tcp|telnet|rfc2217):(//)?(.*?)/?$"_s,
                                         QRegularExpression::CaseInsensitiveOption);
    return form.match(text);
}

} // namespace

bool NetworkPort::hasNetworkScheme(const QString &text)
{
    return matchScheme(text).hasMatch();
}

Result<NetworkPort> NetworkPort::parse(const QString &text)
{
    const auto match = matchScheme(text);
    const QString scheme = match.captured(1).toLower();
    const QString address = match.captured(3);
    static const QMap<QString, Protocol> protocols{{u"tcp"_s, Protocol::Tcp},
                                                   {u"telnet"_s, Protocol::Telnet}};
    const NetworkPort parsed{address.section(u':', 0, -2).remove(u'[').remove(u']').trimmed(),
                             address.section(u':', -1).toUShort(),
                             protocols.value(scheme, Protocol::Rfc2217)};
    if (parsed.host.isEmpty() || parsed.port == 0)
        return Error::badInput(
            Text::tr("\"%1\" is not a network port: write it like %2:192.168.1.50:4001.")
                .arg(text, scheme));
    return parsed;
}

QString NetworkPort::endpoint() const
{
    const QHostAddress address(host);
    const QString name = host.toLower();
    const bool isThisComputer =
        name == u"localhost" || name == u"localhost." || address == QHostAddress::LocalHostIPv6;
    const QString other = address.isNull() ? name : address.toString();
    return u"tcp:%1:%2"_s.arg(isThisComputer ? u"127.0.0.1"_s : other, QString::number(port));
}

QStringList NetworkPort::lookUp() const
{
    QStringList endpoints{endpoint()};
    if (QHostAddress(host).isNull()) {
        for (const QHostAddress &address : QHostInfo::fromName(host).addresses())
            endpoints.append(NetworkPort{address.toString(), port}.endpoint());
    }
    return endpoints;
}

QString NetworkPort::keyOf(const QString &text)
{
    const auto match = matchScheme(text);
    // The control socket is named after the key, so the key of "TCP:HOST:PORT" must stay as typed.
    const bool isPlainTcp = match.captured(1).toLower() == u"tcp" && !match.hasCaptured(2);
    return !match.hasMatch() || isPlainTcp ? text : u"tcp:"_s + match.captured(3);
}

} // namespace relaydeck
