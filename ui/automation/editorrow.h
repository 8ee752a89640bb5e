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
    /// Why it cannot be saved.
    const Outcome &verdict() const { return m_verdict; }
    /// Checks it again, as after a change of the workspace.
    void revalidate();

    /// "Step 2": the start of its controls' names for screen readers.
    void setName(const QString &name);
    const QString &name() const { return m_name; }
    /// Puts a button at its right edge.
    QToolButton *addButton(Glyph glyph, const QString &namePattern);
    /// Gives the keyboard to its first list that has nothing chosen, or else to its first control.
    void focusOnFault();
    void focusOnStart() { m_flow->itemAt(0)->widget()->setFocus(); }

    /// By how many levels the rows after it are indented more; negative if it is indented less.
    virtual int nesting() const { return 0; }
    void setDepth(int depth);
    /// Its lists of that kind choose the same, unless the user has chosen in them.
    void fillBlanks(const SubjectPicker &model);

    Backend &backend() const { return m_backend; }
    /// Adds a control. The pattern makes its name of the row's: "%1: relay".
    template <typename Control>
    Control *add(Control *control, const QString &namePattern = {})
    {
        addControl(control, namePattern);
        return control;
    }
    /// Shows these controls, and hides those of the others that are given.
    static void showOnly(const QList<QWidget *> &shown, const QList<QWidget *> &all);

signals:
    void edited();
    void channelChosen(const relaydeck::SubjectPicker &picker);

protected:
    explicit EditorRow(Backend &backend);

    /// Sets the controls.
    virtual void display(const QString &text) = 0;
    /// What the controls say, even if it is incomplete.
    virtual QString compose() const = 0;
    virtual Outcome check() = 0;
    /// For what does not keep it from being saved.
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
    /// From the start until the first load, too: what sets the controls then is no edit.
    bool m_isLoading = true;
};

} // namespace relaydeck
