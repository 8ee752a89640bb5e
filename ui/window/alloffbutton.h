#pragma once

#include <QPushButton>

namespace relaydeck {

class Deck;

/// The red button. Its tooltip names the loads that releasing every relay would power.
class AllOffButton final : public QPushButton
{
    Q_OBJECT

public:
    explicit AllOffButton(const Deck &deck);

protected:
    bool event(QEvent *event) override;

private:
    QString explanation() const;

    const Deck &m_deck;
};

} // namespace relaydeck
