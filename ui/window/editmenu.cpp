#include "ui/window/editmenu.h"

#include "ui/widgets/icons.h"
#include "ui/widgets/label.h"

namespace relaydeck {
namespace {

/// Only a record: the edit has been made when it is pushed.
struct AppliedEdit final : QUndoCommand {
    explicit AppliedEdit(const EditApplied &applied)
        : QUndoCommand(applied.title), difference(applied.difference)
    {
    }

    void undo() override { setObsolete(isOvertaken); }
    void redo() override { setObsolete(isOvertaken); }

    Difference difference;
    /// The edit conflicts with later changes, so the next undo or redo drops it from the stack.
    mutable bool isOvertaken = false;
};

} // namespace

EditMenu::EditMenu(QWidget *parent, Backend &backend)
    : QMenu(tr("&Edit"), parent),
      m_backend(backend),
      m_undo(addAction(menuIcon(Glyph::Undo), QString(), this, [this] { step(true); })),
      m_redo(addAction(menuIcon(Glyph::Redo), QString(), this, [this] { step(false); }))
{
    m_stack.setUndoLimit(mostSteps);
    m_undo->setShortcuts(QKeySequence::Undo);
    m_redo->setShortcuts({QKeySequence(tr("Ctrl+Shift+Z")), QKeySequence(tr("Ctrl+Y"))});
    connect(&backend, &Backend::progressed, this, [this](RequestId, const Progress &progress) {
        if (const auto *applied = std::get_if<EditApplied>(&progress)) {
            m_stack.push(new AppliedEdit(*applied));
            showActions();
        }
    });
    showActions();
}

void EditMenu::showActions()
{
    m_undo->setText(tr("&Undo %1").arg(withoutMnemonic(m_stack.undoText())).trimmed());
    m_redo->setText(tr("&Redo %1").arg(withoutMnemonic(m_stack.redoText())).trimmed());
    m_undo->setEnabled(m_stack.canUndo() && !m_isAsking);
    m_redo->setEnabled(m_stack.canRedo() && !m_isAsking);
}

void EditMenu::step(bool undoes)
{
    const auto *applied =
        static_cast<const AppliedEdit *>(m_stack.command(m_stack.index() - (undoes ? 1 : 0)));
    m_isAsking = true;
    showActions();
    m_backend
        .ask(request::ApplyEdit{
            .edit = edit::Restore{undoes ? applied->difference.reversed() : applied->difference},
            .atOnce = true})
        .then(this, [this, undoes, applied, title = applied->text()](const Outcome &outcome) {
            m_isAsking = false;
            const bool isStillThere =
                m_stack.command(m_stack.index() - (undoes ? 1 : 0)) == applied;
            if (isStillThere && (outcome || outcome.error().kind == Error::Kind::BadInput)) {
                applied->isOvertaken = !outcome;
                undoes ? m_stack.undo() : m_stack.redo();
            }
            showActions();
            if (std::exchange(m_hasFailed, !outcome) && outcome)
                emit failed({});
            if (outcome)
                emit noted((undoes ? tr("Undone: %1") : tr("Redone: %1")).arg(title));
            else
                emit failed((undoes ? tr("Cannot undo %1. %2") : tr("Cannot redo %1. %2"))
                                .arg(title, outcome.error().message));
        });
}

} // namespace relaydeck
