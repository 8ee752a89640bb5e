#pragma once

// The registers that get a gauge, as text. Each ends at a semicolon or at the end of its line:
//
//     input|holding ADDRESS [signed|u32|s32|f32] [low-first] [x FACTOR] [in UNIT]
//         [from LOW to HIGH] [invalid CODE|none] [valid LOW to HIGH]

#include "app/core/keys.h"
#include "app/core/result.h"
#include "protocols/modbus/dialects.h"

namespace relaydeck::modbus {

constexpr int mostRegisters = RelayMask::capacity;

constexpr auto keysOf(Point::Type /*any*/)
{
    using enum Point::Type;
    return std::to_array<Key<Point::Type>>(
        {{U16, "u16"}, {S16, "s16"}, {U32, "u32"}, {S32, "s32"}, {F32, "f32"}});
}

/// "input" or "holding"
Result<Table> parseTable(const QString &text);
QString tableWord(Table table);
/// In decimal, or as 0x1F or 1Fh.
Result<quint16> parseAddress(const QString &text);
/// The raw form of a code for "no value", typed in hex or as a number with or without a sign.
Result<quint32> parseCode(const QString &text, const Point &point);
/// Of its address, its factor and its unit.
Outcome checkPoint(const Point &point);

Result<QList<Point>> parseRegisters(const QString &text);
/// Text that `parseRegisters()` reads back as the same registers.
QString printRegisters(const QList<Point> &registers);

} // namespace relaydeck::modbus
