#pragma once

#include "app/core/result.h"
#include "protocols/common/firmware.h"

namespace relaydeck {

/// An action on a simulated board, such as pressing a button.
using BoardControl = std::function<void(Firmware &)>;

/// Reads `press 1`, `analog 2 7.5`, `power-cycle`. Empty if the words are not a board control.
std::optional<Result<BoardControl>> parseBoardControl(const QStringList &words,
                                                      const Firmware &subject);

inline bool isSwitchWord(const QString &word)
{
    return word == u"on" || word == u"off";
}

} // namespace relaydeck
