#pragma once

#include "ui/panel/boardaccess.h"

class QWidget;

namespace relaydeck {

/// Writes settings, given by key and text, and reads them back. If any has a warning it asks first,
/// and ends as cancelled if the user does not agree.
Reply writeSettings(QWidget *parent, const BoardAccess &board,
                    const QList<std::pair<QString, QString>> &changes);

/// How far the board has confirmed such a write.
QString successWords(const BoardState &state);

} // namespace relaydeck
