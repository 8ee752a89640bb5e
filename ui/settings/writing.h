#pragma once

#include "ui/panel/boardaccess.h"

class QWidget;

namespace relaydeck {

/// Keys, with values as typed.
using SettingTexts = QList<std::pair<QString, QString>>;

/// Writes settings and reads them back. If any has a warning it asks first,
/// and ends as cancelled if the user does not agree.
Reply writeSettings(QWidget *parent, const BoardAccess &board, const SettingTexts &changes);

/// How far the board has confirmed such a write.
QString successWords(const BoardState &state);

} // namespace relaydeck
