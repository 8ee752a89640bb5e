#pragma once

#include "tests/support/servers.h"

namespace relaydeck::test {

/// Debian's Mosquitto on a free port of the loopback interface.
class Mosquitto
{
public:
    /// FOLDER in a line of its configuration stands for `folder`.
    void start(const QString &moreLines = u"allow_anonymous true"_s)
    {
        m_lines = moreLines;
        const QString lines = u"user %1\nset_tcp_nodelay true\nlistener %2 127.0.0.1\n%3\n"_s
                                  .arg(QFileInfo(folder.path()).owner())
                                  .arg(port)
                                  .arg(moreLines);
        m_program.emplace(
            u"/usr/sbin/mosquitto"_s,
            QStringList{u"-c"_s, put(folder.filePath(u"conf"_s),
                                     QString(lines).replace(u"FOLDER"_s, folder.path()).toUtf8())});
        if (!waitForListener(port))
            qFatal("Mosquitto did not start: %s", qPrintable(m_program->errors()));
    }
    void stop() { m_program.reset(); }
    /// It forgets what was retained.
    void restart()
    {
        stop();
        start(m_lines);
    }
    Program &program() { return *m_program; }
    QString url() const { return u"mqtt://127.0.0.1:%1"_s.arg(port); }

    QTemporaryDir folder;
    const quint16 port = freePort();

private:
    QString m_lines;
    std::optional<Program> m_program;
};

} // namespace relaydeck::test
