#include "ui/dialogs/portchooser.h"

#include "app/boards/portnames.h"
#include "app/boards/registry.h"
#include "app/platform/systemwords.h"
#include "ui/dialogs/portwatcher.h"
#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLineEdit>

namespace relaydeck {
namespace {

bool isNameOf(const QString &name, const PortInfo &port)
{
    const QString bare =
        name.startsWith(u"slcan:", Qt::CaseInsensitive) ? name.section(u':', 1) : name;
    return !bare.isEmpty()
           && (bare == port.path || bare == port.stablePath || bare == port.socketPath);
}

/// A serial port can be a CAN adapter, and a HID board changes the form's type when it is chosen.
bool isOffered(const PortInfo &port, Medium medium)
{
    return port.medium == medium
           || port.medium == (medium == Medium::Can ? Medium::Serial : Medium::Hid);
}

QString examplesFor(Medium medium)
{
    if (medium == Medium::Can)
        return PortChooser::tr("Such as %1, or slcan:%2 for a serial adapter.")
            .arg(exampleCanPort(), exampleSerialPort());
    if (medium == Medium::Hid)
        return PortChooser::tr(
            "Plug the board in and it appears in this list, or type hid: and its name.");
    return PortChooser::tr("Such as %1; on a serial server, tcp:HOST:PORT or "
                           "rfc2217:HOST:PORT; or sim, for a simulated board.")
        .arg(exampleSerialPort());
}

QString factsOfFreePort(const PortInfo &port, const BoardType *type)
{
    if (type && port.medium == Medium::Hid)
        return PortChooser::tr("Free, and by its product name a %1.").arg(type->name);
    if (type)
        return PortChooser::tr("Free, and by its USB id a %1.").arg(type->name);
    if (port.usbId)
        return PortChooser::tr("Free. Its USB id, %1, does not tell which board is behind it.")
            .arg(port.usbId->toText());
    return PortChooser::tr("Free. Nothing tells whether a board is behind it.");
}

} // namespace

PortChooser::PortChooser(Backend &backend)
    : m_backend(backend), m_box(new QComboBox), m_facts(Label::paragraph())
{
    m_facts->setMinimumHeight(lines(2)); // So that the fields below stay where they are.
    m_box->setEditable(true);
    m_box->setInsertPolicy(QComboBox::NoInsert);
    m_box->setCompleter(nullptr);
    m_box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    m_box->lineEdit()->setPlaceholderText(tr("Choose one, or type it"));
    setFocusPolicy(Qt::ClickFocus); // So that its label's mnemonic works.
    setFocusProxy(m_box);
    auto *column = bare<QVBoxLayout>(this, 0.3);
    column->addWidget(m_box);
    column->addWidget(m_facts);
    nameControl(*m_box, tr("Port"));

    connect(m_box, &QComboBox::editTextChanged, this, [this] {
        describe();
        emit edited();
    });
    connect(m_box, &QComboBox::activated, this, [this] {
        if (const BoardType *type = chosenInfo() ? recognise(*chosenInfo()) : nullptr)
            emit recognised(*type);
    });
    auto *watcher = new PortWatcher(backend, this);
    connect(watcher, &PortWatcher::changed, this, &PortChooser::setPorts);
    watcher->setActive(true);
}

QString PortChooser::port() const
{
    const int listed = m_box->findText(m_box->currentText());
    return listed < 0 ? m_type->storedPathOf(tidyPort(m_box->currentText()), m_ports)
                      : m_box->itemData(listed).toString();
}

void PortChooser::setPort(const QString &port)
{
    const int listed = m_box->findData(port);
    m_box->setCurrentIndex(listed);
    m_box->setEditText(listed < 0 ? port : m_box->itemText(listed));
}

void PortChooser::setType(const BoardType &type)
{
    m_type = &type;
    fill();
}

void PortChooser::setPorts(const QList<PortInfo> &ports)
{
    m_ports = ports;
    fill();
}

const PortInfo *PortChooser::chosenInfo() const
{
    const auto found = std::ranges::find_if(m_ports, std::bind_front(isNameOf, port()));
    return found == m_ports.end() ? nullptr : &*found;
}

QStringList PortChooser::usersOf(const PortInfo &port) const
{
    QStringList names;
    for (const Board *board : m_backend.boards()) {
        if (isNameOf(board->config().port, port))
            names.append(board->name());
    }
    return names;
}

void PortChooser::fill()
{
    const QSignalBlocker notAnEdit(m_box);
    const bool wasListed = m_box->findText(m_box->currentText()) >= 0;
    const QString typed = m_box->currentText();
    const int cursor = m_box->lineEdit()->cursorPosition();
    QString chosen = port();
    // Another type may store the same port under another name, or not offer it.
    if (const PortInfo *info = chosenInfo(); wasListed && info && !chosen.startsWith(u"slcan:"))
        chosen = isOffered(*info, m_type->medium) ? m_type->storedPathOf(*info) : QString();
    const bool can = m_type->medium == Medium::Can;
    m_box->clear();
    for (const PortInfo &port : std::as_const(m_ports)) {
        if (!isOffered(port, m_type->medium))
            continue;
        const BoardType *type = recognise(port);
        const QStringList users = usersOf(port);
        QStringList facts{type && port.medium != Medium::Hid ? type->name : port.description};
        if (!users.isEmpty())
            facts.append(tr("used by %1").arg(users.join(u", ")));
        else if (!port.obstacle.isEmpty())
            facts.append(tr("cannot be opened"));
        facts.removeAll(QString());
        const QString prefix = can && port.medium == Medium::Serial ? u"slcan:"_s : QString();
        m_box->addItem(
            prefix + (facts.isEmpty() ? port.path : u"%1 (%2)"_s.arg(port.path, facts.join(u", "))),
            prefix + m_type->storedPathOf(port));
        // Opening a port resets some devices, so only a recognised one is ever suggested.
        if (chosen.isEmpty() && type == m_type && users.isEmpty())
            chosen = port.stablePath;
    }
    m_box->addItem(tr("sim (a simulated board)"), QString(simulatedPort));
    setPort(wasListed || typed.isEmpty() ? chosen : typed);
    m_box->lineEdit()->setCursorPosition(cursor);
    describe();
}

void PortChooser::describe()
{
    const PortInfo *info = chosenInfo();
    if (port() == simulatedPort)
        return m_facts->display(
            tr("A board that Relaydeck only pretends to have, to try things on."), Tone::Muted);
    if (!info) {
        return m_facts->display(examplesFor(m_type->medium), Tone::Muted);
    }
    if (const QStringList users = usersOf(*info); !users.isEmpty())
        return m_facts->display(tr("%1 is on this port. Only boards with addresses can share one.")
                                    .arg(users.join(u", ")),
                                Tone::Muted);
    if (!info->obstacle.isEmpty())
        return m_facts->display(info->obstacle, Tone::Warning);
    const BoardType *type = recognise(*info);
    m_facts->display(factsOfFreePort(*info, type), Tone::Muted);
}

} // namespace relaydeck
