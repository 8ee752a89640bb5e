#include "app/backend/protocol/jsonwriter.h"

#include <QJsonDocument>
#include <QJsonObject>
#include <QLocale>

namespace relaydeck::wire {

void JsonWriter::addToken(QByteArrayView token)
{
    if (std::exchange(m_needsComma, true))
        m_bytes += ',';
    m_bytes.append(token);
}

void JsonWriter::open(char bracket)
{
    addToken({&bracket, 1});
    m_needsComma = false;
}

void JsonWriter::close(char bracket)
{
    m_bytes += bracket;
    m_needsComma = true;
}

void JsonWriter::key(QLatin1StringView name)
{
    open('"');
    m_bytes.append(name.data(), name.size()).append("\":");
}

void JsonWriter::key(const QString &name)
{
    add(name);
    m_bytes += ':';
    m_needsComma = false;
}

void JsonWriter::addNull()
{
    addToken("null");
}

void JsonWriter::add(bool value)
{
    addToken(value ? "true" : "false");
}

void JsonWriter::add(qint64 value)
{
    addToken(QByteArray::number(value));
}

void JsonWriter::add(double value)
{
    qIsFinite(value) ? addToken(QByteArray::number(value, 'g', QLocale::FloatingPointShortest))
                     : addNull();
}

void JsonWriter::add(const QString &text)
{
    addToken("\"");
    for (const char byte : text.toUtf8()) {
        if (static_cast<uchar>(byte) < ' ')
            m_bytes.append("\\u00").append(QByteArray(1, byte).toHex());
        else if (byte == '"' || byte == '\\')
            m_bytes.append('\\').append(byte);
        else
            m_bytes += byte;
    }
    m_bytes += '"';
}

void JsonWriter::add(const QJsonObject &object)
{
    addToken(QJsonDocument(object).toJson(QJsonDocument::Compact));
}

} // namespace relaydeck::wire
