#include "ui/pages/pageview.h"

#include "app/core/replies.h"
#include "ui/dialogs/questions.h"
#include "ui/pages/addtilesdialog.h"
#include "ui/pages/pagetroubles.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/label.h"

#include <QBoxLayout>
#include <QMenu>
#include <QPushButton>
#include <QScrollArea>

namespace relaydeck {

PageView::PageView(PanelContext &context)
    : m_context(context),
      m_title(new Label({}, Tone::Plain, Label::Size::Heading)),
      m_grid(new TileGrid(context)),
      m_invitation(Label::paragraph(tr(
          "This page is empty. \"Add tiles\" puts relays, gauges, blinds, scenes and charts from "
          "any board on it, under headings of your own."))),
      m_arrange(new QPushButton(tr("Arrange")))
{
    auto *line = new TroubleLine;
    auto *add = new QPushButton(ownIcon(Glyph::Add), tr("Add tiles"));
    auto *wall = new QPushButton(tr("Wall mode"));
    auto *more = new QPushButton(tr("Page"));
    more->setMenu(new QMenu(more));
    m_arrange->setCheckable(true);
    auto *header = bare<QHBoxLayout>(nullptr, 0.4);
    header->setContentsMargins(lines(1), lines(0.3), lines(1), 0);
    for (QWidget *part : QList<QWidget *>{m_title, line, add, m_arrange, more, wall})
        header->addWidget(part, part == line ? 1 : 0);
    auto *content = bare<QVBoxLayout>();
    content->addWidget(m_invitation);
    content->addWidget(m_grid);
    auto *column = bare<QVBoxLayout>(this, 0);
    column->addLayout(header);
    column->addWidget(scrollingPage(content), 1);

    showTroublesOf(*m_grid, context, *line);
    connect(add, &QPushButton::clicked, this,
            [this] { addTiles(this, m_context, m_grid->page()); });
    connect(wall, &QPushButton::clicked, this, &PageView::wallRequested);
    connect(more->menu(), &QMenu::aboutToShow, this, [this, more] { fillPageMenu(*more->menu()); });
    connect(m_arrange, &QPushButton::toggled, this, [this, line](bool isArranging) {
        m_grid->setArranging(isArranging);
        line->setIdleText(isArranging ? tr("Drag a tile, or use the arrow keys. Ctrl+Z undoes.")
                                      : QString());
    });
    connect(&context.backend(), &Backend::workspaceChanged, this, &PageView::refresh);
}

void PageView::showPage(qsizetype page)
{
    if (page != m_grid->page())
        m_arrange->setChecked(false);
    m_grid->showPage(page);
    refresh();
}

void PageView::refresh()
{
    const OwnPage page = m_context.pages().value(m_grid->page());
    m_title->setText(page.title());
    m_invitation->setVisible(page.items.isEmpty());
}

Reply PageView::changePages(qsizetype shown, const std::function<void(QList<OwnPage> &)> &change)
{
    if (m_grid->page() >= m_context.pages().size())
        return Reply::ready(Error::badInput(tr("Another program has removed this page.")));
    return transformed(this, m_context.changePages(change), [this, shown](const Outcome &stored) {
        if (stored)
            emit pageRequested(static_cast<int>(shown));
        return stored;
    });
}

// A first page that nobody has used or named makes way.
void PageView::addPage()
{
    askForText(this, tr("New page"), {}, [this](const QString &name) {
        const bool replaces = m_context.pages() == QList<OwnPage>(1);
        return changePages(replaces ? 0 : m_context.pages().size(), [&](QList<OwnPage> &pages) {
            (replaces ? pages.first() : pages.emplace_back()).name = name;
        });
    });
}

void PageView::fillPageMenu(QMenu &menu)
{
    const qsizetype page = m_grid->page();
    const qsizetype count = m_context.pages().size();
    menu.clear();
    menu.addAction(menuIcon(Glyph::Add), tr("&New page…"), this, &PageView::addPage);
    menu.addAction(menuIcon(Glyph::Edit), tr("&Rename this page…"), this, [this, page] {
        askForText(this, tr("Rename the page"), m_title->text(), [this, page](const QString &name) {
            return changePages(page, [&](QList<OwnPage> &pages) { pages[page].name = name; });
        });
    });
    for (const auto &[label, place] : {std::pair(tr("Move it &up the list"), page - 1),
                                       {tr("Move it &down the list"), page + 1}}) {
        if (place >= 0 && place < count)
            menu.addAction(label, this, [this, page, to = place] {
                m_context.report(changePages(to, [&](QList<OwnPage> &pages) {
                    pages.move(page, std::min(to, pages.size() - 1));
                }));
            });
    }
    menu.addAction(menuIcon(Glyph::Remove), tr("Re&move this page"), this, [this, page] {
        m_context.report(changePages(0, [page](QList<OwnPage> &pages) {
            pages.removeAt(page);
            pages.resize(std::max<qsizetype>(pages.size(), 1));
        }));
        emit m_context.noted(tr("The page is removed. Ctrl+Z brings it back."));
    });
}

} // namespace relaydeck
