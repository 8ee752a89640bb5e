#include "ui/dialogs/blinddialog.h"

#include "app/backend/backend.h"
#include "app/core/duration.h"
#include "app/core/replies.h"
#include "ui/automation/fields.h"
#include "ui/dialogs/formdialog.h"
#include "ui/widgets/label.h"

#include <QFormLayout>
#include <QLineEdit>

namespace relaydeck {

void editBlind(QWidget *parent, Backend &backend, const Blind &blind,
               const std::function<void(const Blind &)> &handler)
{
    auto *dialog = new FormDialog(parent, blind.name.isEmpty() ? Text::tr("New blind") : blind.name,
                                  Text::tr("Save"));
    auto *name = new QLineEdit(blind.name);
    const std::array relays{new SubjectPicker, new SubjectPicker};
    const auto stored = blind.relaysIn(backend.workspace().catalog());
    for (std::size_t place = 0; place < relays.size(); ++place) {
        relays.at(place)->fill(backend.workspace(), ChannelKind::Relay);
        if (stored)
            relays.at(place)->choose(stored->at(place));
    }
    auto *travel = new QLineEdit(formatDuration(stored ? blind.travel : 30s));
    auto *deadTime = new QLineEdit(formatDuration(blind.deadTime));
    dialog->addField(Text::tr("&Name"), name);
    dialog->addField(Text::tr("Relay for &up"), relays.front());
    dialog->addField(Text::tr("Relay for &down"), relays.back());
    dialog->addField(Text::tr("&Time from end to end"), travel);
    dialog->addField(Text::tr("&Pause before reversing"), deadTime);
    dialog->form().addRow(Label::paragraph(
        Text::tr("Relaydeck never switches both relays on, but a board's own buttons can. So wire "
                 "an interlock too. The motor needs end switches of its own.")));

    dialog->setAction([=, &backend, oldName = blind.name]() -> Reply {
        const Result<Millis> time = parsePositiveDuration(travel->text());
        const Result<Millis> pause = parseDuration(deadTime->text());
        for (const Outcome &check :
             {relays.front()->check(), relays.back()->check(),
              time ? Outcome(Done()) : time.error(), pause ? Outcome(Done()) : pause.error()}) {
            if (!check)
                return Reply::ready(check);
        }
        const Catalog &catalog = backend.workspace().catalog();
        const Blind entered{name->text().simplified(),
                            storedTextOf(relays.front()->chosen(), catalog),
                            storedTextOf(relays.back()->chosen(), catalog), *time, *pause};
        return transformed(dialog, backend.edit(edit::Put<Blind>{oldName, entered}),
                           [&backend, entered, handler](const Outcome &saved) {
                               if (const auto found = findNamed(
                                       backend.workspace().automation().blinds, entered.name);
                                   saved && found && handler)
                                   handler(*found);
                               return saved;
                           });
    });
    dialog->open();
}

} // namespace relaydeck
