#pragma once

// The registers that get a gauge, as text. Each ends at a semicolon or at the end of its line:
//
//     input|holding ADDRESS [signed] [x FACTOR] [in UNIT] [from LOW to HIGH]
//         [invalid CODE|none] [valid LOW to HIGH]

#include "app/core/result.h"
#include "protocols/modbus/dialects.h"

namespace relaydeck::modbus {

constexpr int mostRegisters = RelayMask::capacity;

Result<QList<AnalogRegister>> parseRegisters(const QString &text);
/// Text that `parseRegisters()` reads back as the same registers.
QString printRegisters(const QList<AnalogRegister> &registers);

} // namespace relaydeck::modbus
