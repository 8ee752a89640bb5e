#pragma once

#include "protocols/common/basics.h"

#include <QDir>
#include <QFile>
#include <QStringEncoder>

namespace relaydeck::test {

inline QByteArray contentsOf(const QString &path)
{
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

inline QString sample(const QString &name)
{
    return QString::fromUtf8(contentsOf(QStringLiteral(SOURCES "/tests/samples/") + name));
}

/// For a QTemporaryDir whose files are in memory, which spares a long test the wait for a disk.
inline QString scratchPattern()
{
    const QFileInfo memory(u"/dev/shm"_s);
    return (memory.isWritable() ? memory.filePath() : QDir::tempPath())
           + u"/relaydeck-test-XXXXXX"_s;
}

/// Returns the path.
inline QString put(const QString &path, const QByteArray &contents)
{
    QFile file(path);
    if (!file.open(QIODevice::WriteOnly) || file.write(contents) != contents.size())
        qFatal("Cannot write %s", qPrintable(path));
    return path;
}

/// The same text as editors and other systems save it.
inline QByteArrayList waysToSave(const QString &text)
{
    return {text.toUtf8(), "\xEF\xBB\xBF" + text.toUtf8(),
            QString(text).replace(u'\n', u"\r\n\r\n"_s).toUtf8(),
            QStringEncoder(QStringEncoder::Utf16LE, QStringEncoder::Flag::WriteBom)(text)};
}

} // namespace relaydeck::test
