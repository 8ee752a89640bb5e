#pragma once

#include "app/backend/automationstatus.h"
#include "ui/automation/rowlist.h"
#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

#include <QBoxLayout>
#include <QLineEdit>
#include <QPushButton>
#include <QScrollArea>

namespace relaydeck {

/// The editor of one controller, rule, sequence, scene, interlock or action: its name, a form that
/// scrolls, and the buttons. Nothing is stored before Save, and a save that fails keeps what was
/// typed.
class ItemEditor : public Card
{
    Q_OBJECT

public:
    /// The name of a new item is empty until it has been saved.
    const AutomationItem &item() const { return m_item; }
    bool hasUnsavedChanges() const { return m_isDirty; }
    /// Focuses the first control that is wrong, or the name of a new item.
    void focusOnFault();
    /// Makes what the form shows a new item, which is not stored before Save.
    void becomeCopy();
    /// Asks first.
    void remove();

signals:
    void edited();
    void saved(const relaydeck::AutomationItem &item);
    /// The item is gone, or was new and has been given up.
    void closed();

protected:
    ItemEditor(Backend &backend, const AutomationStatus &status, AutomationItem item);

    /// Shows the stored item, or an empty one if it is new. A subclass calls `revert()` once.
    virtual void load() = 0;
    virtual Result<Edit> edit(const QString &name) const = 0;
    /// Called when boards or channels have been renamed while the form has unsaved changes.
    virtual void followNames(const Workspace &before);

    Backend &backend() const { return m_backend; }
    QVBoxLayout &form() const { return *m_form; }
    void addHeading(const QString &text);
    RowList *addRows(const QString &heading, RowList::Part part);
    /// Adds a button that runs what the editor shows, with its progress, and the latest runs.
    void addTrial(const QString &label, const std::function<request::RunScript()> &request);
    QPushButton *addAction(const QString &label, const std::function<Reply()> &action);
    /// For what must stay in sight while the form scrolls.
    void addAboveButtons(QWidget *widget);

    void revert();
    void noteEdit();
    void setName(const QString &name) { m_name->setText(name); }
    /// With a number after it, if another item has that name.
    void setUnusedName(const QString &name);
    QString name() const { return m_name->text().simplified(); }
    void showNote(const QString &text, Tone tone);

    template <typename Named>
    Named storedIn(const QList<Named> &list, const Named &fresh = {}) const
    {
        const auto found = std::ranges::find(list, m_item.name, &Named::name);
        return found == list.end() ? fresh : *found;
    }

private:
    /// The item's stored JSON; undefined if the workspace does not have the item.
    QJsonValue storedForm() const;
    Outcome checkRows();
    void save();
    void followWorkspace();
    void showButtons();
    void runTrial(const request::RunScript &request);
    void showTrial();
    void showRuns();

    Backend &m_backend;
    const AutomationStatus &m_status;
    AutomationItem m_item;
    /// As of the last change of the workspace.
    Workspace m_workspace;
    QJsonValue m_stored;
    bool m_isDirty = false;
    bool m_isSaving = false;

    QLineEdit *m_name;
    QPushButton *m_asText;
    QVBoxLayout *m_form;
    QScrollArea *m_area;
    QList<RowList *> m_lists;
    Label *m_runs = nullptr;
    Label *m_note;
    QHBoxLayout *m_buttons;
    QPushButton *m_remove;
    QPushButton *m_revert;
    QPushButton *m_save;
    QPushButton *m_trial = nullptr;
    QString m_trialLabel;
    /// The request of the test run in progress; zero if there is none.
    RequestId m_request = 0;
};

} // namespace relaydeck
