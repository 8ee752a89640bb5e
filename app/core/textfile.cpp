#include "app/core/textfile.h"

#include <QFile>
#include <QStringDecoder>

namespace relaydeck {

Result<QString> decodeText(const QByteArray &bytes)
{
    QStringDecoder decode(QStringConverter::encodingForData(bytes).value_or(QStringConverter::Utf8),
                          QStringConverter::Flag::Stateless);
    QString text = decode(bytes);
    if (decode.hasError() || !text.isValidUtf16() || text.contains(QChar::Null))
        return Error::badInput(Text::tr("This is not text in UTF-8: save it as UTF-8."));
    return text.remove(QChar::ByteOrderMark).replace(u"\r\n"_s, u"\n"_s).replace(u'\r', u'\n');
}

Result<QByteArray> readFile(const QString &path, qint64 limitInBytes)
{
    QFile file(path);
    const bool opened =
        path == u"-" ? file.open(stdin, QIODevice::ReadOnly) : file.open(QIODevice::ReadOnly);
    const QByteArray bytes = opened ? file.read(limitInBytes + 1) : QByteArray();
    if (file.error() != QFile::NoError)
        return Error::badInput(Text::tr("Cannot read %1: %2.").arg(path, file.errorString()));
    if (bytes.size() > limitInBytes) {
        return Error::badInput(Text::tr("%1 is too large: the limit is %2 KiB.")
                                   .arg(path, QString::number(limitInBytes / 1024)));
    }
    return bytes;
}

Result<QString> readTextFile(const QString &path, qint64 limitInBytes)
{
    const Result<QByteArray> bytes = readFile(path, limitInBytes);
    if (!bytes)
        return bytes.error();
    const Result<QString> text = decodeText(*bytes);
    return text ? text : text.error().at(path);
}

} // namespace relaydeck
