#include "ui/automation/automationpage.h"

#include "ui/automation/carddelegate.h"
#include "ui/automation/controllereditor.h"
#include "ui/automation/hostingline.h"
#include "ui/automation/interlockeditor.h"
#include "ui/automation/runningstrip.h"
#include "ui/automation/sceneeditor.h"
#include "ui/automation/scripteditors.h"
#include "ui/automation/weekview.h"
#include "ui/dialogs/blinddialog.h"
#include "ui/dialogs/questions.h"
#include "ui/widgets/icons.h"

#include <QAbstractItemView>
#include <QBoxLayout>
#include <QFrame>
#include <QItemSelection>
#include <QItemSelectionModel>
#include <QMenu>
#include <QScopedValueRollback>
#include <QScrollArea>

namespace relaydeck {
namespace {

/// The kinds shown by the first tabs. One more tab, for the week, follows them.
constexpr std::array tabKinds{ItemKind::Controller, ItemKind::Rule, ItemKind::Sequence,
                              ItemKind::Scene, ItemKind::Interlock};

} // namespace

AutomationPage::AutomationPage(Backend &backend)
    : m_backend(backend),
      m_status(backend),
      m_model(new CardModel(backend, m_status, this)),
      m_tabs(new QTabBar),
      m_filter(new QLineEdit),
      m_cards(new QListView),
      m_body(new QStackedWidget),
      m_side(new QStackedWidget),
      m_invitation(Label::paragraph()),
      m_newOfKind(new QPushButton),
      m_patterns(new QWidget)
{
    m_tabs->setAccessibleName(tr("Automation"));
    m_tabs->setExpanding(false);
    for (std::size_t count = 0; count < tabKinds.size(); ++count)
        m_tabs->addTab({});
    m_tabs->addTab(tr("Week"));
    m_filter->setAccessibleName(tr("Find"));
    m_filter->setPlaceholderText(tr("Find"));
    m_filter->setClearButtonEnabled(true);
    auto *header = bare<QHBoxLayout>();
    header->addWidget(m_tabs, 1);
    header->addWidget(makeNewButton());

    auto *week = new QScrollArea;
    week->setFrameShape(QFrame::NoFrame);
    week->setWidgetResizable(true);
    week->setWidget(new WeekView(backend));
    m_body->addWidget(makeCardsAndEditor());
    m_body->addWidget(week);

    auto *running = new RunningStrip(backend);
    auto *hosting = new HostingLine(backend);
    auto *column = bare<QVBoxLayout>(this, 0.3);
    column->setContentsMargins(lines(1), 0, lines(1), lines(0.3));
    column->addWidget(running);
    column->addLayout(header);
    column->addWidget(m_body, 1);
    column->addWidget(hosting);

    connect(running, &RunningStrip::failed, this, &AutomationPage::failed);
    connect(hosting, &HostingLine::failed, this, &AutomationPage::failed);
    connect(m_model, &CardModel::failed, this, &AutomationPage::failed);
    connect(m_tabs, &QTabBar::currentChanged, this, &AutomationPage::showTab);
    connect(m_filter, &QLineEdit::textChanged, m_model, &CardModel::setFilter);
    connect(&backend, &Backend::workspaceChanged, this, &AutomationPage::refresh);
    connect(&backend, &Backend::statusChanged, this,
            [this, known = backend.status().brokenRules]() mutable {
                if (std::exchange(known, m_backend.status().brokenRules) != known)
                    refresh();
            });
    // The page opens on something, if there is anything.
    const Automation &automation = backend.workspace().automation();
    if (automation.controllers.isEmpty() && !automation.rules.isEmpty())
        showKind(Kind::Rule);
    showTab();
}

AutomationPage::~AutomationPage()
{
    // These children refer to `m_status`, which is destroyed before QWidget deletes them.
    delete m_body;
    delete m_model;
}

QPushButton *AutomationPage::makeNewButton()
{
    auto *button = new QPushButton(ownIcon(Glyph::Add), tr("Ne&w"));
    auto *menu = new QMenu(button);
    for (const auto &[label, kind] :
         {std::pair(tr("Con&troller"), Kind::Controller), std::pair(tr("&Rule"), Kind::Rule),
          std::pair(tr("Se&quence"), Kind::Sequence), std::pair(tr("S&cene"), Kind::Scene),
          std::pair(tr("&Interlock"), Kind::Interlock),
          std::pair(tr("Start-&up or quit action"), Kind::Action)})
        menu->addAction(label, this, [this, chosen = kind] { showItem({chosen}); });
    menu->addAction(tr("Blind, on your first page…"), this, [this] {
        editBlind(this, m_backend, {}, [this](const Blind &made) {
            m_backend.edit(
                edit::SetFavourites{m_backend.workspace().config().pages.first().items
                                    + QList<PageItem>{{PageItem::Kind::Blind, made.id}}});
        });
    });
    menu->addSection(tr("From a pattern"));
    for (const Pattern &pattern : patterns())
        menu->addAction(pattern.title, this, [this, pattern] { showPattern(pattern); });
    button->setMenu(menu);
    return button;
}

QWidget *AutomationPage::makeInvitation()
{
    auto *buttons = bare<QVBoxLayout>(nullptr, 0.3);
    buttons->addWidget(m_newOfKind);
    connect(m_newOfKind, &QPushButton::clicked, this,
            [this] { showItem({tabKinds.at(static_cast<std::size_t>(m_tabs->currentIndex()))}); });
    auto *offers = bare<QVBoxLayout>(m_patterns, 0.3);
    offers->addSpacing(lines(0.5));
    offers->addWidget(new Label(tr("Or start from a pattern:")));
    for (const Pattern &pattern : patterns()) {
        auto *button = new QPushButton(pattern.title);
        connect(button, &QPushButton::clicked, this, [this, pattern] { showPattern(pattern); });
        offers->addWidget(button);
    }
    buttons->addWidget(m_patterns);
    auto *centred = bare<QHBoxLayout>();
    centred->addStretch();
    centred->addLayout(buttons);
    centred->addStretch();

    m_invitation->setAlignment(Qt::AlignCenter);
    auto *column = bare<QVBoxLayout>(nullptr, 0.8);
    column->addSpacing(lines(1));
    column->addWidget(m_invitation);
    column->addLayout(centred);
    return scrollingPage(column);
}

QWidget *AutomationPage::makeCardsAndEditor()
{
    m_cards->setAccessibleName(tr("Cards"));
    m_cards->setModel(m_model);
    m_cards->setItemDelegate(new CardDelegate(m_cards));
    m_cards->setUniformItemSizes(true);
    m_cards->setFrameShape(QFrame::NoFrame);
    m_cards->setVerticalScrollMode(QAbstractItemView::ScrollPerPixel);
    m_cards->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    m_cards->viewport()->setBackgroundRole(QPalette::Window);
    m_cards->setMinimumWidth(lines(13));
    m_side->addWidget(makeInvitation());

    connect(m_cards->selectionModel(), &QItemSelectionModel::selectionChanged, this,
            [this](const QItemSelection &selected) {
                if (!m_isMarking && !selected.isEmpty())
                    leaveEditor([this, item = m_model->itemAt(selected.indexes().constFirst())] {
                        open(item);
                    });
            });
    for (const auto signal : {&QListView::clicked, &QListView::activated}) {
        connect(m_cards, signal, this, [this](const QModelIndex &index) {
            if (m_editor && m_editor->item() == m_model->itemAt(index))
                m_editor->focusOnFault();
        });
    }
    connect(m_model, &CardModel::modelReset, this, &AutomationPage::markEdited);
    m_cards->setContextMenuPolicy(Qt::CustomContextMenu);
    connect(m_cards, &QWidget::customContextMenuRequested, this, &AutomationPage::popUpCardMenu);

    auto *list = new QWidget;
    auto *column = bare<QVBoxLayout>(list, 0.3);
    column->addWidget(m_filter);
    column->addWidget(m_cards);
    auto *both = new QWidget;
    auto *row = bare<QHBoxLayout>(both, 0.4);
    row->addWidget(list, 2);
    row->addWidget(m_side, 3);
    const auto showList = [this, list] {
        list->setVisible(m_model->rowCount() > 0 || !m_filter->text().isEmpty());
    };
    connect(m_model, &CardModel::modelReset, list, showList);
    showList();
    return both;
}

// A right click has selected the card, and so opened its editor, unless that needs a question.
void AutomationPage::popUpCardMenu(const QPoint &position)
{
    const QModelIndex card = m_cards->currentIndex();
    if (!m_editor || !card.isValid() || m_editor->item() != m_model->itemAt(card)
        || m_editor->item().kind == Kind::Action)
        return;
    auto *menu = new QMenu(m_editor);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->addAction(menuIcon(Glyph::Copy), tr("&Duplicate"), m_editor, [this] {
        m_editor->becomeCopy();
        m_editor->focusOnFault();
        markEdited();
    });
    menu->addAction(menuIcon(Glyph::Remove), tr("&Remove…"), m_editor, &ItemEditor::remove);
    menu->popup(m_cards->viewport()->mapToGlobal(position));
}

void AutomationPage::refresh()
{
    if (!isVisible())
        return;
    const Automation &automation = m_backend.workspace().automation();
    for (int tab = 0;
         const auto &[label, count] : {std::pair(tr("Controllers"), automation.controllers.size()),
                                       std::pair(tr("Rules"), automation.rules.size()),
                                       std::pair(tr("Sequences"), automation.sequences.size()),
                                       std::pair(tr("Scenes"), automation.scenes.size()),
                                       std::pair(tr("Interlocks"), automation.interlocks.size())})
        m_tabs->setTabText(tab++, count == 0 ? label : u"%1 %2"_s.arg(label).arg(count));
    m_status.refresh();
}

void AutomationPage::showTab()
{
    const auto tab = static_cast<std::size_t>(m_tabs->currentIndex());
    const bool isWeek = tab == tabKinds.size();
    m_body->setCurrentIndex(isWeek ? 1 : 0);
    if (isWeek)
        return;
    const QStringList invitations{
        tr("A controller keeps it warm, full or lit: on while something holds, and off otherwise."),
        tr("A rule switches when something happens, or at a time."),
        tr("A sequence is a list of steps that you start."),
        tr("A scene sets several outputs at once."),
        tr("An interlock keeps relays from being on together.")};
    const QStringList labels{tr("New controller"), tr("New rule"), tr("New sequence"),
                             tr("New scene"), tr("New interlock")};
    m_invitation->setText(invitations.at(m_tabs->currentIndex()));
    m_newOfKind->setText(labels.at(m_tabs->currentIndex()));
    const QList<Pattern> all = patterns();
    const QList<QPushButton *> offers = m_patterns->findChildren<QPushButton *>();
    for (qsizetype place = 0; place < all.size(); ++place)
        offers.at(place)->setHidden(all.at(place).kind() != tabKinds.at(tab));
    m_patterns->setVisible(std::ranges::count(all, tabKinds.at(tab), &Pattern::kind) > 0);
    m_model->setKind(tabKinds.at(tab));
    // An editor with unsaved changes stays open, so that the user can look something up.
    if (m_editor && !m_editor->hasUnsavedChanges()
        && tabOf(m_editor->item().kind) != m_tabs->currentIndex())
        setEditor(nullptr);
}

int AutomationPage::tabOf(Kind kind)
{
    return static_cast<int>(std::ranges::find(tabKinds, kind == Kind::Action ? Kind::Rule : kind)
                            - tabKinds.begin());
}

void AutomationPage::showKind(Kind kind)
{
    m_tabs->setCurrentIndex(tabOf(kind));
}

QString AutomationPage::unsavedWork() const
{
    return m_editor && m_editor->hasUnsavedChanges()
               ? tr("The editor on the Automation page has changes that are not saved.")
               : QString();
}

void AutomationPage::leaveEditor(const std::function<void()> &then)
{
    if (unsavedWork().isEmpty())
        return then();
    if (findChild<FormDialog *>())
        return;
    connect(
        confirm(this, tr("The editor has changes that are not saved."), tr("Discard them"), then),
        &QDialog::rejected, this, &AutomationPage::markEdited);
}

void AutomationPage::makeNew(const std::function<void()> &openEditor)
{
    leaveEditor([this, openEditor] {
        openEditor();
        showKind(m_editor->item().kind);
        m_editor->focusOnFault();
    });
}

void AutomationPage::showItem(const AutomationItem &item)
{
    makeNew([this, item] { open(item); });
}

void AutomationPage::showPattern(const Pattern &pattern)
{
    makeNew([this, pattern] { start(pattern); });
}

void AutomationPage::open(const AutomationItem &item)
{
    switch (item.kind) {
    case Kind::Controller:
        return setEditor(new ControllerEditor(m_backend, m_status, item.name));
    case Kind::Rule:
        return setEditor(new RuleEditor(m_backend, m_status, item.name));
    case Kind::Sequence:
        return setEditor(new SequenceEditor(m_backend, m_status, item.name));
    case Kind::Scene:
        return setEditor(new SceneEditor(m_backend, m_status, item.name));
    case Kind::Action:
        return setEditor(new ActionsEditor(m_backend, m_status));
    case Kind::Interlock:
        return setEditor(new InterlockEditor(m_backend, m_status, item.name));
    }
}

void AutomationPage::start(const Pattern &pattern)
{
    if (const auto *controller = std::get_if<Controller>(&pattern.draft)) {
        auto *editor = new ControllerEditor(m_backend, m_status, {});
        editor->startFrom(*controller, pattern.limit);
        return setEditor(editor);
    }
    if (const auto *sequence = std::get_if<Sequence>(&pattern.draft)) {
        auto *editor = new SequenceEditor(m_backend, m_status, {});
        editor->startFrom(*sequence);
        return setEditor(editor);
    }
    auto *editor = new RuleEditor(m_backend, m_status, {});
    editor->startFrom(std::get<Rule>(pattern.draft));
    setEditor(editor);
}

void AutomationPage::setEditor(ItemEditor *editor)
{
    if (ItemEditor *former = std::exchange(m_editor, editor)) {
        former->disconnect(this);
        m_side->removeWidget(former);
        former->deleteLater();
    }
    if (editor) {
        m_side->setCurrentIndex(m_side->addWidget(editor));
        connect(editor, &ItemEditor::closed, this, [this] { setEditor(nullptr); });
        connect(editor, &ItemEditor::saved, this, [this](const AutomationItem &item) {
            if (!m_model->indexOf(item).isValid())
                m_filter->clear();
            showKind(item.kind);
            markEdited();
        });
    }
    orderTabsByLayout(*this);
    markEdited();
}

void AutomationPage::markEdited()
{
    const QScopedValueRollback marking(m_isMarking, true);
    const QModelIndex index = m_editor ? m_model->indexOf(m_editor->item()) : QModelIndex();
    if (index.isValid())
        m_cards->setCurrentIndex(index);
    else
        m_cards->clearSelection();
}

} // namespace relaydeck
