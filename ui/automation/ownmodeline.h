#pragma once

#include "app/workspace/buttons.h"

#include <QWidget>

namespace relaydeck {

class Backend;
class Label;

/// Says that a board itself acts on the input that triggers a rule, and offers to turn that off.
/// It is hidden while there is nothing to say.
class OwnModeLine final : public QWidget
{
    Q_OBJECT

public:
    explicit OwnModeLine(Backend &backend);

    void setTrigger(const QString &text);

private:
    void refresh();
    void turnOff();

    Backend &m_backend;
    std::optional<Subject> m_input;
    ButtonPlan::SettingTexts m_settings;
    Label *m_text;
};

} // namespace relaydeck
