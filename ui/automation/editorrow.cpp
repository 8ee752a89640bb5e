#include "ui/automation/editorrow.h"

#include "ui/widgets/card.h"

#include <QButtonGroup>

namespace relaydeck {

EditorRow::EditorRow(Backend &backend)
    : m_backend(backend),
      m_flow(new FlowLayout),
      m_line(bare<QHBoxLayout>(nullptr, 0)),
      m_problem(Label::paragraph())
{
    m_problem->setFont(Label::fontFor(Label::Size::Small));
    m_line->addLayout(m_flow, 1);
    auto *column = bare<QVBoxLayout>(this, 0.15);
    column->addLayout(m_line);
    column->addWidget(m_problem);
}

void EditorRow::addControl(QWidget *control, const QString &namePattern)
{
    m_flow->addWidget(control);
    if (!namePattern.isEmpty())
        m_namePatterns.append({control, namePattern});
    if (!namePattern.isEmpty() && !m_name.isEmpty())
        nameControl(*control, namePattern.arg(m_name));

    // Queued behind the control's own handlers, which may be connected later and change others.
    const auto note = [this] {
        if (!m_isLoading)
            QMetaObject::invokeMethod(this, &EditorRow::takeEdit, Qt::QueuedConnection);
    };
    const auto *choice = qobject_cast<QComboBox *>(control);
    if (choice && choice->isEditable())
        connect(choice, &QComboBox::editTextChanged, this, note);
    else if (choice)
        connect(choice, &QComboBox::currentIndexChanged, this, note);
    else if (const auto *field = qobject_cast<QLineEdit *>(control))
        connect(field, &QLineEdit::textChanged, this, note);
    else if (const auto *buttons = control->findChild<QButtonGroup *>())
        connect(buttons, &QButtonGroup::idToggled, this, note);
    if (const auto *picker = qobject_cast<SubjectPicker *>(control))
        connect(picker, &QComboBox::activated, this,
                [this, picker] { emit channelChosen(*picker); });
}

QToolButton *EditorRow::addButton(Glyph glyph, const QString &namePattern)
{
    auto *button = new QToolButton;
    button->setIcon(ownIcon(glyph));
    button->setIconSize({lines(0.85), lines(0.85)});
    button->setAutoRaise(true);
    button->setFixedSize(lines(1.3), lines(1.75));
    m_line->addWidget(button, 0, Qt::AlignTop);
    m_namePatterns.append({button, namePattern});
    return button;
}

void EditorRow::showOnly(const QList<QWidget *> &shown, const QList<QWidget *> &all)
{
    for (QWidget *control : all)
        control->setVisible(shown.contains(control));
}

void EditorRow::setName(const QString &name)
{
    m_name = name;
    for (const auto &[control, pattern] : std::as_const(m_namePatterns)) {
        nameControl(*control, pattern.arg(name));
        if (qobject_cast<QToolButton *>(control))
            control->setToolTip(pattern.arg(name));
    }
}

void EditorRow::setDepth(int depth)
{
    constexpr int deepestShown = 3;
    setContentsMargins(lines(std::clamp(depth, 0, deepestShown)), 0, 0, 0);
}

void EditorRow::load(const QString &text)
{
    m_isLoading = true;
    m_text = text;
    display(text);
    m_isLoading = false;
    revalidate();
}

void EditorRow::takeEdit()
{
    m_text = compose();
    revalidate();
    emit edited();
}

void EditorRow::revalidate()
{
    m_problem->hide();
    m_verdict = Done();
    for (const SubjectPicker *picker : findChildren<SubjectPicker *>())
        m_verdict = m_verdict && !picker->isHidden() ? picker->check() : m_verdict;
    if (!m_verdict)
        return showWarning(m_verdict.error().message);
    if (m_verdict = check(); !m_verdict) {
        m_problem->display(m_verdict.error().message, Tone::Danger);
        m_problem->show();
    }
}

void EditorRow::showWarning(const QString &text)
{
    m_problem->display(text, Tone::Warning);
    m_problem->show();
}

void EditorRow::fillBlanks(const SubjectPicker &model)
{
    for (SubjectPicker *picker : findChildren<SubjectPicker *>()) {
        if (picker != &model && !picker->isHidden() && picker->kind() == model.kind())
            picker->follow(model);
    }
}

void EditorRow::focusOnFault()
{
    QWidget *target = m_flow->itemAt(0)->widget();
    for (SubjectPicker *picker : findChildren<SubjectPicker *>())
        target = !picker->isHidden() && picker->chosen().isEmpty() ? picker : target;
    target->setFocus();
}

} // namespace relaydeck
