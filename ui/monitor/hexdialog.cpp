#include "ui/monitor/hexdialog.h"

#include "app/backend/backend.h"
#include "app/boards/registry.h"
#include "app/record/hex.h"
#include "ui/dialogs/questions.h"
#include "ui/monitor/frameinspector.h"
#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLineEdit>
#include <QPushButton>

namespace relaydeck {
namespace {

constexpr int typeRole = Qt::UserRole + 1;

} // namespace

HexDialog::HexDialog(QWidget *parent, Backend &backend)
    : QDialog(parent),
      m_backend(backend),
      m_target(new QComboBox),
      m_hex(new QLineEdit),
      m_inspector(new FrameInspector),
      m_status(Label::paragraph()),
      m_send(new QPushButton(tr("&Send…")))
{
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("Explain or send a frame"));
    const auto addTarget = [this](const QString &label, const QString &board,
                                  const BoardType &type) {
        m_target->addItem(label, board);
        m_target->setItemData(m_target->count() - 1, type.id, typeRole);
    };
    for (const Board *board : backend.boards()) {
        if (board->type().isWired())
            addTarget(board->name(), board->id(), board->type());
    }
    for (const BoardType &type : wiredBoardTypes())
        addTarget(tr("Any %1").arg(type.shortName), {}, type);
    m_target->setAccessibleName(tr("Board"));
    m_hex->setAccessibleName(tr("Bytes in hex"));
    m_hex->setPlaceholderText(tr("Hex; the checksum is optional"));
    m_send->setAutoDefault(false);

    auto *top = bare<QHBoxLayout>();
    top->addWidget(m_target);
    top->addWidget(m_hex, 1);
    top->addWidget(m_send);
    auto *column = new QVBoxLayout(this);
    column->addLayout(top);
    column->addWidget(m_status);
    column->addWidget(m_inspector, 1);
    resize(lines(38), lines(20));
    connect(m_target, &QComboBox::currentIndexChanged, this, &HexDialog::refresh);
    connect(m_hex, &QLineEdit::textChanged, this, &HexDialog::refresh);
    connect(m_send, &QPushButton::clicked, this, &HexDialog::send);
    m_hex->setFocus();
    refresh();
}

const BoardType &HexDialog::chosenType() const
{
    return **findBoardType(m_target->currentData(typeRole).toString());
}

void HexDialog::refresh()
{
    const BoardType &type = chosenType();
    const Result<QByteArray> typed = parseHex(m_hex->text(), type);
    const Result<QByteArray> request = typed ? type.completeRequest(*typed) : typed;
    m_request = request ? *request : QByteArray();
    const Result<QList<Traffic>> frames =
        request ? explain(*request, type) : explainText(m_hex->text(), type);
    m_inspector->inspect(frames ? *frames : QList<Traffic>());
    m_send->setEnabled(request && !m_target->currentData().toString().isEmpty());
    if (request)
        m_status->display(*request == *typed ? QString()
                                             : tr("Completed to %1").arg(toHex(*request)),
                          Tone::Accent);
    else
        m_status->display(request.error().message, Tone::Muted);
}

void HexDialog::send()
{
    const command::SendRaw raw{toHex(m_request), true, m_target->currentData().toString()};
    confirm(this,
            tr("This sends %1 to the line of %2, as it is. It may switch relays or change "
               "settings, on any board of that line.")
                .arg(raw.hex, m_target->currentText()),
            tr("Send"), [this, raw] {
                m_backend.execute(raw).then(this, [this](const Outcome &outcome) {
                    m_status->display(outcome ? tr("Sent. Any reply is in the Frames list.")
                                              : outcome.error().message,
                                      outcome ? Tone::On : Tone::Danger);
                });
            });
}

} // namespace relaydeck
