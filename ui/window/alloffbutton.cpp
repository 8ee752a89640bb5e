#include "ui/window/alloffbutton.h"

#include "app/backend/backend.h"
#include "ui/widgets/label.h"

#include <QEvent>

namespace relaydeck {

AllOffButton::AllOffButton(const Backend &backend) : QPushButton(tr("All off")), m_backend(backend)
{
    QPalette alarming;
    alarming.setColor(QPalette::Button, QColor(0xC62828));
    alarming.setColor(QPalette::ButtonText, Qt::white);
    setPalette(alarming);
    setFont(Label::fontFor(Label::Size::Strong));
}

bool AllOffButton::event(QEvent *event)
{
    if (event->type() == QEvent::ToolTip)
        setToolTip(plainToolTip(explanation()));
    return QPushButton::event(event);
}

QString AllOffButton::explanation() const
{
    const ChannelList powered = m_backend.relaysWhere(&BoardState::normallyClosedRelays);
    const QString text = tr(
        "Releases every relay of every board, locked or not, and pauses the automation (Ctrl+0).");
    if (powered.isEmpty())
        return text;
    return tr("%1\nThat powers these loads, which are wired normally closed: %2.")
        .arg(text, m_backend.fullNamesOf(powered));
}

} // namespace relaydeck
