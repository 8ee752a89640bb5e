#include "ui/pages/walldialogs.h"

#include "ui/dialogs/formdialog.h"
#include "ui/widgets/flowlayout.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/label.h"

#include <QCheckBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QPushButton>
#include <QRegularExpressionValidator>

namespace relaydeck {
namespace {

QLineEdit *makePinField(const QString &text)
{
    auto *field = new QLineEdit(text);
    field->setValidator(
        new QRegularExpressionValidator(QRegularExpression(u"[0-9]{0,12}"_s), field));
    return field;
}

} // namespace

void setUpWall(QWidget *parent, const QList<OwnPage> &pages,
               const std::function<void(const UserSettings::Wall &)> &handler)
{
    const UserSettings::Wall &before = UserSettings::current().wall;
    auto *dialog = new FormDialog(parent, Text::tr("Wall mode"), Text::tr("Start"));
    dialog->form().addRow(Label::paragraph(Text::tr(
        "The wall shows these pages alone, on the whole screen, and Relaydeck starts that way "
        "until you leave it. Switches, levels and All off work there; the set-up is locked.")));
    auto *row = new FlowLayout;
    QList<std::pair<QCheckBox *, QString>> boxes;
    const bool hasAChoice = std::ranges::any_of(
        pages, [&before](const OwnPage &page) { return before.pages.contains(page.title()); });
    for (const OwnPage &page : pages) {
        auto *box =
            boxes.emplace_back(new QCheckBox(withoutMnemonic(page.title())), page.title()).first;
        box->setChecked(hasAChoice ? before.pages.contains(page.title()) : !page.items.isEmpty());
        row->addWidget(box);
    }
    dialog->form().addRow(row);
    QLineEdit *pin = makePinField(before.pin);
    pin->setPlaceholderText(Text::tr("None"));
    dialog->addField(Text::tr("&PIN to leave it"), pin);
    dialog->form().addRow(
        Label::paragraph(Text::tr("The PIN keeps visitors out. It is no security.")));
    dialog->setAction([boxes, pin, handler, parent]() -> Outcome {
        UserSettings::Wall wall{true, {}, pin->text()};
        for (const auto &[box, title] : boxes) {
            if (box->isChecked())
                wall.pages.append(title);
        }
        if (wall.pages.isEmpty())
            return Error::badInput(Text::tr("Tick at least one page."));
        QMetaObject::invokeMethod(parent, std::bind_front(handler, wall), Qt::QueuedConnection);
        return Done();
    });
    dialog->open();
}

void askForPin(QWidget *parent, const QString &pin, const std::function<void()> &handler)
{
    if (pin.isEmpty())
        return handler();
    constexpr int keysInARow = 5;
    auto *dialog = new FormDialog(parent, Text::tr("Leave wall mode"), Text::tr("Leave"));
    QLineEdit *field = makePinField({});
    field->setEchoMode(QLineEdit::Password);
    dialog->addField(Text::tr("&PIN"), field);
    auto *keys = new QGridLayout;
    for (int place = 0; place < 2 * keysInARow; ++place) {
        auto *key = new QPushButton(QString::number((place + 1) % 10));
        key->setFocusPolicy(Qt::NoFocus);
        QObject::connect(key, &QPushButton::clicked, field,
                         [field, key] { field->insert(key->text()); });
        keys->addWidget(key, place / keysInARow, place % keysInARow);
    }
    auto *erase = new QPushButton(ownIcon(Glyph::Previous), {});
    erase->setAccessibleName(Text::tr("Erase a digit"));
    erase->setFocusPolicy(Qt::NoFocus);
    QObject::connect(erase, &QPushButton::clicked, field, &QLineEdit::backspace);
    keys->addWidget(erase, 0, keysInARow);
    dialog->form().addRow(keys);
    for (QPushButton *button : dialog->findChildren<QPushButton *>())
        button->setMinimumSize(lines(3.4), lines(3));
    dialog->setAction([field, pin, handler]() -> Outcome {
        if (field->text() != pin) {
            field->clear();
            return Error::badInput(Text::tr("That is not the PIN."));
        }
        handler();
        return Done();
    });
    dialog->open();
}

} // namespace relaydeck
