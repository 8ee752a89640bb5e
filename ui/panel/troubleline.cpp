#include "ui/panel/troubleline.h"

#include "ui/dialogs/questions.h"
#include "ui/widgets/label.h"
#include "ui/widgets/toolbutton.h"

#include <QAccessible>
#include <QCheckBox>
#include <QFormLayout>
#include <QPushButton>

namespace relaydeck {
namespace {

constexpr qsizetype mostCuresInLine = 2;

QStringList wordsOf(const QList<Trouble> &troubles)
{
    QStringList words;
    for (const Trouble &trouble : troubles) {
        words.append(trouble.text);
        for (const Cure &cure : trouble.cures)
            words.append(cure.label);
    }
    return words;
}

QPushButton *cureButton(const Cure &cure, const std::function<void()> &action)
{
    auto *button = new QPushButton(cure.label);
    button->setAutoDefault(false);
    button->setToolTip(cure.explanation);
    QObject::connect(button, &QPushButton::clicked, button, action);
    return button;
}

/// The whole text, and every cure with its explanation.
Card *troubleCard(const Trouble &trouble, QDialog &dialog)
{
    auto *card = new Card;
    card->setTone(trouble.tone);
    auto *grid = bare<QGridLayout>(card, 0.4);
    grid->setColumnStretch(1, 1);
    grid->addWidget(Label::paragraph(trouble.text, trouble.tone), 0, 0, 1, 2);
    for (const Cure &cure : trouble.cures) {
        QCheckBox *always =
            cure.always ? new QCheckBox(TroubleLine::tr("Always do this")) : nullptr;
        const int row = grid->rowCount();
        grid->addWidget(cureButton(cure,
                                   [cure, always, &dialog] {
                                       dialog.reject();
                                       (always && always->isChecked() ? cure.always
                                                                      : cure.action)();
                                   }),
                        row, 0);
        grid->addWidget(Label::paragraph(cure.explanation), row, 1);
        if (always)
            grid->addWidget(always, row + 1, 1);
    }
    if (trouble.dismiss)
        grid->addWidget(cureButton({TroubleLine::tr("Dismiss")}, trouble.dismiss), grid->rowCount(),
                        0);
    return card;
}

} // namespace

TroubleLine::TroubleLine(double heightInLines) : m_label(new Label)
{
    setFixedHeight(lines(heightInLines));
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    m_label->ignoreTextWidth();
    bare<QHBoxLayout>(this, 0.3)->addWidget(m_label, 1);
    makeButtons();
}

void TroubleLine::setIdleText(const QString &text)
{
    m_calmText = text;
    if (m_troubles.isEmpty())
        m_label->setText(text);
}

void TroubleLine::setTroubles(const QList<Trouble> &troubles)
{
    if (wordsOf(troubles) == wordsOf(m_troubles))
        return;
    m_troubles = troubles;
    makeButtons();
    if (m_details)
        troubles.isEmpty() ? m_details->reject() : fillDetails();
    QAccessibleEvent alert(m_label, QAccessible::Alert);
    if (!troubles.isEmpty())
        QAccessible::updateAccessibility(&alert);
}

// Always new buttons, so that a double-click's second half cannot hit the next trouble's cure.
void TroubleLine::makeButtons()
{
    if (QWidget *old = std::exchange(m_buttons, nullptr)) {
        old->hide();
        old->deleteLater();
    }
    m_cures.clear();
    const Trouble first = m_troubles.value(0, {m_calmText, Tone::Plain});
    m_label->setFont(
        Label::fontFor(m_troubles.isEmpty() ? Label::Size::Small : Label::Size::Normal));
    m_label->display(first.text.simplified(), m_troubles.isEmpty() ? Tone::Muted : first.tone);
    setTone(first.tone);
    setContentsMargins(first.tone == Tone::Plain ? 0 : lines(0.5), 0, lines(0.15), 0);
    if (m_troubles.isEmpty() || !m_hasButtons)
        return;

    layout()->addWidget(m_buttons = new QWidget);
    auto *row = bare<QHBoxLayout>(m_buttons, 0.25);
    for (const Cure &cure : first.cures.mid(0, mostCuresInLine))
        row->addWidget(m_cures.emplace_back(cureButton(cure, cure.action)));
    const int others = static_cast<int>(m_troubles.size()) - 1;
    m_more = makeToolButton(others > 0 ? tr("%n more…", nullptr, others) : tr("Details…"), this,
                            [this] { showDetails(); });
    row->addWidget(m_more);
    if (first.dismiss)
        row->addWidget(makeIconButton(Glyph::Close, tr("Dismiss"), this, first.dismiss));
    for (QWidget *button : m_buttons->findChildren<QAbstractButton *>()) {
        button->setFont(Label::fontFor(Label::Size::Small));
        button->setFixedHeight(height() - lines(0.3));
    }
    fitButtons();
}

void TroubleLine::fitButtons()
{
    if (!m_buttons)
        return;
    int taken = lines(3);
    qsizetype shown = 0;
    for (QPushButton *cure : std::as_const(m_cures)) {
        const bool fits =
            taken + cure->sizeHint().width() + m_more->sizeHint().width() <= width() * 3 / 5;
        cure->setVisible(fits);
        taken += fits ? cure->sizeHint().width() : 0;
        shown += fits ? 1 : 0;
    }
    m_more->setVisible(m_troubles.size() > 1 || shown < m_troubles.first().cures.size()
                       || m_label->sizeHint().width() > width() - taken);
}

void TroubleLine::paintEvent(QPaintEvent *event)
{
    if (!m_troubles.isEmpty() && m_troubles.first().tone != Tone::Plain)
        Card::paintEvent(event);
}

void TroubleLine::showDetails()
{
    m_details = tell(this, tr("Details"), {});
    fillDetails();
}

void TroubleLine::fillDetails()
{
    QFormLayout &form = m_details->form();
    while (form.rowCount() > 0) {
        const std::unique_ptr<QLayoutItem> old(form.takeRow(0).fieldItem);
        old->widget()->hide();
        old->widget()->deleteLater();
    }
    for (const Trouble &trouble : std::as_const(m_troubles))
        form.addRow(troubleCard(trouble, *m_details));
    m_details->putButtonsLast();
}

} // namespace relaydeck
