#include "ui/panel/accessibility.h"

#include "ui/panel/gauge.h"
#include "ui/panel/inputled.h"

#include <QAccessibleWidget>

namespace relaydeck {

namespace {

/// AT-SPI has no role for a lamp; a read-only check box comes closest.
class AccessibleLed final : public QAccessibleWidget
{
public:
    explicit AccessibleLed(InputLed *led) : QAccessibleWidget(led, QAccessible::CheckBox) {}

    QAccessible::State state() const override
    {
        QAccessible::State state = QAccessibleWidget::state();
        state.checkable = state.readOnly = true;
        state.checked = static_cast<InputLed *>(widget())->isLit();
        return state;
    }
};

QAccessibleInterface *interfaceFor(const QString & /*className*/, QObject *object)
{
    if (auto *led = qobject_cast<InputLed *>(object))
        return new AccessibleLed(led);
    // A gauge's name holds its reading.
    if (auto *gauge = qobject_cast<Gauge *>(object))
        return new QAccessibleWidget(gauge, QAccessible::Dial);
    return nullptr;
}

} // namespace

void explainPanelToScreenReaders()
{
    QAccessible::installFactory(interfaceFor); // Qt ignores a second call.
}

} // namespace relaydeck
