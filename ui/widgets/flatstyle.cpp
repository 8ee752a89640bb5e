#include "ui/widgets/flatstyle.h"

#include "ui/widgets/icons.h"
#include "ui/widgets/label.h"
#include "ui/widgets/theme.h"

#include <QComboBox>
#include <QPainter>
#include <QStyleOption>
#include <QStyleOptionProgressBar>
#include <QTabBar>

namespace relaydeck {
namespace {

/// The button that Enter presses is filled with the accent.
bool isFilled(const QStyleOption &option)
{
    const auto *button = qstyleoption_cast<const QStyleOptionButton *>(&option);
    return button && button->features.testFlag(QStyleOptionButton::DefaultButton)
           && option.state.testFlag(QStyle::State_Enabled);
}

void drawButton(const QStyleOption &option, QPainter &painter)
{
    const QColor accent = colorOf(Tone::Accent, option.palette);
    const QColor text = option.palette.color(QPalette::ButtonText);
    const bool filled = isFilled(option);
    const QColor strong = filled ? text : accent;
    QColor fill = filled ? accent : option.palette.color(QPalette::Button);
    QColor edge = filled ? accent : mixed(fill, text, 0.22F);
    if (option.state.testAnyFlags(QStyle::State_Sunken | QStyle::State_On)) {
        fill = mixed(fill, strong, 0.22F);
        edge = accent;
    } else if (option.state.testFlags(QStyle::State_Enabled | QStyle::State_MouseOver)) {
        fill = mixed(fill, text, 0.07F);
    }
    const bool focused =
        option.state.testFlags(QStyle::State_HasFocus | QStyle::State_KeyboardFocusChange);
    drawBox(painter, option.rect, fill, focused ? QPen(strong, 2) : QPen(edge), lines(0.3));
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
    case PE_PanelMenu:
        painter->fillRect(option->rect, option->palette.base());
        [[fallthrough]];
    case PE_FrameMenu:
        return drawBox(*painter, option->rect, Qt::NoBrush,
                       mixed(option->palette.color(QPalette::Base),
                             option->palette.color(QPalette::Text), 0.35F),
                       0);
    case PE_PanelButtonTool:
        if (option->state.testFlag(State_AutoRaise)
            && !option->state.testAnyFlags(State_MouseOver | State_Sunken | State_On))
            return;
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
    case CE_PushButtonLabel:
        // A flat button is a link.
        if (const auto *button = qstyleoption_cast<const QStyleOptionButton *>(option);
            button && option->state.testFlag(State_Enabled)
            && (isFilled(*option) || button->features.testFlag(QStyleOptionButton::Flat))) {
            QStyleOptionButton label = *button;
            label.palette.setColor(
                QPalette::ButtonText,
                isFilled(*option)
                    ? option->palette.color(QPalette::Active, QPalette::HighlightedText)
                    : colorOf(Tone::Accent, option->palette));
            return QProxyStyle::drawControl(element, &label, painter, widget);
        }
        return QProxyStyle::drawControl(element, option, painter, widget);
    case CE_PushButtonBevel:
        if (const auto *button = qstyleoption_cast<const QStyleOptionButton *>(option);
            button && button->features.testFlag(QStyleOptionButton::Flat)
            && option->state.testFlags(State_HasFocus | State_KeyboardFocusChange))
            return drawButton(*option, *painter);
        return QProxyStyle::drawControl(element, option, painter, widget);
    case CE_ProgressBarGroove:
        return drawBox(*painter, option->rect, colorOf(Tone::Line, option->palette), Qt::NoPen,
                       lines(0.2));
    case CE_ProgressBarContents:
        if (const auto *bar = qstyleoption_cast<const QStyleOptionProgressBar *>(option);
            bar && bar->maximum > bar->minimum && !bar->textVisible) {
            QRectF done = option->rect;
            done.setWidth(done.width() * std::max(bar->progress - bar->minimum, 0)
                          / (bar->maximum - bar->minimum));
            return drawBox(*painter, done, colorOf(Tone::On, option->palette), Qt::NoPen,
                           lines(0.2));
        }
        return QProxyStyle::drawControl(element, option, painter, widget);
    case CE_Splitter:
        return;
    case CE_TabBarTabShape:
        return drawTab(*option, *painter);
    case CE_MenuBarEmptyArea:
        return painter->fillRect(option->rect, option->palette.window());

    case CE_HeaderSection:
    case CE_HeaderEmptyArea:
        painter->fillRect(option->rect, option->palette.base());
        return painter->fillRect(option->rect.adjusted(0, option->rect.height() - 1, 0, 0),
                                 colorOf(Tone::Line, option->palette));
    default:
        QProxyStyle::drawControl(element, option, painter, widget);
    }
}

// Of a scroll bar, only the handle is drawn: no arrows and no groove.
void FlatStyle::drawComplexControl(ComplexControl control, const QStyleOptionComplex *option,
                                   QPainter *painter, const QWidget *widget) const
{
    if (control != CC_ScrollBar)
        return QProxyStyle::drawComplexControl(control, option, painter, widget);
    const QColor ground = option->palette.color(QPalette::Window);
    const bool isLit = option->state.testAnyFlags(State_MouseOver | State_Sunken);
    const int gap = lines(0.15);
    painter->fillRect(option->rect, ground);
    if (const auto *bar = qstyleoption_cast<const QStyleOptionSlider *>(option);
        bar && bar->minimum == bar->maximum)
        return;
    drawBox(
        *painter,
        subControlRect(control, option, SC_ScrollBarSlider, widget).adjusted(gap, gap, -gap, -gap),
        mixed(ground, option->palette.color(QPalette::WindowText), isLit ? 0.5F : 0.3F), Qt::NoPen,
        lines(0.2));
}

QRect FlatStyle::subControlRect(ComplexControl control, const QStyleOptionComplex *option,
                                SubControl part, const QWidget *widget) const
{
    const auto *bar = qstyleoption_cast<const QStyleOptionSlider *>(option);
    if (control != CC_ScrollBar || !bar)
        return QProxyStyle::subControlRect(control, option, part, widget);
    // Lengthen the bar, so that the arrow buttons fall outside the widget.
    QStyleOptionSlider longer = *bar;
    const int arrow = pixelMetric(PM_ScrollBarExtent, option, widget);
    const QPoint shift = bar->orientation == Qt::Horizontal ? QPoint(arrow, 0) : QPoint(0, arrow);
    longer.rect.setBottomRight(bar->rect.bottomRight() + 2 * shift);
    return QProxyStyle::subControlRect(control, &longer, part, widget).translated(-shift);
}

int FlatStyle::pixelMetric(PixelMetric metric, const QStyleOption *option,
                           const QWidget *widget) const
{
    if (metric == PM_MenuVMargin)
        return lines(0.3);
    if (metric == PM_SmallIconSize || metric == PM_ButtonIconSize)
        return lines(1.15);
    return metric == PM_ScrollBarExtent ? lines(0.75)
                                        : QProxyStyle::pixelMetric(metric, option, widget);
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

// Fusion's own are image files, and reading the first one loads every image plugin.
QIcon FlatStyle::standardIcon(StandardPixmap icon, const QStyleOption *option,
                              const QWidget *widget) const
{
    if (icon == SP_ToolBarHorizontalExtensionButton)
        return ownIcon(Glyph::More);
    if (icon == SP_LineEditClearButton)
        return ownIcon(Glyph::Erase);
    return QProxyStyle::standardIcon(icon, option, widget);
}

void FlatStyle::polish(QWidget *widget)
{
    QProxyStyle::polish(widget);
    if (qobject_cast<QComboBox *>(widget))
        nameControl(*widget, widget->accessibleName());
    m_mouseGuard.protect(*widget);
}

} // namespace relaydeck
