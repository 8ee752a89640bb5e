#pragma once

#include <QPushButton>

namespace relaydeck {

class Backend;

/// The number of listed alarms, for the top bar. It is red while one is not acknowledged.
class AlarmButton final : public QPushButton
{
    Q_OBJECT

public:
    explicit AlarmButton(Backend &backend);

    /// Whatever the number, so that nothing moves.
    QSize sizeHint() const override;

protected:
    void paintEvent(QPaintEvent *event) override;

private:
    void refresh();

    Backend &m_backend;
    bool m_isNew = false;
};

} // namespace relaydeck
