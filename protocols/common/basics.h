#pragma once

// Types and helpers that every layer shares: time, bytes and translated text.

#include <QByteArray>
#include <QCoreApplication>
#include <QString>

#include <chrono>
#include <initializer_list>

namespace relaydeck {

using namespace std::chrono_literals;
using namespace Qt::StringLiterals;

using Millis = std::chrono::milliseconds;
/// A point on a monotonic time line. Nothing in `protocols` reads a clock; it is told the time.
using Instant = std::chrono::time_point<std::chrono::steady_clock, Millis>;

/// Gives `tr()` to code that is not in a QObject.
struct Text {
    Q_DECLARE_TR_FUNCTIONS(Text)
};

/// Builds a visitor for `std::visit` from lambdas.
template <typename... Handlers>
struct Overloaded : Handlers... {
    using Handlers::operator()...;
};
template <typename... Handlers>
Overloaded(Handlers...) -> Overloaded<Handlers...>;

inline quint8 byteAt(QByteArrayView bytes, qsizetype index)
{
    return static_cast<quint8>(bytes[index]);
}

/// The low byte of each value.
inline QByteArray bytesOf(std::initializer_list<quint32> values)
{
    QByteArray bytes;
    for (const quint32 value : values)
        bytes.append(static_cast<char>(value & 0xFFU));
    return bytes;
}

/// The sum of the bytes, modulo 256.
inline quint8 byteSum(QByteArrayView bytes)
{
    quint8 sum = 0;
    for (const char byte : bytes)
        sum = static_cast<quint8>(sum + static_cast<quint8>(byte));
    return sum;
}

/// "04 18 00"
inline QString toHex(const QByteArray &bytes)
{
    return QString::fromLatin1(bytes.toHex(' ').toUpper());
}

/// Code indexes channels from 0; people number them from 1. These two are the only conversions.
constexpr int numberOf(int index)
{
    return index + 1;
}

constexpr int indexOf(int number)
{
    return number - 1;
}

} // namespace relaydeck
