#pragma once

#include <QString>

namespace relaydeck {

QString commandLineHelp();

} // namespace relaydeck
