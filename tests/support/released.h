#pragma once

// Holds today's programs against what a release answered, as recorded in tests/samples/release-*.

#include "tests/support/files.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <QJsonArray>
#include <QJsonDocument>

namespace relaydeck::test {

inline QStringList sampleLines(const QString &name)
{
    return sample(name).split(u'\n', Qt::SkipEmptyParts);
}

/// Each key with its path, as in "boards/relays/state".
inline QSet<QString> keysOf(const QJsonValue &value, const QString &path = {})
{
    QSet<QString> keys;
    for (const auto &item : value.toArray())
        keys += keysOf(item, path);
    for (const QString &key : value.toObject().keys())
        keys += keysOf(value[key], path + key + u'/') << path + key;
    return keys;
}

/// The keys that are missing, of groups such as "error/exitCode,message".
inline QString missingKeys(const QSet<QString> &keys, const QStringList &groups)
{
    QStringList missing;
    for (const QString &group : groups) {
        const QString path = group.left(group.lastIndexOf(u'/') + 1);
        for (const QString &key : group.mid(path.size()).split(u',', Qt::SkipEmptyParts)) {
            if (!keys.contains(path + key))
                missing.append(path + key);
        }
    }
    return missing.join(u' ');
}

/// A copy of all that a release stored, with `cli` for its workspace.
class ReleasedFiles
{
public:
    explicit ReleasedFiles(QString release) : m_release(std::move(release))
    {
        shell(u"cp -r '" SOURCES "'/tests/samples/%1/* ."_s.arg(m_release));
    }

    QString path(const QString &name) const { return m_folder.filePath(name); }

    QString shell(const QString &script) const
    {
        return runShell(u"cli() { relaydeck-cli --workspace bench.json \"$@\"; }\n"_s + script,
                        m_folder.path());
    }

    /// A line of answers.txt has the arguments, " => ", the exit code, and groups of keys.
    void verifyAnswers() const
    {
        for (const QString &line : sampleLines(m_release + u"/answers.txt"_s)) {
            const QString arguments = line.section(u" => "_s, 0, 0);
            const QStringList expected = line.section(u" => "_s, 1).split(u' ');
            const QString said =
                shell(u"cli %1 --json 2>/dev/null; echo $?"_s.arg(arguments)).trimmed();
            QCOMPARE(arguments + u" => "_s + said.section(u'\n', -1),
                     arguments + u" => "_s + expected.first());
            const QString missing = missingKeys(
                keysOf(QJsonDocument::fromJson(said.section(u'\n', 0, -2).toUtf8()).object()),
                expected.mid(1));
            QVERIFY2(missing.isEmpty(), qPrintable(u"%1 lacks %2"_s.arg(arguments, missing)));
        }
    }

    void verifyASaveLosesNothing() const
    {
        QCOMPARE(shell(u"cli rename Door Gate; cli rename Gate Door"_s), u"");
        QStringList lines =
            QString::fromUtf8(contentsOf(path(u"bench.json"_s))).remove(u',').split(u'\n');
        const QString stored =
            sample(m_release + u"/bench.json"_s)
                .remove(u',')
                .replace(QRegularExpression(uR"("version": \d)"_s), uR"("version": 3)"_s);
        for (const QString &line : stored.split(u'\n'))
            QVERIFY2(lines.removeOne(line), qPrintable(line));
    }

private:
    QString m_release;
    QTemporaryDir m_folder;
};

} // namespace relaydeck::test
