#pragma once

#include "protocols/common/range.h"
#include "protocols/modbus/codec.h"

#include <QMap>

namespace relaydeck::modbus {

constexpr int mostRegistersInARead = 125;

/// A value in one register or in two. Its *raw* form is their bits, with the high word on top.
struct Point {
    enum class Type { U16, S16, U32, S32, F32 };
    enum class Role { Gauge, Input, SetPoint };
    struct Bounds {
        double lowest = 0;
        double highest = 0;
        /// Function 10h, and not 06.
        bool writesMany = false;
    };

    Table table = Table::InputRegisters;
    quint16 address = 0;
    Type type = Type::U16;
    bool isLowFirst = false;
    /// What one count is worth, and what is added after that.
    double factor = 1;
    double offset = 0;
    Range range{};
    /// The device's own code for "no value".
    std::optional<quint32> invalid{};
    /// Whether the lowest and the highest number are such codes too, in a signed type.
    bool hasUsualCodes = true;
    /// The lowest and the highest value that can be true.
    std::optional<std::pair<double, double>> valid{};
    QString name{};
    /// Words for some of its values.
    QMap<qint64, QString> names{};
    /// If any are set, the point is on while one of these bits is.
    quint32 bits = 0;
    /// Only a point that has these is ever written.
    std::optional<Bounds> bounds{};

    Role role() const;
    bool isWide() const { return type != Type::U16 && type != Type::S16; }
    bool isSigned() const { return type == Type::S16 || type == Type::S32; }
    Read read() const { return {table, address, quint16(isWide() ? 2 : 1)}; }
    /// All that the type can hold, in the unit of `range`, with the digits of the factor.
    Range wholeRange() const;

    /// `bytes` is the answer to `span`, which covers the point.
    quint32 rawIn(const Read &span, QByteArrayView bytes) const;
    QByteArray bytesOf(quint32 raw) const;
    bool meansNoValue(quint32 raw) const;
    double valueOf(quint32 raw) const;
    /// Of the nearest value that the type can hold.
    quint32 rawOf(double value) const;
    Request writing(double value) const;
};

/// What a device takes in one read.
struct ReadLimits {
    int longest = mostRegistersInARead;
    /// How many registers in a row that are no point.
    int longestGap = 0;
};

bool covers(const Read &span, const Point &point);
/// The fewest reads that the limits allow. No point is split between two.
QList<Read> planReads(QList<Point> points, const ReadLimits &limits);

} // namespace relaydeck::modbus
