#pragma once

#include "app/device/traffic.h"

#include <QWidget>

class QLabel;
class QTreeWidget;

namespace relaydeck {

/// Frames as a tree of their fields. The bytes of the selected field are highlighted.
class FrameInspector final : public QWidget
{
    Q_OBJECT

public:
    FrameInspector();

    void inspect(const QList<Traffic> &frames);

private:
    void highlight();

    QLabel *m_bytes;
    QTreeWidget *m_tree;
};

} // namespace relaydeck
