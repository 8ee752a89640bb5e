#pragma once

#include "ui/widgets/card.h"

class QHBoxLayout;
class QPushButton;

namespace relaydeck {

class Label;

/// A strip that tells of trouble, with buttons for the ways out. Hidden while it has no text.
class Banner : public Card
{
    Q_OBJECT

public:
    explicit Banner(Tone tone = Tone::Warning);

    void setText(const QString &text);
    QString text() const;
    QPushButton *addButton(const QString &label, const std::function<void()> &action);
    void addDismissButton();

private:
    Label *m_label;
    QHBoxLayout *m_row;
};

} // namespace relaydeck
