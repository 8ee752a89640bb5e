#include "ui/widgets/banner.h"

#include "ui/widgets/label.h"

#include <QHBoxLayout>
#include <QPushButton>

namespace relaydeck {

Banner::Banner(Tone tone) : m_label(Label::paragraph({}, tone)), m_row(bare<QHBoxLayout>(this))
{
    setTone(tone);
    m_row->addWidget(m_label, 1);
    hide();
}

void Banner::setText(const QString &text)
{
    m_label->setText(text);
    setAccessibleName(text);
    setVisible(!text.isEmpty());
}

QString Banner::text() const
{
    return m_label->text();
}

QPushButton *Banner::addButton(const QString &label, const std::function<void()> &action)
{
    auto *button = new QPushButton(label);
    connect(button, &QPushButton::clicked, this, action);
    m_row->addWidget(button);
    return button;
}

void Banner::addDismissButton()
{
    addButton(tr("Dismiss"), [this] { setText({}); });
}

} // namespace relaydeck
