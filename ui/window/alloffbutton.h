#pragma once

#include <QPushButton>

namespace relaydeck {

class Backend;

/// The red button. Its tooltip names the loads that releasing every relay would power.
class AllOffButton final : public QPushButton
{
    Q_OBJECT

public:
    explicit AllOffButton(const Backend &backend);

protected:
    bool event(QEvent *event) override;

private:
    QString explanation() const;

    const Backend &m_backend;
};

} // namespace relaydeck
