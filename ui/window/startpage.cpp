#include "ui/window/startpage.h"

#include "app/backend/backend.h"
#include "app/boards/registry.h"
#include "ui/dialogs/portwatcher.h"
#include "ui/widgets/card.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/label.h"

#include <QBoxLayout>
#include <QPushButton>

namespace relaydeck {
namespace {

Card *foundCard(Backend &backend, const BoardType &type, const PortInfo &port)
{
    auto *card = new Card;
    auto *where = port.obstacle.isEmpty()
                      ? Label::paragraph(port.medium == Medium::Hid
                                             ? u"%1 · %2"_s.arg(port.description, port.path)
                                             : port.path)
                      : Label::paragraph(port.obstacle, Tone::Warning);
    auto *button = new QPushButton(StartPage::tr("Connect"));
    button->setAccessibleName(StartPage::tr("Connect %1").arg(port.path));
    QObject::connect(button, &QPushButton::clicked, card, [&backend, &type, port, where] {
        backend.edit(edit::AddBoard{{.type = type.id, .port = port.stablePath}})
            .then(where, [where](const Outcome &added) {
                if (!added)
                    where->display(added.error().message, Tone::Danger);
            });
    });
    auto *row = bare<QHBoxLayout>(card);
    row->addWidget(new Label(type.name, Tone::Plain, Label::Size::Strong));
    row->addWidget(where, 1);
    row->addWidget(button);
    return card;
}

} // namespace

StartPage::StartPage(Backend &backend)
    : m_backend(backend), m_found(bare<QVBoxLayout>()), m_watcher(new PortWatcher(backend, this))
{
    auto *add = new QPushButton(ownIcon(Glyph::Add), tr("Add a board…"));
    auto *demo = new QPushButton(ownIcon(Glyph::Demo), tr("Try the demo"));
    auto *computer = new QPushButton(ownIcon(Glyph::Open), tr("Connect to computer…"));
    connect(computer, &QPushButton::clicked, this, &StartPage::computerRequested);
    connect(add, &QPushButton::clicked, this, &StartPage::addBoardRequested);
    connect(demo, &QPushButton::clicked, this, &StartPage::demoRequested);
    auto *buttons = bare<QHBoxLayout>();
    buttons->addWidget(add);
    buttons->addWidget(computer);
    buttons->addWidget(demo);
    buttons->addStretch();

    auto *column = bare<QVBoxLayout>(nullptr, 0.9);
    column->addStretch(2);
    column->addWidget(new Label(tr("Welcome to Relaydeck"), Tone::Plain, Label::Size::Heading));
    column->addWidget(Label::paragraph(
        tr("Connect a relay board to switch it, set it up and watch it. Connecting switches "
           "nothing, and no serial port is opened until you choose it.")));
    column->addLayout(m_found);
    column->addLayout(buttons);
    column->addStretch(3);
    auto *page = bare<QHBoxLayout>(this);
    page->addStretch(1);
    page->addLayout(column, 2);
    page->addStretch(1);

    connect(m_watcher, &PortWatcher::changed, this, &StartPage::showPorts);
}

void StartPage::showPorts(const QList<PortInfo> &ports)
{
    QList<PortInfo> recognised = ports;
    recognised.removeIf([](const PortInfo &port) { return !recognise(port); });
    while (m_found->count() > 0)
        delete m_found->itemAt(0)->widget();
    for (const PortInfo &port : std::as_const(recognised))
        m_found->addWidget(foundCard(m_backend, *recognise(port), port));
    if (recognised.isEmpty()) {
        auto *card = new Card;
        bare<QVBoxLayout>(card)->addWidget(
            Label::paragraph(tr("No board was recognised on USB. Plug one in and it appears here, "
                                "or add it by its port.")));
        m_found->addWidget(card);
    }
}

void StartPage::showEvent(QShowEvent * /*event*/)
{
    m_watcher->setActive(true);
}

void StartPage::hideEvent(QHideEvent * /*event*/)
{
    m_watcher->setActive(false);
}

} // namespace relaydeck
