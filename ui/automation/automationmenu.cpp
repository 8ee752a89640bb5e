#include "ui/automation/automationmenu.h"

#include "app/backend/backend.h"
#include "ui/automation/editors.h"
#include "ui/dialogs/questions.h"
#include "ui/widgets/label.h"

namespace relaydeck {

template <typename Named>
void AutomationMenu::addList(const QString &title, const QString &newLabel,
                             QList<Named> Automation::*list, edit::Remove::Kind kind, Editor editor)
{
    QMenu *menu = addMenu(title);
    menu->addAction(newLabel, this, [this, editor] { editor(parentWidget(), m_backend, {}); });
    QMenu *removal = menu->addMenu(tr("&Remove"));
    menu->addSeparator();
    connect(menu, &QMenu::aboutToShow, this, [=, this] {
        qDeleteAll(menu->actions().mid(3));
        removal->clear();
        for (const Named &item : m_backend.workspace().automation().*list) {
            menu->addAction(labelOf(kind, item.name), this, [this, editor, name = item.name] {
                editor(parentWidget(), m_backend, name);
            });
            removal->addAction(withoutMnemonic(item.name), this, [this, kind, name = item.name] {
                confirmEdit(parentWidget(), m_backend, edit::Remove{kind, name},
                            tr("Remove \"%1\"?").arg(name), tr("Remove"));
            });
        }
        removal->setEnabled(!removal->isEmpty());
    });
}

AutomationMenu::AutomationMenu(QWidget *parent, Backend &backend)
    : QMenu(tr("&Automation"), parent), m_backend(backend)
{
    using Kind = edit::Remove::Kind;
    addList(tr("&Interlocks"), tr("&New interlock…"), &Automation::interlocks, Kind::Interlock,
            editInterlock);
    addList(tr("&Scenes"), tr("&Save the present outputs…"), &Automation::scenes, Kind::Scene,
            saveScene);
    addList(tr("Se&quences"), tr("&New sequence…"), &Automation::sequences, Kind::Sequence,
            editSequence);
    addList(tr("&Rules"), tr("&New rule…"), &Automation::rules, Kind::Rule, editRule);
    addAction(tr("Start-&up and quit actions…"), this,
              [this, parent] { editStartAndQuit(parent, m_backend); });
    addSeparator();
    addAction(tr("&Check everything"), this, &AutomationMenu::check);
}

QString AutomationMenu::labelOf(edit::Remove::Kind kind, const QString &name) const
{
    const bool isBroken =
        kind == edit::Remove::Kind::Rule && namesOf(m_backend.status().brokenRules).contains(name);
    return (isBroken ? tr("%1 (broken)…") : tr("%1…")).arg(withoutMnemonic(name));
}

void AutomationMenu::check()
{
    m_backend.ask(request::FindProblems())
        .then(this, [this](const Result<QList<Problem>> &problems) {
            QStringList texts = problems ? QStringList() : QStringList{problems.error().message};
            for (const Problem &problem : problems ? *problems : QList<Problem>())
                texts.append(problem.text());
            tell(parentWidget(), tr("Check"),
                 texts.isEmpty() ? tr("Every rule, sequence, scene and action can run.")
                                 : texts.join(u"\n\n"));
        });
}

} // namespace relaydeck
