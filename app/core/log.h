#pragma once

#include <QLoggingCategory>

namespace relaydeck {

/// QT_LOGGING_RULES="relaydeck.app.debug=true" shows every frame and every change of a link.
Q_DECLARE_LOGGING_CATEGORY(logApp)

} // namespace relaydeck
