#pragma once

#include "app/device/channel.h"

#include <QAbstractButton>

namespace relaydeck {

/// The large switch of a relay. It shows what the board reported, and a click never moves it: that
/// only requests a change. Each certainty has a shape of its own.
class RelaySwitch final : public QAbstractButton
{
    Q_OBJECT

public:
    explicit RelaySwitch(double scale);

    void display(const Channel &relay);

signals:
    void operated();

protected:
    void nextCheckState() override {}
    void checkStateSet() override;
    void paintEvent(QPaintEvent *event) override;

private:
    bool m_on = false;
    bool m_pending = false;
    Certainty m_certainty = Certainty::Unknown;
};

} // namespace relaydeck
