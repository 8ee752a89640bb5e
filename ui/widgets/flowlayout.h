#pragma once

#include <QWidget>

namespace relaydeck {

/// Widgets side by side at their natural size, wrapping where the width ends. A label stays on the
/// line of the widget after it, if that is its buddy.
class FlowLayout final : public QLayout
{
public:
    explicit FlowLayout(Qt::AlignmentFlag side = Qt::AlignLeft);
    ~FlowLayout() override;

    void addItem(QLayoutItem *item) override { m_items.append(item); }
    int count() const override { return static_cast<int>(m_items.size()); }
    QLayoutItem *itemAt(int index) const override { return m_items.value(index); }
    QLayoutItem *takeAt(int index) override
    {
        return index >= 0 && index < count() ? m_items.takeAt(index) : nullptr;
    }

    bool hasHeightForWidth() const override { return true; }
    int heightForWidth(int width) const override;
    QSize sizeHint() const override { return minimumSize(); }
    QSize minimumSize() const override;
    void setGeometry(const QRect &area) override;

private:
    /// The rectangle of each item; empty for a hidden one.
    QList<QRect> placesFor(int width) const;

    Qt::AlignmentFlag m_side;
    QList<QLayoutItem *> m_items;
};

/// Makes Tab go through the widget's controls in the order of its layouts.
void orderTabsByLayout(QWidget &widget);

} // namespace relaydeck
