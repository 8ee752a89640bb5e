#include "ui/widgets/card.h"

#include "ui/widgets/flatstyle.h"

#include <QPainter>
#include <QScrollArea>
#include <QVBoxLayout>

namespace relaydeck {

Card::Card(QWidget *parent) : QWidget(parent)
{
    setContentsMargins(lines(0.7), lines(0.5), lines(0.7), lines(0.5));
}

void Card::setTone(Tone tone)
{
    if (std::exchange(m_tone, tone) != tone)
        update();
}

void Card::paintEvent(QPaintEvent * /*event*/)
{
    QPainter painter(this);
    const bool plain = m_tone == Tone::Plain;
    drawBox(painter, rect(),
            plain ? palette().color(QPalette::Active, QPalette::Base) : tintOf(m_tone, palette()),
            colorOf(plain ? Tone::Line : m_tone, palette()), lines(0.45));
}

QScrollArea *scrollingPage(QVBoxLayout *column)
{
    auto *content = new QWidget;
    auto *layout = new QVBoxLayout(content);
    layout->setContentsMargins(lines(1), lines(0.3), lines(0.25), lines(0.5));
    layout->addLayout(column);
    layout->addStretch();
    auto *area = new QScrollArea;
    area->setFrameShape(QFrame::NoFrame);
    area->setFocusPolicy(Qt::NoFocus);
    area->setWidgetResizable(true);
    // A scroll bar that appears would shift the page.
    area->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOn);
    area->setWidget(content);
    return area;
}

} // namespace relaydeck
