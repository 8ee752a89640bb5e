#include "ui/window/quickfind.h"

#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

#include <QApplication>
#include <QBoxLayout>
#include <QHeaderView>
#include <QKeyEvent>
#include <QLineEdit>
#include <QTreeWidget>

namespace relaydeck {
namespace {

constexpr int mostFound = 100;

enum class Match { Exact, AtWordStarts, Anywhere, None };

/// A title may begin with a number or a verb, so one that ends in the words is exact.
Match matchOf(const Findable &entry, const QStringList &words)
{
    const QString text = u' ' + entry.title + u' ' + entry.detail;
    const auto hasAllAfter = [&](const QString &before) {
        return std::ranges::all_of(words, [&](const QString &word) {
            return text.contains(before + word, Qt::CaseInsensitive);
        });
    };
    if (!hasAllAfter({}))
        return Match::None;
    if (QString(u' ' + entry.title).endsWith(u' ' + words.join(u' '), Qt::CaseInsensitive))
        return Match::Exact;
    return hasAllAfter(u" "_s) ? Match::AtWordStarts : Match::Anywhere;
}

} // namespace

QuickFind::QuickFind(QWidget *parent, QList<Findable> all)
    : QDialog(parent), m_all(std::move(all)), m_text(new QLineEdit), m_list(new QTreeWidget)
{
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("Find"));
    m_text->setAccessibleName(tr("Find a channel or an action"));
    m_text->setPlaceholderText(tr("A channel or an action, as in \"pump\" or \"pump on\""));
    m_text->installEventFilter(this);
    m_list->setAccessibleName(tr("Found"));
    m_list->setColumnCount(2);
    m_list->setHeaderHidden(true);
    m_list->setRootIsDecorated(false);
    m_list->setUniformRowHeights(true);
    m_list->header()->setStretchLastSection(false);
    m_list->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    m_list->header()->setSectionResizeMode(1, QHeaderView::ResizeToContents);
    auto *column = new QVBoxLayout(this);
    column->addWidget(m_text);
    column->addWidget(m_list);
    resize(lines(38), lines(22));

    connect(m_text, &QLineEdit::textChanged, this, &QuickFind::search);
    connect(m_text, &QLineEdit::returnPressed, this, [this] { choose(m_list->currentItem()); });
    connect(m_list, &QTreeWidget::itemActivated, this, &QuickFind::choose);
    connect(m_list, &QTreeWidget::itemClicked, this, &QuickFind::choose);
    search();
}

void QuickFind::search()
{
    const QStringList words = m_text->text().simplified().split(u' ', Qt::SkipEmptyParts);
    m_list->clear();
    QList<std::pair<Match, qsizetype>> found;
    for (qsizetype place = 0; place < m_all.size(); ++place) {
        if (const Match match = matchOf(m_all.at(place), words); match != Match::None)
            found.append({match, place});
    }
    std::ranges::sort(found);
    for (const auto &[match, place] : found.mid(0, mostFound)) {
        const Findable &entry = m_all.at(place);
        auto *row = new QTreeWidgetItem(m_list, {entry.title, entry.detail});
        row->setIcon(0, entry.icon);
        row->setData(0, Qt::UserRole, place);
        row->setForeground(1, colorOf(Tone::Muted, palette()));
        row->setSizeHint(0, {0, lines(1.7)});
    }
    if (m_list->topLevelItemCount() == 0)
        (new QTreeWidgetItem(m_list, {tr("Nothing has all these words. Try a name alone.")}))
            ->setFlags({});
    // With nothing typed, Enter must not run whatever happens to come first.
    m_list->setCurrentItem(words.isEmpty() ? nullptr : m_list->topLevelItem(0));
}

void QuickFind::choose(const QTreeWidgetItem *row)
{
    if (!row || row->isDisabled() || !isVisible())
        return;
    const std::function<void()> run = m_all.at(row->data(0, Qt::UserRole).toLongLong()).run;
    accept();
    run();
}

bool QuickFind::eventFilter(QObject * /*watched*/, QEvent *event)
{
    const int key = event->type() == QEvent::KeyPress ? static_cast<QKeyEvent *>(event)->key() : 0;
    return (key == Qt::Key_Up || key == Qt::Key_Down || key == Qt::Key_PageUp
            || key == Qt::Key_PageDown)
           && QApplication::sendEvent(m_list, event);
}

} // namespace relaydeck
