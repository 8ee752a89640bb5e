#pragma once

#include "app/core/future.h"

#include <QDialog>

class QDialogButtonBox;
class QFormLayout;

namespace relaydeck {

class Label;

/// A dialog writes only what was changed in it, since another program may have changed the rest
/// meanwhile. `stored` is the value now, and `shown` what it was when the dialog opened.
template <typename T>
void takeIfChanged(T &stored, const T &shown, const std::type_identity_t<T> &entered)
{
    if (entered != shown)
        stored = entered;
}

/// A dialog with a form, a line for what is wrong, and two buttons. Show it with `open()`; it
/// deletes itself.
class FormDialog : public QDialog
{
    Q_OBJECT

public:
    FormDialog(QWidget *parent, const QString &title, const QString &verb);

    QFormLayout &form() const { return *m_form; }
    QDialogButtonBox &buttons() const { return *m_buttons; }
    /// Runs when the user agrees. After an error the dialog shows that, and stays open.
    void setAction(std::function<Reply()> action) { m_action = std::move(action); }
    void setAction(const std::function<Outcome()> &action)
    {
        m_action = [action] { return Reply::ready(action()); };
    }
    /// Adds a row, and names the field after its label for screen readers.
    void addField(const QString &label, QWidget *field);
    void addBelowForm(QWidget *widget);
    /// Fixes the tab order after rows have been added late.
    void putButtonsLast();
    void showProblem(const QString &text);

    /// See openDialog().
    void open() override;
    void accept() override;

protected:
    void showEvent(QShowEvent *event) override;
    void resizeEvent(QResizeEvent *event) override;

private:
    /// A dialog that cannot move up must not grow, or its buttons would leave the screen.
    bool m_grows;
    QFormLayout *m_form;
    Label *m_problem;
    QDialogButtonBox *m_buttons;
    std::function<Reply()> m_action;
    bool m_isActing = false;
};

} // namespace relaydeck
