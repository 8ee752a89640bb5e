#include "ui/dialogs/formdialog.h"

#include "ui/widgets/card.h"
#include "ui/widgets/dialogguard.h"
#include "ui/widgets/label.h"
#include "ui/widgets/placement.h"

#include <QDialogButtonBox>
#include <QFormLayout>
#include <QPushButton>
#include <QScreen>
#include <QScrollArea>
#include <QScrollBar>

namespace relaydeck {

namespace {

constexpr double formWidth = 32;

/// As high as its content, unless the screen is too low for that. One that does not grow keeps its
/// first height, and scrolls when its content needs more.
class FormArea final : public QScrollArea
{
public:
    FormArea(QLayout *form, bool grows) : m_grows(grows)
    {
        auto *content = new QWidget;
        content->setLayout(form);
        setWidget(content);
        setWidgetResizable(true);
        setFrameShape(QFrame::NoFrame);
        setFocusPolicy(Qt::NoFocus);
    }

    QSize sizeHint() const override
    {
        const int width = std::max(lines(formWidth), widget()->minimumSizeHint().width());
        const int height = widget()->hasHeightForWidth() ? widget()->heightForWidth(width)
                                                         : widget()->sizeHint().height();
        const int room = screen()->availableSize().height() - lines(roomForRest);
        return {height > room ? width + verticalScrollBar()->sizeHint().width() : width,
                std::min(height, room)};
    }
    QSize minimumSizeHint() const override
    {
        if (m_grows)
            return sizeHint();
        return {std::max(lines(formWidth), widget()->minimumSizeHint().width())
                    + verticalScrollBar()->sizeHint().width(),
                std::min(sizeHint().height(), lines(4))};
    }

protected:
    void resizeEvent(QResizeEvent *event) override
    {
        chooseScrollBar();
        QScrollArea::resizeEvent(event);
    }

    bool eventFilter(QObject *watched, QEvent *event) override
    {
        if (event->type() == QEvent::LayoutRequest) {
            updateGeometry();
            if (!m_grows)
                chooseScrollBar();
        }
        return QScrollArea::eventFilter(watched, event);
    }

private:
    // A scroll bar that has come too early would narrow the text, and so make itself needed.
    void chooseScrollBar()
    {
        const bool fits =
            widget()->hasHeightForWidth() && widget()->heightForWidth(width()) <= height();
        setVerticalScrollBarPolicy(fits ? Qt::ScrollBarAlwaysOff : Qt::ScrollBarAsNeeded);
    }

    /// Lines of height kept for the window frame, the buttons and the messages above them.
    static constexpr double roomForRest = 14;

    bool m_grows;
};

} // namespace

FormDialog::FormDialog(QWidget *parent, const QString &title, const QString &verb)
    : QDialog(parent),
      m_grows(canPlaceWindows()),
      m_form(bare<QFormLayout>()),
      m_problem(Label::paragraph({}, Tone::Danger)),
      m_buttons(new QDialogButtonBox(QDialogButtonBox::Cancel))
{
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(title);
    m_buttons->addButton(verb, QDialogButtonBox::AcceptRole)->setDefault(true);
    m_buttons->button(QDialogButtonBox::Cancel)->setAutoDefault(false);
    m_problem->hide();
    m_form->setFieldGrowthPolicy(QFormLayout::AllNonFixedFieldsGrow);

    auto *column = bare<QVBoxLayout>(this, 0.7);
    column->setContentsMargins(lines(1), lines(1), lines(1), lines(0.8));
    column->addWidget(new FormArea(m_form, m_grows));
    column->addWidget(m_problem);
    column->addWidget(m_buttons);
    column->setSizeConstraint(m_grows ? QLayout::SetFixedSize : QLayout::SetMinimumSize);
    connect(m_buttons, &QDialogButtonBox::accepted, this, &FormDialog::accept);
    connect(m_buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
}

void FormDialog::addField(const QString &label, QWidget *field)
{
    field->setAccessibleName(QString(label).remove(u'&'));
    m_form->addRow(label, field);
    // Qt measures a label with a mnemonic a pixel too short.
    m_form->labelForField(field)->setContentsMargins(0, 0, 2, 0);
}

void FormDialog::addBelowForm(QWidget *widget)
{
    auto *column = static_cast<QVBoxLayout *>(layout());
    column->insertWidget(column->indexOf(m_problem), widget);
}

// Rows are created after the buttons, and would otherwise follow them in the tab order.
void FormDialog::putButtonsLast()
{
    for (QAbstractButton *button : m_buttons->buttons()) {
        QWidget *last = previousInFocusChain();
        while (last != this && (last->focusPolicy() & Qt::TabFocus) == 0)
            last = last->previousInFocusChain();
        if (last != this && last != button)
            setTabOrder(last, button);
    }
}

void FormDialog::showEvent(QShowEvent *event)
{
    putButtonsLast();
    const QList<QWidget *> all =
        m_form->parentWidget()->findChildren<QWidget *>(Qt::FindDirectChildrenOnly);
    const auto field = std::find_if(all.begin(), all.end(), [](const QWidget *widget) {
        return !widget->isHidden() && widget->isEnabled()
               && (widget->focusPolicy() & Qt::ClickFocus) != 0;
    });
    if (field != all.end())
        (*field)->setFocus();
    QDialog::showEvent(event);
}

// The dialog grows downwards, and its buttons must stay on the screen.
void FormDialog::resizeEvent(QResizeEvent *event)
{
    QDialog::resizeEvent(event);
    const int beyond = geometry().bottom() + lines(0.5) - screen()->availableGeometry().bottom();
    if (m_grows && isVisible() && beyond > 0)
        move(x(), std::max(screen()->availableGeometry().top(), y() - beyond));
}

void FormDialog::showProblem(const QString &text)
{
    m_problem->setText(text);
    m_problem->setVisible(!text.isEmpty());
}

void FormDialog::open()
{
    openDialog(*this);
}

void FormDialog::accept()
{
    if (std::exchange(m_isActing, true))
        return;
    m_action().then(this, [this](const Outcome &outcome) {
        m_isActing = false;
        if (outcome)
            QDialog::accept();
        else
            showProblem(outcome.error().message);
    });
}

} // namespace relaydeck
