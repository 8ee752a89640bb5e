#include "app/core/log.h"

namespace relaydeck {

Q_LOGGING_CATEGORY(logApp, "relaydeck.app", QtWarningMsg)

} // namespace relaydeck
