#pragma once

#include "app/backend/automationstatus.h"
#include "app/workspace/patterns.h"
#include "ui/automation/cardmodel.h"
#include "ui/automation/itemeditor.h"
#include "ui/widgets/label.h"

#include <QLineEdit>
#include <QListView>
#include <QPushButton>
#include <QStackedWidget>
#include <QTabBar>
#include <QWidget>

namespace relaydeck {

/// The Automation page: what is running; cards for the controllers, rules, sequences, scenes and
/// interlocks, with an editor for the selected one; and the week view.
class AutomationPage final : public QWidget
{
    Q_OBJECT

public:
    explicit AutomationPage(Backend &backend);
    ~AutomationPage() override;

    /// Empty unless the editor has changes that closing would lose.
    QString unsavedWork() const;

    /// Opens the item's editor; for an item without a name, the editor of a new one.
    void showItem(const AutomationItem &item);

signals:
    void failed(const QString &message);

protected:
    void showEvent(QShowEvent * /*event*/) override { refresh(); }

private:
    using Kind = ItemKind;

    QPushButton *makeNewButton();
    /// Stands in the editor's place while none is open.
    QWidget *makeInvitation();
    QWidget *makeCardsAndEditor();
    void popUpCardMenu(const QPoint &position);
    void refresh();
    void showTab();
    static int tabOf(Kind kind);
    void showKind(Kind kind);
    /// Asks first if the editor has changes that are not saved.
    void leaveEditor(const std::function<void()> &then);
    void makeNew(const std::function<void()> &openEditor);
    void open(const AutomationItem &item);
    void showPattern(const Pattern &pattern);
    void start(const Pattern &pattern);
    void setEditor(ItemEditor *editor);
    void markEdited();

    Backend &m_backend;
    AutomationStatus m_status;
    CardModel *m_model;
    QTabBar *m_tabs;
    QLineEdit *m_filter;
    QListView *m_cards;
    QStackedWidget *m_body;
    QStackedWidget *m_side;
    Label *m_invitation;
    QPushButton *m_newOfKind;
    QWidget *m_patterns;
    ItemEditor *m_editor = nullptr;
    bool m_isMarking = false;
};

} // namespace relaydeck
