#pragma once

// Reading registers whose meaning is not known yet.

#include "app/core/fields.h"
#include "app/core/task.h"
#include "app/device/scancontext.h"
#include "protocols/modbus/point.h"

namespace relaydeck::modbus {

struct RegisterRange {
    bool isHolding = false;
    int first = 0;
    int count = 1;

    Table table() const { return isHolding ? Table::HoldingRegisters : Table::InputRegisters; }
    static Result<RegisterRange> parse(const QString &table, const QString &first,
                                       const QString &count);
    Outcome check() const;

    bool operator==(const RegisterRange &) const = default;
    RELAYDECK_FIELDS(isHolding, first, count)
};

struct RegisterDump {
    static constexpr int refused = -1;

    RegisterRange range{};
    QList<int> words{};
    /// If the device refused the range: the places at which a read of a part has started.
    QList<int> readStarts{};

    /// Empty if the dump does not have the whole point from one read.
    std::optional<quint32> rawOf(const Point &point) const;
    /// Its value in digits; empty like `rawOf()`.
    QString textOf(const Point &point) const;
    /// Every way to read the register in this place of the range.
    QList<Point> readingsAt(qsizetype place) const;
    /// One for each of those.
    static QStringList headings();
    /// As in "input 3, s16".
    static QString placeOf(const Point &point);

    RELAYDECK_TYPE("registers", range, words, readStarts)
};

/// It only reads, and takes its turn on the line.
Task<Outcome> browse(ScanContext context, std::shared_ptr<RegisterDump> dump);

} // namespace relaydeck::modbus
