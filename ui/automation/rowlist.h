#pragma once

#include "app/command/rewriter.h"
#include "ui/automation/editorrow.h"

#include <QBoxLayout>
#include <QPlainTextEdit>
#include <QPointer>
#include <QPushButton>
#include <QWidget>

namespace relaydeck {

/// A part of a rule, as rows of controls or as text: its trigger, its conditions or its script; or
/// the conditions of a controller. Going from the one form to the other changes no character.
class RowList final : public QWidget
{
    Q_OBJECT

public:
    enum class Part { Trigger, Conditions, While, Script };
    /// A longer script is shown only as text.
    static constexpr qsizetype mostRows = 50;

    RowList(Backend &backend, Part part);

    void load(const QString &text);
    QString text() const;
    /// The lines that are not blank.
    QStringList conditions() const;
    void setShowsText(bool showsText);
    /// Rewrites the text, so that it keeps its meaning when boards or channels are renamed.
    void rewrite(const Rewriter &rewriter);
    void revalidate();
    /// For a pattern: a channel that is chosen in one of the present rows is chosen in the others
    /// too.
    void linkRows();
    void fillBlanks(const SubjectPicker &model);

    /// The first error that prevents saving.
    Outcome verdict() const;
    /// Focuses the first error, and returns the widget that shows it. Null if there is none.
    QWidget *focusOnFault();

signals:
    void edited();
    /// Controls have come, gone or moved.
    void rearranged();
    /// The user has chosen a channel in a row that `linkRows()` has linked.
    void channelChosen(const relaydeck::SubjectPicker &picker);

private:
    WhenRole role() const;
    EditorRow *insertRow(qsizetype place, const QString &text);
    void addRow();
    void removeRow(EditorRow *row);
    void moveRow(EditorRow *row, int step);
    void takeEdit(EditorRow *row);
    void arrange();
    void showProblem();
    EditorRow *faultyRow() const;
    Outcome checkText() const;

    Backend &m_backend;
    Part m_part;
    bool m_wantsText = false;
    QList<EditorRow *> m_rows;
    QList<QPointer<EditorRow>> m_linked;
    /// The blank lines after the last row.
    QString m_tail;
    QVBoxLayout *m_column;
    QPlainTextEdit *m_text;
    Label *m_problem;
    QPushButton *m_add;
};

} // namespace relaydeck
