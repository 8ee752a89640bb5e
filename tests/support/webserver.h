#pragma once

#include "tests/support/program.h"

#include <QJsonDocument>
#include <QTest>

namespace relaydeck::test {

/// See webserver.py for its paths.
class WebServer
{
public:
    explicit WebServer(const QStringList &certificateAndKey = {})
        : m_program(u"/usr/bin/python3"_s,
                    QStringList{QStringLiteral(SOURCES "/tests/support/webserver.py")}
                        + certificateAndKey),
          m_scheme(certificateAndKey.isEmpty() ? u"http"_s : u"https"_s)
    {
        if (!m_program.waitForOutput(u"\n"_s))
            qFatal("No web server: %s", qPrintable(m_program.errors()));
    }

    QString port() { return m_program.output().section(u'\n', 0, 0); }
    QString url(const QString &path = u"/ok"_s)
    {
        return u"%1://127.0.0.1:%2%3"_s.arg(m_scheme, port(), path);
    }
    QList<QJsonObject> requests()
    {
        QTest::qWait(30); // It has printed before it has answered.
        QList<QJsonObject> all;
        for (const QString &line : m_program.output().split(u'\n', Qt::SkipEmptyParts).mid(1))
            all.append(QJsonDocument::fromJson(line.toUtf8()).object());
        return all;
    }
    QStringList bodies()
    {
        QStringList all;
        for (const QJsonObject &request : requests())
            all.append(request[u"body"].toString());
        return all;
    }

private:
    Program m_program;
    QString m_scheme;
};

} // namespace relaydeck::test
