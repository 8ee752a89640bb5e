#include "app/core/textfile.h"

#include <QDir>
#include <QSaveFile>
#include <QStringDecoder>

namespace relaydeck {
namespace {

QStringConverter::Encoding encodingOf(const QByteArray &bytes)
{
    if (const auto marked = QStringConverter::encodingForData(bytes))
        return *marked;
    // Our formats start with an ASCII character, which in UTF-16 comes with a zero byte.
    if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0))
        return bytes[0] == 0 ? QStringConverter::Utf16BE : QStringConverter::Utf16LE;
    return bytes.isValidUtf8() ? QStringConverter::Utf8 : QStringConverter::Latin1;
}

} // namespace

Result<QString> decodeText(const QByteArray &bytes)
{
    QStringDecoder decoder(encodingOf(bytes), QStringDecoder::Flag::Stateless);
    QString text = decoder(bytes);
    if (decoder.hasError() || text.contains(QChar::Null))
        return Error::badInput(Text::tr("This is not a text file: save it as UTF-8."));
    // Marks also turn up further in, where files were joined; DOS editors end on Ctrl-Z.
    text.remove(QChar::ByteOrderMark);
    if (text.endsWith(u'\x1A'))
        text.chop(1);
    return text.replace(u"\r\n"_s, u"\n"_s).replace(u'\r', u'\n');
}

Result<QString> readTextFile(const QString &path, qint64 limitInBytes)
{
    QFile file(path);
    if (!(path == u"-" ? file.open(stdin, QIODevice::ReadOnly) : file.open(QIODevice::ReadOnly)))
        return Error::badInput(Text::tr("Cannot read %1: %2.").arg(path, file.errorString()));
    const QByteArray bytes = file.read(limitInBytes + 1);
    if (bytes.size() > limitInBytes) {
        return Error::badInput(Text::tr("%1 is too large: the limit is %2 KiB.")
                                   .arg(path, QString::number(limitInBytes / 1024)));
    }
    const Result<QString> text = decodeText(bytes);
    return text ? text : text.error().at(path);
}

Outcome replaceFile(const QString &path, const QByteArray &contents)
{
    QDir().mkpath(QFileInfo(path).absolutePath());
    QSaveFile file(path);
    if (!file.open(QIODevice::WriteOnly) || file.write(contents) != contents.size()
        || !file.commit())
        return Error::badInput(Text::tr("Cannot write %1: %2.").arg(path, file.errorString()));
    return Done();
}

} // namespace relaydeck
