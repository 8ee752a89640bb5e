#include "app/record/historyspool.h"

#include "app/core/textfile.h"
#include "app/platform/replacefile.h"

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QUuid>

namespace relaydeck {
namespace {

constexpr int spoolVersion = 1;
constexpr qsizetype mostBatches = 10'000;
constexpr qsizetype columnCount = 9;
constexpr qint64 batchSizeLimit = qint64(256) * 1024 * 1024;

} // namespace

QStringList HistorySpool::batches() const
{
    return QDir(m_folder).entryList({u"*.json"_s}, QDir::Files, QDir::Name);
}

Outcome HistorySpool::add(const HistoryBatch &batch) const
{
    if (batch.rows.isEmpty())
        return Done();
    const QStringList waiting = batches();
    if (waiting.size() >= mostBatches)
        return Error::badInput(Text::tr("Another program keeps the history locked, and %1 is full: "
                                        "close that program.")
                                   .arg(m_folder));
    QJsonArray events;
    for (const QVariantList &row : batch.rows)
        events.append(QJsonArray::fromVariantList(row));
    const qint64 number = waiting.value(waiting.size() - 1).section(u'-', 0, 0).toLongLong() + 1;
    const QString name = u"%1-%2.json"_s.arg(number, 12, 10, QChar(u'0'))
                             .arg(QUuid::createUuid().toString(QUuid::Id128));
    const QJsonObject json{{u"version"_s, spoolVersion},
                           {u"events"_s, events},
                           {u"boot"_s, batch.boot.id},
                           {u"booted"_s, batch.boot.time}};
    return replaceFile(QDir(m_folder).filePath(name),
                       QJsonDocument(json).toJson(QJsonDocument::Compact), Backup::None);
}

Result<HistoryBatch> HistorySpool::read(const QString &batch) const
{
    const QString path = QDir(m_folder).filePath(batch);
    const Result<QByteArray> bytes = readFile(path, batchSizeLimit);
    const QJsonDocument json = QJsonDocument::fromJson(bytes ? *bytes : QByteArray());
    bool intact = json[u"version"].toInt() == spoolVersion;
    QList<QVariantList> rows;
    for (const auto &row : json[u"events"].toArray()) {
        rows.append(row.toArray().toVariantList());
        intact = intact && rows.last().size() == columnCount && row[0].isDouble();
    }
    if (intact)
        return HistoryBatch{rows, {json[u"boot"].toString(), json[u"booted"].toInteger()}};
    QFile::rename(path, path + u".damaged"_s);
    return Error::badInput(
        Text::tr("The events in %1.damaged cannot be read, so the history lacks them.").arg(path));
}

void HistorySpool::remove(const QStringList &batches) const
{
    for (const QString &batch : batches)
        QDir(m_folder).remove(batch);
}

Outcome HistorySpool::copyTo(const HistorySpool &other) const
{
    for (const QString &batch : batches()) {
        const Result<QByteArray> bytes = readFile(QDir(m_folder).filePath(batch), batchSizeLimit);
        if (Outcome copied =
                bytes ? replaceFile(QDir(other.m_folder).filePath(batch), *bytes, Backup::None)
                      : bytes.error();
            !copied)
            return copied;
    }
    return Done();
}

} // namespace relaydeck
