#pragma once

#include "app/workspace/automation.h"

#include "app/workspace/edit.h"
#include <QMenu>

namespace relaydeck {

class Backend;

/// Lists the interlocks, scenes, sequences and rules, each to be edited or removed.
class AutomationMenu final : public QMenu
{
    Q_OBJECT

public:
    AutomationMenu(QWidget *parent, Backend &backend);

private:
    using Editor = void (*)(QWidget *, Backend &, const QString &);
    template <typename Named>
    void addList(const QString &title, const QString &newLabel, QList<Named> Automation::*list,
                 edit::Remove::Kind kind, Editor editor);
    QString labelOf(edit::Remove::Kind kind, const QString &name) const;
    void check();

    Backend &m_backend;
};

} // namespace relaydeck
