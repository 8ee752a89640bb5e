#pragma once

#include "ui/automation/itemeditor.h"
#include "ui/automation/relayspicker.h"

namespace relaydeck {

/// A controller's relays, conditions and times, and what saving them would do now.
class ControllerEditor final : public ItemEditor
{
    Q_OBJECT

public:
    /// With an empty name, for a new controller.
    ControllerEditor(Backend &backend, const AutomationStatus &status, const QString &name);

    /// `limit` is suggested for a relay that has no longest time on.
    void startFrom(const Controller &draft, std::optional<Millis> limit);

protected:
    void load() override;
    Result<Edit> edit(const QString &name) const override;
    void followNames(const Workspace &before) override;

private:
    QLineEdit *addTime(const QString &label, const QString &placeholder, const QString &help);
    void display(const Controller &controller);
    std::optional<Millis> storedLimit() const;
    void showLimit();
    void showOutlook();

    RelaysPicker *m_relays;
    RowList *m_conditions = nullptr;
    QGridLayout *m_times;
    QLineEdit *m_limit = nullptr;
    QLineEdit *m_leastOn = nullptr;
    QLineEdit *m_leastOff = nullptr;
    QLineEdit *m_overrideTime = nullptr;
    Label *m_outlook;
    QPushButton *m_backToAuto = nullptr;
    std::optional<Millis> m_suggestedLimit;
    /// Of the latest question about the outlook.
    RequestId m_asked = 0;
    Timer m_outlookTimer;
};

} // namespace relaydeck
