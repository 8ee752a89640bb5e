#pragma once

#include "app/workspace/automation.h"

#include <QMenu>

namespace relaydeck {

class Station;

/// Lists the interlocks, scenes, sequences and rules, each to be edited or removed.
class AutomationMenu final : public QMenu
{
    Q_OBJECT

public:
    AutomationMenu(QWidget *parent, Station &station);

private:
    using Editor = void (*)(QWidget *, Station &, const QString &);
    template <typename Named>
    void addList(const QString &title, const QString &newLabel, QList<Named> Automation::*list,
                 Editor edit);

    Station &m_station;
};

} // namespace relaydeck
