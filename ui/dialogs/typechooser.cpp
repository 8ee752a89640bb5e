#include "ui/dialogs/typechooser.h"

#include "app/boards/devices/devicefile.h"
#include "app/boards/registry.h"
#include "ui/widgets/label.h"
#include "ui/widgets/theme.h"

#include <QAbstractItemView>
#include <QPainter>
#include <QStyledItemDelegate>

namespace relaydeck {
namespace {

class TwoLineDelegate final : public QStyledItemDelegate
{
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    QSize sizeHint(const QStyleOptionViewItem & /*option*/, const QModelIndex &index) const override
    {
        const QFontMetrics small(Label::fontFor(Label::Size::Small));
        return {small.horizontalAdvance(index.data(Qt::AccessibleDescriptionRole).toString())
                    + lines(1.5),
                lines(2.5)};
    }

    void paint(QPainter *painter, const QStyleOptionViewItem &option,
               const QModelIndex &index) const override
    {
        const QPalette &palette = option.palette;
        const bool isCurrent = option.state.testFlag(QStyle::State_Selected);
        painter->save();
        painter->fillRect(option.rect, isCurrent ? palette.highlight() : palette.base());
        const QRect area = option.rect.adjusted(lines(0.5), lines(0.25), -lines(0.5), -lines(0.25));
        painter->setFont(Label::fontFor(Label::Size::Strong));
        painter->setPen(isCurrent ? palette.color(QPalette::HighlightedText)
                                  : colorOf(Tone::Plain, palette));
        painter->drawText(area, Qt::AlignTop, index.data().toString());
        painter->setFont(Label::fontFor(Label::Size::Small));
        painter->setPen(isCurrent ? palette.color(QPalette::HighlightedText)
                                  : colorOf(Tone::Muted, palette));
        painter->drawText(area, Qt::AlignBottom,
                          index.data(Qt::AccessibleDescriptionRole).toString());
        painter->restore();
    }
};

} // namespace

TypeChooser::TypeChooser()
{
    for (const BoardType &type : boardTypes()) {
        if (const Setting *device = type.findOption(deviceKey); !device || !device->ifMissing)
            m_entries.append({&type, {}, type.name, type.looks});
    }
    for (const QString &name : builtInDevices()) {
        const DeviceFile file = *findDevice(name);
        m_entries.append({*findBoardType(file.type), name, file.name, file.looks});
    }
    setItemDelegate(new TwoLineDelegate(this));
    narrowTo({});
    view()->setMinimumWidth(view()->sizeHintForColumn(0));
    connect(this, &QComboBox::currentIndexChanged, this, [this] {
        m_chosen = currentData().toInt();
        emit chosen();
    });
}

const BoardType &TypeChooser::type() const
{
    return *m_entries.at(m_chosen).type;
}

QString TypeChooser::device() const
{
    return m_entries.at(m_chosen).device;
}

void TypeChooser::list(const QList<int> &places, int current)
{
    {
        const QSignalBlocker notChosenYet(this);
        clear();
        for (const int place : places) {
            addItem(m_entries.at(place).name, place);
            setItemData(count() - 1, m_entries.at(place).looks, Qt::AccessibleDescriptionRole);
        }
        setCurrentIndex(findData(current));
    }
    if (std::exchange(m_chosen, current) != current)
        emit chosen();
}

void TypeChooser::setType(const BoardType &type, const QString &device)
{
    const auto known = std::ranges::find_if(m_entries, [&](const Entry &entry) {
        return entry.type == &type && entry.device == device;
    });
    const int place = static_cast<int>(known - m_entries.begin());
    if (known == m_entries.end())
        m_entries.append(
            {&type, device, type.nameFor({{deviceKey, device}}), tr("From a file of your own")});
    QList<int> all(m_entries.size());
    std::iota(all.begin(), all.end(), 0);
    list(all, place);
}

bool TypeChooser::narrowTo(const QString &words)
{
    // What is printed on a board is copied with or without its hyphens.
    const auto plain = [](const QString &text) { return text.toLower().remove(u'-'); };
    QList<int> places;
    for (int place = 0; place < m_entries.size(); ++place) {
        const Entry &entry = m_entries.at(place);
        const QString text = plain(QStringList{
            entry.name, entry.looks, entry.device.isEmpty() ? entry.type->summary : QString()}
                                       .join(u' '));
        if (std::ranges::all_of(plain(words).split(u' ', Qt::SkipEmptyParts),
                                [&text](const QString &word) { return text.contains(word); }))
            places.append(place);
    }
    if (!places.isEmpty())
        list(places, words.trimmed().isEmpty() ? m_chosen : places.first());
    return !places.isEmpty();
}

} // namespace relaydeck
