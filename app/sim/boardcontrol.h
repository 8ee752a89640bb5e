#pragma once

#include "app/core/result.h"
#include "protocols/common/firmware.h"

namespace relaydeck {

/// Something that a person does at a simulated board.
using BoardControl = std::function<void(Firmware &)>;

/// Reads `press 1`, `analog 2 7.5`, `power-cycle`. Nothing if the words are no such line.
std::optional<Result<BoardControl>> parseBoardControl(const QStringList &words,
                                                      const Firmware &subject);

inline bool isSwitchWord(const QString &word)
{
    return word == u"on" || word == u"off";
}

} // namespace relaydeck
