#pragma once

#include <QToolButton>

class QMenu;

namespace relaydeck {

/// The three dots on a tile. Its menu is made each time that it opens.
class MoreButton final : public QToolButton
{
    Q_OBJECT

public:
    MoreButton(const QString &name, std::function<void(QMenu &)> fill);

    void popUp(const QPoint &position);

private:
    std::function<void(QMenu &)> m_fill;
};

} // namespace relaydeck
