#include "app/backend/sshtarget.h"

#include "app/core/text.h"

#include <QRegularExpression>

namespace relaydeck {
namespace {

constexpr qsizetype longestHost = 300;

/// For sh, csh and fish, which disagree on a backslash within quotes.
QString quotedForShell(const QString &text)
{
    static const QRegularExpression special(uR"((['\\!]))"_s);
    return u'\'' + QString(text).replace(special, uR"('\\1')"_s) + u'\'';
}

} // namespace

Outcome SshTarget::check() const
{
    // ssh passes the host to the shell of a ProxyCommand, so allow only harmless characters.
    static const QRegularExpression form(uR"(\A(ssh://)?(\w[\w.@+-]*@)?[\w\[:][\w.:%\[\]-]*\z)"_s,
                                         QRegularExpression::UseUnicodePropertiesOption);
    if (host.size() > longestHost || !host.contains(form))
        return Error::badInput(Text::tr("\"%1\" is not a host: write it like shed, pi@shed.local "
                                        "or ssh://pi@shed:2222. Options belong in ~/.ssh/config.")
                                   .arg(host.left(60)));
    if (std::ranges::any_of(workspace, isControlCharacter))
        return Error::badInput(Text::tr("The workspace's path has a control character."));
    return Done();
}

QStringList SshTarget::arguments() const
{
    // ControlMaster=no: we kill ssh, and killing a master would end the user's other sessions.
    // LogLevel: only the words of ssh tell its failures apart.
    QStringList words{u"-T"_s, u"-x"_s};
    for (const char *option :
         {"BatchMode=yes", "ConnectTimeout=8", "ServerAliveInterval=5", "ClearAllForwardings=yes",
          "ControlMaster=no", "RemoteCommand=none", "LogLevel=INFO"})
        words << u"-o"_s << QString::fromLatin1(option);
    words << u"--"_s << host << u"relaydeck-cli"_s << u"attach"_s;
    // Quoting stops the shell from expanding `~`, but a remote command starts in the home folder.
    if (!workspace.isEmpty())
        words << u"--workspace"_s
              << quotedForShell(workspace.startsWith(u"~/") ? u'.' + workspace.sliced(1)
                                                            : workspace);
    return words;
}

QString SshTarget::title() const
{
    return workspace.isEmpty() ? host : u"%1: %2"_s.arg(host, workspace);
}

} // namespace relaydeck
