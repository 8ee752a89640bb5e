#pragma once

#include "ui/panel/boardaccess.h"

class QWidget;

namespace relaydeck {

/// Keys, with values as typed.
using SettingTexts = QList<std::pair<QString, QString>>;

/// Writes settings and reads them back. If any has a warning it asks first,
/// and ends as cancelled if the user does not agree.
Reply writeSettings(QWidget *parent, const BoardAccess &board, const SettingTexts &changes);

/// The message after a successful write, which says whether it was read back or only acknowledged.
QString successWords(const BoardState &state);

} // namespace relaydeck
