#include "ui/automation/automationmenu.h"

#include "app/station/station.h"
#include "ui/automation/editors.h"
#include "ui/dialogs/questions.h"
#include "ui/widgets/label.h"

namespace relaydeck {

template <typename Named>
void AutomationMenu::addList(const QString &title, const QString &newLabel,
                             QList<Named> Automation::*list, Editor edit)
{
    QMenu *menu = addMenu(title);
    menu->addAction(newLabel, this, [this, edit] { edit(parentWidget(), m_station, {}); });
    QMenu *removal = menu->addMenu(tr("&Remove"));
    menu->addSeparator();
    connect(menu, &QMenu::aboutToShow, this, [=, this] {
        qDeleteAll(menu->actions().mid(3));
        removal->clear();
        for (const Named &item : m_station.executor().automation().*list) {
            menu->addAction(
                withoutMnemonic(item.name) + u'…', this,
                [this, edit, name = item.name] { edit(parentWidget(), m_station, name); });
            removal->addAction(withoutMnemonic(item.name), this, [this, list, name = item.name] {
                confirm(parentWidget(), tr("Remove \"%1\"?").arg(name), tr("Remove"),
                        [this, list, name] {
                            if (const Outcome removed =
                                    m_station.automate([&](Automation &automation) {
                                        return removeNamed(automation.*list, name);
                                    });
                                !removed)
                                emit m_station.alarm(removed.error().message);
                        });
            });
        }
        removal->setEnabled(!removal->isEmpty());
    });
}

AutomationMenu::AutomationMenu(QWidget *parent, Station &station)
    : QMenu(tr("&Automation"), parent), m_station(station)
{
    addList(tr("&Interlocks"), tr("&New interlock…"), &Automation::interlocks, editInterlock);
    addList(tr("&Scenes"), tr("&Save the present outputs…"), &Automation::scenes, saveScene);
    addList(tr("Se&quences"), tr("&New sequence…"), &Automation::sequences, editSequence);
    addList(tr("&Rules"), tr("&New rule…"), &Automation::rules, editRule);
    addAction(tr("Start-&up and quit actions…"), this,
              [this, parent] { editStartAndQuit(parent, m_station); });
}

} // namespace relaydeck
