#include "ui/window/manual.h"

#include "app/core/result.h"
#include "ui/widgets/card.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/label.h"
#include "ui/widgets/toolbutton.h"

#include <QAbstractTextDocumentLayout>
#include <QBoxLayout>
#include <QDialog>
#include <QFile>
#include <QLineEdit>
#include <QListWidget>
#include <QRegularExpression>
#include <QScreen>
#include <QScrollBar>
#include <QShortcut>
#include <QTextBlock>
#include <QTextBrowser>
#include <QTextTable>

namespace relaydeck {
namespace {

constexpr auto manualFolder = ":/manual/"_L1;
constexpr auto firstPage = "README.md"_L1;

QString manualText(const QString &page)
{
    QFile file(manualFolder + page);
    return file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
}

/// Qt's Markdown has no anchors at its headings, and no room around its parts.
class ManualView final : public QTextBrowser
{
public:
    ManualView()
    {
        setOpenExternalLinks(true);
        setFrameShape(QFrame::NoFrame);
        document()->setDocumentMargin(lines(1));
    }

protected:
    QVariant loadResource(int type, const QUrl &name) override
    {
        QVariant resource = QTextBrowser::loadResource(type, name);
        QImage image = QImage::fromData(resource.toByteArray(), "PNG");
        if (image.isNull())
            return resource;
        image = image.scaledToWidth(qRound((width() - lines(4)) * devicePixelRatio()),
                                    Qt::SmoothTransformation);
        image.setDevicePixelRatio(devicePixelRatio());
        return image;
    }

    void doSetSource(const QUrl &name, QTextDocument::ResourceType type) override
    {
        static const QRegularExpression notInAnAnchor(u"[^\\w -]"_s);
        QTextBrowser::doSetSource(name, type);
        QTextBlock wanted = document()->begin();
        for (QTextBlock block = wanted; block.isValid(); block = block.next()) {
            QTextCursor cursor(block);
            QTextBlockFormat format = block.blockFormat();
            if (QTextTable *table = cursor.currentTable()) {
                QTextTableFormat grid = table->format();
                grid.setBorderCollapse(true);
                grid.setBorderBrush(colorOf(Tone::Line, palette()));
                grid.setCellPadding(lines(0.3));
                grid.setTopMargin(lines(0.5));
                grid.setBottomMargin(lines(0.5));
                table->setFormat(grid);
            }
            for (const QTextLayout::FormatRange &run : block.textFormats()) {
                if (!run.format.isAnchor())
                    continue;
                QTextCharFormat link;
                link.setForeground(colorOf(Tone::Accent, palette()));
                cursor.setPosition(block.position() + run.start);
                cursor.setPosition(cursor.position() + run.length, QTextCursor::KeepAnchor);
                cursor.mergeCharFormat(link);
            }
            if (format.headingLevel() == 0)
                continue;
            format.setTopMargin(lines(1));
            format.setBottomMargin(lines(0.4));
            cursor.setBlockFormat(format);
            if (block.text().toLower().remove(notInAnAnchor).replace(u' ', u'-') == name.fragment())
                wanted = block;
        }
        verticalScrollBar()->setValue(
            qRound(document()->documentLayout()->blockBoundingRect(wanted).top()) - lines(1));
    }
};

void addPage(QListWidget &list, const QString &page)
{
    auto *item = new QListWidgetItem(manualText(page).section(u'\n', 0, 0).mid(2), &list);
    item->setData(Qt::UserRole, page);
    item->setSizeHint({0, lines(1.6)});
}

/// The README, and the pages in the groups that its last list gives.
void listPages(QListWidget &list)
{
    static const QRegularExpression group(uR"(^- \*\*([\w ]+):\*\* (.*))"_s,
                                          QRegularExpression::MultilineOption);
    static const QRegularExpression link(uR"(\((docs/[\w-]+\.md)\))"_s);
    addPage(list, firstPage);
    for (const QRegularExpressionMatch &row : group.globalMatch(manualText(firstPage))) {
        auto *heading = new QListWidgetItem(row.captured(1), &list);
        heading->setFlags(Qt::NoItemFlags);
        heading->setFont(Label::fontFor(Label::Size::Strong));
        heading->setTextAlignment(Qt::AlignLeft | Qt::AlignBottom);
        heading->setSizeHint({0, lines(2.2)});
        for (const QRegularExpressionMatch &page : link.globalMatch(row.captured(2)))
            addPage(list, page.captured(1));
    }
}

QUrl urlOf(const QListWidgetItem &page)
{
    return u"qrc"_s + manualFolder + page.data(Qt::UserRole).toString();
}

} // namespace

void openManual(QWidget *parent)
{
    auto *dialog = new QDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(Text::tr("Manual"));
    auto *view = new ManualView;
    view->setAccessibleName(Text::tr("Manual"));
    auto *search = new QLineEdit;
    search->setPlaceholderText(Text::tr("Search"));
    search->setAccessibleName(Text::tr("Search the manual"));
    search->setClearButtonEnabled(true);
    auto *list = new QListWidget;
    list->setAccessibleName(Text::tr("Pages of the manual"));
    list->setFrameShape(QFrame::NoFrame);
    list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list->setFixedWidth(lines(16));
    listPages(*list);
    QToolButton *back =
        makeIconButton(Glyph::Previous, Text::tr("Back"), view, [view] { view->backward(); });
    back->setEnabled(false);

    auto *top = bare<QHBoxLayout>();
    top->addWidget(back);
    top->addWidget(search);
    auto *side = bare<QVBoxLayout>();
    side->addLayout(top);
    side->addWidget(list);
    auto *row = bare<QHBoxLayout>(dialog);
    row->setContentsMargins(lines(0.5), lines(0.5), lines(0.5), lines(0.5));
    row->addLayout(side);
    row->addWidget(view, 1);

    const auto findNext = [view, search] {
        if (search->text().isEmpty() || view->find(search->text()))
            return;
        view->moveCursor(QTextCursor::Start);
        view->find(search->text());
    };
    QObject::connect(view, &QTextBrowser::backwardAvailable, back, &QWidget::setEnabled);
    QObject::connect(view, &QTextBrowser::sourceChanged, list, [list](const QUrl &url) {
        const QSignalBlocker notChosen(list);
        for (int page = 0; page < list->count(); ++page) {
            if (urlOf(*list->item(page)).fileName() == url.fileName())
                list->setCurrentRow(page);
        }
    });
    QObject::connect(list, &QListWidget::currentItemChanged, view,
                     [view, findNext](const QListWidgetItem *page) {
                         view->setSource(urlOf(*page));
                         findNext();
                     });
    QObject::connect(search, &QLineEdit::returnPressed, view, findNext);
    QObject::connect(search, &QLineEdit::textChanged, list, [list](const QString &words) {
        for (int page = 0; page < list->count(); ++page) {
            QListWidgetItem *item = list->item(page);
            item->setHidden(!manualText(item->data(Qt::UserRole).toString())
                                 .contains(words, Qt::CaseInsensitive));
        }
    });
    new QShortcut(QKeySequence::Find, dialog, search, [search] { search->setFocus(); });
    dialog->resize(QSize(lines(70), lines(46)).boundedTo(parent->screen()->availableSize() * 0.9));
    dialog->show();
    list->setCurrentRow(0);
    search->setFocus();
}

} // namespace relaydeck
