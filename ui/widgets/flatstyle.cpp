#include "ui/widgets/flatstyle.h"

#include "ui/widgets/theme.h"

#include <QComboBox>
#include <QLabel>
#include <QPainter>
#include <QStyleOption>
#include <QTabBar>

namespace relaydeck {
namespace {

void drawButton(const QStyleOption &option, QPainter &painter)
{
    const QColor accent = colorOf(Tone::Accent, option.palette);
    QColor fill = option.palette.color(QPalette::Button);
    QColor edge = mixed(fill, option.palette.color(QPalette::ButtonText), 0.22F);
    const auto *button = qstyleoption_cast<const QStyleOptionButton *>(&option);
    const bool enabled = option.state.testFlag(QStyle::State_Enabled);
    if (option.state.testAnyFlags(QStyle::State_Sunken | QStyle::State_On)) {
        fill = mixed(fill, accent, 0.22F);
        edge = accent;
    } else if (enabled && option.state.testFlag(QStyle::State_MouseOver)) {
        fill = mixed(fill, option.palette.color(QPalette::ButtonText), 0.07F);
    }
    if (enabled && button && button->features.testFlag(QStyleOptionButton::DefaultButton))
        edge = accent;
    const bool focused =
        option.state.testFlags(QStyle::State_HasFocus | QStyle::State_KeyboardFocusChange);
    drawBox(painter, option.rect, fill, focused ? QPen(accent, 2) : QPen(edge), lines(0.3));
}

/// On Linux, Qt gives a combo box's value as its name, and leaves the naming to a label beside it.
void labelForScreenReaders(QComboBox &combo)
{
    QWidget *parent = combo.parentWidget();
    if (!parent || combo.accessibleName().isEmpty()
        || std::ranges::count(parent->findChildren<QLabel *>(Qt::FindDirectChildrenOnly), &combo,
                              &QLabel::buddy)
               > 0)
        return;
    auto *label = new QLabel(combo.accessibleName(), parent);
    label->setBuddy(&combo);
    label->hide();
}

void drawTab(const QStyleOption &option, QPainter &painter)
{
    const QColor accent = colorOf(Tone::Accent, option.palette);
    if (option.state.testFlags(QStyle::State_HasFocus | QStyle::State_KeyboardFocusChange))
        drawBox(painter, option.rect, tintOf(Tone::Accent, option.palette), accent, lines(0.3));
    if (option.state.testFlag(QStyle::State_Selected))
        painter.fillRect(option.rect.adjusted(lines(0.4), option.rect.height() - 2, -lines(0.4), 0),
                         accent);
}

} // namespace

void drawBox(QPainter &painter, const QRectF &rectangle, const QBrush &fill, const QPen &edge,
             double radius)
{
    const double inset = edge.widthF() / 2;
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setBrush(fill);
    painter.setPen(edge);
    painter.drawRoundedRect(rectangle.adjusted(inset, inset, -inset, -inset), radius, radius);
    painter.restore();
}

FlatStyle::FlatStyle() : QProxyStyle(QStringLiteral("Fusion")) {}

void FlatStyle::drawPrimitive(PrimitiveElement element, const QStyleOption *option,
                              QPainter *painter, const QWidget *widget) const
{
    switch (element) {
    case PE_PanelButtonCommand:
        return drawButton(*option, *painter);
    case PE_FrameLineEdit: {
        const bool focused = option->state.testFlag(State_HasFocus);
        const QColor edge = mixed(option->palette.color(QPalette::Base),
                                  option->palette.color(QPalette::Text), 0.25F);
        return drawBox(*painter, option->rect, Qt::NoBrush,
                       focused ? QPen(colorOf(Tone::Accent, option->palette), 2) : QPen(edge),
                       lines(0.2));
    }
    case PE_FrameFocusRect:
        if (widget && (widget->inherits("QPushButton") || widget->inherits("QTabBar")))
            return;
        break;
    case PE_IndicatorCheckBox:
    case PE_IndicatorRadioButton: {
        // Fusion takes the outline from the window's colour, which vanishes in a dark theme.
        QProxyStyle::drawPrimitive(element, option, painter, widget);
        const double radius = element == PE_IndicatorCheckBox ? 1 : option->rect.height() / 2.0;
        return drawBox(*painter, option->rect, Qt::NoBrush, colorOf(Tone::Muted, option->palette),
                       radius);
    }
    case PE_FrameTabBarBase:
    case PE_FrameTabWidget:
    case PE_FrameStatusBarItem:
    case PE_IndicatorDockWidgetResizeHandle:
        return;
    default:
        break;
    }
    QProxyStyle::drawPrimitive(element, option, painter, widget);
}

void FlatStyle::drawControl(ControlElement element, const QStyleOption *option, QPainter *painter,
                            const QWidget *widget) const
{
    switch (element) {
    case CE_TabBarTabShape:
        return drawTab(*option, *painter);
    case CE_MenuBarEmptyArea:
        return painter->fillRect(option->rect, option->palette.window());
    case CE_ToolBar:
    case CE_HeaderSection:
    case CE_HeaderEmptyArea:
        painter->fillRect(option->rect, option->palette.base());
        return painter->fillRect(option->rect.adjusted(0, option->rect.height() - 1, 0, 0),
                                 colorOf(Tone::Line, option->palette));
    default:
        QProxyStyle::drawControl(element, option, painter, widget);
    }
}

QSize FlatStyle::sizeFromContents(ContentsType type, const QStyleOption *option, const QSize &size,
                                  const QWidget *widget) const
{
    const QSize usual = QProxyStyle::sizeFromContents(type, option, size, widget);
    const int height = std::max(usual.height(), lines(1.75));
    switch (type) {
    case CT_PushButton:
        return {size.width() + lines(1.3), height};
    case CT_ComboBox:
    case CT_LineEdit:
    case CT_SpinBox:
        return {usual.width(), height};
    default:
        return usual;
    }
}

int FlatStyle::styleHint(StyleHint hint, const QStyleOption *option, const QWidget *widget,
                         QStyleHintReturn *data) const
{
    if (hint == SH_DialogButtonBox_ButtonsHaveIcons || hint == SH_EtchDisabledText)
        return 0;
    return QProxyStyle::styleHint(hint, option, widget, data);
}

void FlatStyle::polish(QWidget *widget)
{
    QProxyStyle::polish(widget);
    if (auto *combo = qobject_cast<QComboBox *>(widget))
        labelForScreenReaders(*combo);
    m_mouseGuard.protect(*widget);
}

} // namespace relaydeck
