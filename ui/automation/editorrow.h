#pragma once

#include "app/backend/backend.h"
#include "ui/automation/fields.h"
#include "ui/widgets/flowlayout.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/label.h"

#include <QBoxLayout>
#include <QToolButton>
#include <QWidget>

namespace relaydeck {

/// One line of a rule as controls, with what is wrong with it below them. Its text stays as it was
/// typed until a control is changed.
class EditorRow : public QWidget
{
    Q_OBJECT

public:
    void load(const QString &text);
    const QString &text() const { return m_text; }
    /// Why the row cannot be saved.
    const Outcome &verdict() const { return m_verdict; }
    /// Checks the row again, for example after a change of the workspace.
    void revalidate();

    /// "Step 2": the start of its controls' names for screen readers.
    void setName(const QString &name);
    const QString &name() const { return m_name; }
    /// Adds a button at the row's right edge.
    QToolButton *addButton(Glyph glyph, const QString &namePattern);
    /// Focuses a picker that has nothing chosen, or else the first control.
    void focusOnFault();
    void focusOnStart() { m_flow->itemAt(0)->widget()->setFocus(); }

    /// 1 if the row opens a repeat, which indents the rows after it; -1 if it ends one; else 0.
    virtual int nesting() const { return 0; }
    void setDepth(int depth);
    /// Copies the model's choice to the row's pickers of the same kind that the user has not set.
    void fillBlanks(const SubjectPicker &model);

    Backend &backend() const { return m_backend; }
    /// Adds a control. The pattern gives its accessible name, with %1 for the row's: "%1: relay".
    template <typename Control>
    Control *add(Control *control, const QString &namePattern = {})
    {
        addControl(control, namePattern);
        return control;
    }
    /// Shows the controls in `shown`, and hides the rest of `all`.
    static void showOnly(const QList<QWidget *> &shown, const QList<QWidget *> &all);

signals:
    void edited();
    void channelChosen(const relaydeck::SubjectPicker &picker);

protected:
    explicit EditorRow(Backend &backend);

    /// Sets the controls.
    virtual void display(const QString &text) = 0;
    /// The text that the controls spell out, even if it is incomplete.
    virtual QString compose() const = 0;
    virtual Outcome check() = 0;
    /// For a problem that does not prevent saving.
    void showWarning(const QString &text);

private:
    void takeEdit();
    void addControl(QWidget *control, const QString &namePattern);

    Backend &m_backend;
    FlowLayout *m_flow;
    QHBoxLayout *m_line;
    Label *m_problem;
    QList<std::pair<QWidget *, QString>> m_namePatterns;
    QString m_name;
    QString m_text;
    Outcome m_verdict = Done();
    /// While set, changes to the controls are not edits. Also set until the first `load()`.
    bool m_isLoading = true;
};

} // namespace relaydeck
