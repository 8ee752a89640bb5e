#pragma once

#include <QString>

class QJsonObject;

namespace relaydeck::wire {

/// Writes compact JSON straight into bytes. A station encodes every change for every client, and
/// building a QJsonDocument first costs several times as much as the switching itself.
class JsonWriter
{
public:
    void open(char bracket);
    void close(char bracket);
    /// For a key that needs no escapes.
    void key(QLatin1StringView name);
    void key(const QString &name);

    void addNull();
    void add(bool value);
    void add(qint64 value);
    /// A value that is not finite becomes null.
    void add(double value);
    void add(const QString &text);
    void add(const QJsonObject &object);

    const QByteArray &bytes() const { return m_bytes; }

private:
    /// Appends a comma if one is due, and then the bytes.
    void addToken(QByteArrayView token);

    QByteArray m_bytes;
    bool m_needsComma = false;
};

} // namespace relaydeck::wire
