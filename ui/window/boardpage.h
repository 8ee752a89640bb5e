#pragma once

#include "ui/panel/boardaccess.h"

#include <QWidget>

class QTabBar;

namespace relaydeck {

/// A board's own page: its header and banners, then Panel and Settings.
class BoardPage final : public QWidget
{
    Q_OBJECT

public:
    BoardPage(const BoardAccess &board, QWidget *banners);

    void showSettings();

private:
    QTabBar *m_tabs;
};

} // namespace relaydeck
