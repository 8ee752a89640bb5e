#include "app/core/textfile.h"

#include <QFile>
#include <QStringDecoder>

#include <bit>

namespace relaydeck {
namespace {

/// Where a decoder has met bad bytes.
struct BadBytes {
    qsizetype count = 0;
    qsizetype firstAt = -1;

    void add(qsizetype textPosition)
    {
        if (count++ == 0 || textPosition < firstAt)
            firstAt = textPosition;
    }
};

QStringConverter::Encoding encodingOf(const QByteArray &bytes)
{
    if (const auto marked = QStringConverter::encodingForData(bytes))
        return *marked;
    // Our formats start with an ASCII character, which in UTF-16 comes with a zero byte.
    if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0))
        return bytes[0] == 0 ? QStringConverter::Utf16BE : QStringConverter::Utf16LE;
    return QStringConverter::Utf8;
}

/// Qt 6.4 decodes Windows-1252 only if built with ICU. The five undefined bytes become NUL.
QChar fromWindows1252(quint8 byte)
{
    constexpr char16_t from80h[] = u"€\0‚ƒ„…†‡ˆ‰Š‹Œ\0Ž\0\0‘’“”•–—˜™š›œ\0žŸ";
    return byte >= 0x80 && byte < 0xA0 ? QChar(from80h[byte - 0x80]) : QChar(char16_t(byte));
}

/// The length of the UTF-8 character at the start; zero if there is none.
qsizetype utf8Length(QByteArrayView bytes)
{
    const int length = std::countl_one(byteAt(bytes, 0));
    if (length == 0)
        return 1;
    return length <= bytes.size() && bytes.first(length).isValidUtf8() ? length : 0;
}

/// Bytes that are not UTF-8 are read as Windows-1252. They count as bad if other bytes are UTF-8,
/// or if a whole word is made of them, as in a Cyrillic or an Asian code page.
QString decodeUtf8(QByteArrayView bytes, BadBytes &bad)
{
    constexpr int longestWesternRun = 3;
    if (bytes.isValidUtf8())
        return QString::fromUtf8(bytes);
    QString text;
    BadBytes legacy;
    bool isSuspect = false;
    int run = 0;
    for (qsizetype length = 0; !bytes.isEmpty();
         bytes = bytes.sliced(std::max<qsizetype>(length, 1))) {
        length = utf8Length(bytes);
        run = length == 0 ? run + 1 : 0;
        isSuspect = isSuspect || length > 1 || run > longestWesternRun;
        if (length > 1) {
            text += QString::fromUtf8(bytes.first(length));
            continue;
        }
        text += fromWindows1252(byteAt(bytes, 0));
        if (length == 0 && !text.back().isNull())
            legacy.add(text.size() - 1);
    }
    if (isSuspect)
        bad = legacy;
    return text;
}

/// Half a character at the end becomes NUL.
QString decodeWide(QByteArrayView bytes, QStringConverter::Encoding encoding)
{
    const bool isUtf16 =
        encoding == QStringConverter::Utf16LE || encoding == QStringConverter::Utf16BE;
    const qsizetype surplus = bytes.size() % (isUtf16 ? 2 : 4);
    return QString(QStringDecoder(encoding)(bytes.chopped(surplus)))
           + QString(surplus == 0 ? 0 : 1, QChar::Null);
}

bool isBinary(QStringView text)
{
    // A file that was being written during a power cut may end in zeros.
    while (text.size() > 1 && text.back().isNull())
        text.chop(1);
    const QStringView start = text.left(1024);
    const auto controls = std::count_if(start.begin(), start.end(), [](QChar character) {
        return character.category() == QChar::Other_Control && !character.isSpace()
               && character != u'\x1A';
    });
    return controls * 16 > start.size();
}

/// NUL and half a surrogate pair become the replacement character, as does a run of NULs.
void replaceNonCharacters(QString &text, BadBytes &bad)
{
    if (!text.contains(QChar::Null) && text.isValidUtf16())
        return;
    QString mended;
    for (qsizetype at = 0; at < text.size(); ++at) {
        const QChar character = text.at(at);
        if (character.isHighSurrogate() && at + 1 < text.size()
            && text.at(at + 1).isLowSurrogate()) {
            mended += QStringView(text).sliced(at++, 2);
        } else if (!character.isNull() && !character.isSurrogate()) {
            mended += character;
        } else {
            bad.add(mended.size());
            if (!mended.endsWith(QChar::ReplacementCharacter))
                mended += QChar::ReplacementCharacter;
        }
    }
    text = mended;
}

QString withLineFeeds(QString text)
{
    return text.replace(u"\r\n"_s, u"\n"_s).replace(u'\r', u'\n');
}

} // namespace

Result<DecodedText> decodeText(const QByteArray &bytes)
{
    const QStringConverter::Encoding encoding = encodingOf(bytes);
    BadBytes bad;
    QString text =
        encoding == QStringConverter::Utf8 ? decodeUtf8(bytes, bad) : decodeWide(bytes, encoding);
    if (isBinary(text))
        return Error::badInput(Text::tr("This is not a text file: save it as UTF-8."));
    replaceNonCharacters(text, bad);
    const QString warning =
        bad.count == 0
            ? QString()
            : Text::tr("Bad bytes: %1, the first in line %2. Check the text there, and save the "
                       "file as UTF-8.")
                  .arg(bad.count)
                  .arg(withLineFeeds(text.left(bad.firstAt)).count(u'\n') + 1);
    // Byte-order marks also occur where files were joined. DOS editors end a file with Ctrl-Z.
    text.remove(QChar::ByteOrderMark);
    if (text.endsWith(u'\x1A'))
        text.chop(1);
    return DecodedText{withLineFeeds(text), warning};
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

Result<DecodedText> readTextFile(const QString &path, qint64 limitInBytes)
{
    const Result<QByteArray> bytes = readFile(path, limitInBytes);
    if (!bytes)
        return bytes.error();
    Result<DecodedText> decoded = decodeText(*bytes);
    if (!decoded)
        return decoded.error().at(path);
    if (!decoded->warning.isEmpty())
        decoded->warning = u"%1: %2"_s.arg(path, decoded->warning);
    return decoded;
}

} // namespace relaydeck
