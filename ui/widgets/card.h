#pragma once

#include "ui/widgets/theme.h"

#include <QWidget>

class QScrollArea;
class QVBoxLayout;

namespace relaydeck {

/// A box with round corners that groups widgets. A tone tints it and colours its edge.
class Card : public QWidget
{
    Q_OBJECT

public:
    explicit Card(QWidget *parent = nullptr);
    void setTone(Tone tone);

protected:
    void paintEvent(QPaintEvent *event) override;

private:
    Tone m_tone = Tone::Plain;
};

/// A layout with no margins of its own.
template <typename Layout>
Layout *bare(QWidget *parent = nullptr, double spacingInLines = 0.5)
{
    auto *layout = new Layout(parent);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(lines(spacingInLines));
    return layout;
}

/// A page that scrolls downwards, with the column at its top.
QScrollArea *scrollingPage(QVBoxLayout *column);

} // namespace relaydeck
