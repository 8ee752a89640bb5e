#pragma once

#include <QPushButton>

namespace relaydeck {

class BoardSet;

/// The red button. Its tooltip names the loads that releasing every relay would power.
class AllOffButton final : public QPushButton
{
    Q_OBJECT

public:
    explicit AllOffButton(const BoardSet &boardSet);

protected:
    bool event(QEvent *event) override;

private:
    QString explanation() const;

    const BoardSet &m_boardSet;
};

} // namespace relaydeck
