#include "ui/monitor/frameinspector.h"

#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

#include <QFontDatabase>
#include <QHeaderView>
#include <QTreeWidget>
#include <QVBoxLayout>

namespace relaydeck {
namespace {

enum Role { BytesRole = Qt::UserRole, OffsetRole, LengthRole };

} // namespace

FrameInspector::FrameInspector() : m_bytes(new QLabel), m_tree(new QTreeWidget)
{
    m_bytes->setTextFormat(Qt::RichText);
    m_bytes->setWordWrap(true);
    m_bytes->setMargin(lines(0.2));
    m_bytes->setMaximumHeight(lines(3));

    m_tree->setAccessibleName(tr("Fields of the frame"));
    m_tree->setFrameShape(QFrame::NoFrame);
    m_tree->setColumnCount(2);
    m_tree->setHeaderHidden(true);
    m_tree->header()->setSectionResizeMode(0, QHeaderView::ResizeToContents);
    auto *column = bare<QVBoxLayout>(this, 0);
    column->addWidget(m_bytes);
    column->addWidget(m_tree, 1);
    connect(m_tree, &QTreeWidget::currentItemChanged, this, &FrameInspector::highlight);
    highlight();
}

void FrameInspector::inspect(const QList<Traffic> &frames)
{
    m_tree->clear();
    for (const Traffic &frame : frames) {
        const Description description = frame.describe();
        auto *top = new QTreeWidgetItem(m_tree, {description.summary});
        top->setFirstColumnSpanned(true);
        top->setToolTip(0, plainToolTip(description.summary));
        top->setData(0, BytesRole, frame.chunk.bytes);
        for (const Field &field : description.fields) {
            auto *item = new QTreeWidgetItem(top, {field.name, field.value});
            item->setData(0, BytesRole, frame.chunk.bytes);
            item->setData(0, OffsetRole, field.offset);
            item->setData(0, LengthRole, field.length);
        }
    }
    m_tree->expandAll();
    m_tree->setCurrentItem(m_tree->topLevelItem(0));
}

void FrameInspector::highlight()
{
    const QTreeWidgetItem *item = m_tree->currentItem();
    m_bytes->setFont(item ? QFontDatabase::systemFont(QFontDatabase::FixedFont) : font());
    if (!item)
        return m_bytes->setText(tr("Select a frame to see its fields."));
    const QByteArray bytes = item->data(0, BytesRole).toByteArray();
    const int offset = item->data(0, OffsetRole).toInt();
    const int length = item->data(0, LengthRole).toInt();
    m_bytes->setText(uR"(%1 <b style="background-color: %2">%3</b> %4)"_s.arg(
        toHex(bytes.left(offset)),
        mixed(palette().color(QPalette::Base), colorOf(Tone::Lit, palette()), 0.5F).name(),
        toHex(bytes.mid(offset, length)), toHex(bytes.mid(offset + length))));
}

} // namespace relaydeck
