#pragma once

#include "ui/widgets/card.h"

#include <QPointer>

#include <functional>

class QPushButton;
class QToolButton;

namespace relaydeck {

class FormDialog;
class Label;

/// A remedy that the user can choose for a Trouble.
struct Cure {
    QString label{};
    std::function<void()> action{};
    QString explanation{};
    /// The action for "Always do this"; null if the choice cannot be remembered.
    std::function<void()> always{};
};

struct Trouble {
    QString text{};
    /// Plain for news that is no trouble.
    Tone tone = Tone::Warning;
    QList<Cure> cures{};
    /// Set for a trouble that stays until the user dismisses it.
    std::function<void()> dismiss{};
};

/// One line that never changes its size, so that nothing moves when trouble comes or goes. It shows
/// the first trouble with its cures, and the others in a dialog.
class TroubleLine final : public Card
{
    Q_OBJECT

public:
    explicit TroubleLine(double heightInLines = 2);

    /// The text shown while there is no trouble.
    void setIdleText(const QString &text);
    /// For the wall, where nothing may be opened. Call it before any trouble is set.
    void hideButtons() { m_hasButtons = false; }
    void setTroubles(const QList<Trouble> &troubles);

protected:
    void paintEvent(QPaintEvent *event) override;
    void resizeEvent(QResizeEvent * /*event*/) override { fitButtons(); }

private:
    void makeButtons();
    void fitButtons();
    void showDetails();
    void fillDetails();

    QString m_calmText;
    bool m_hasButtons = true;
    QList<Trouble> m_troubles;
    Label *m_label;
    QWidget *m_buttons = nullptr;
    QList<QPushButton *> m_cures;
    QToolButton *m_more = nullptr;
    QPointer<FormDialog> m_details;
};

} // namespace relaydeck
