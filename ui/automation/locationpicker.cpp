#include "ui/automation/locationpicker.h"

#include "app/core/background.h"
#include "app/platform/places.h"
#include "ui/dialogs/formdialog.h"
#include "ui/widgets/label.h"

#include <QFormLayout>
#include <QLineEdit>

namespace relaydeck {

LocationPicker::LocationPicker(Backend &backend) : m_backend(backend)
{
    setFixedWidth(lines(14));
    setMaxVisibleItems(20);
    setToolTip(tr("Where the boards are. It holds for all that goes by the sun."));
    connect(this, &QComboBox::activated, this, [this](int entry) {
        if (entry == 0)
            askForDegrees();
        else
            m_backend.edit(edit::SetLocation{m_locations.at(entry - 1)});
        showLocation();
    });
    connect(&backend, &Backend::workspaceChanged, this, &LocationPicker::showLocation);
}

// The city of the station's time zone comes first.
void LocationPicker::fill()
{
    if (count() > 0)
        return;
    showLocation(); // With a placeholder, the first item does not become the choice.
    addItem(tr("Latitude and longitude…"));
    inBackground<QList<Place>>(placesOfTimeZones).then(this, [this](QList<Place> places) {
        std::ranges::stable_partition(places,
                                      [zone = m_backend.timeZone().id()](const Place &place) {
                                          return place.timeZone == zone;
                                      });
        const QSignalBlocker noEdit(this);
        for (const Place &place : std::as_const(places)) {
            m_locations.append(
                {std::round(place.latitude * 100) / 100, std::round(place.longitude * 100) / 100});
            addItem(place.name);
        }
        showLocation();
    });
}

void LocationPicker::showLocation()
{
    const QSignalBlocker noEdit(this);
    const std::optional<Location> &known = m_backend.workspace().automation().location;
    setPlaceholderText(known ? tr("At %1, %2").arg(known->latitude).arg(known->longitude)
                             : tr("Nearest city…"));
    const qsizetype place = known ? m_locations.indexOf(*known) : -1;
    setCurrentIndex(place < 0 ? -1 : static_cast<int>(place + 1));
}

void LocationPicker::askForDegrees()
{
    auto *dialog = new FormDialog(window(), tr("Location"), tr("Set"));
    const std::optional<Location> &known = m_backend.workspace().automation().location;
    auto *latitude = new QLineEdit(known ? QString::number(known->latitude, 'g', 9) : QString());
    auto *longitude = new QLineEdit(known ? QString::number(known->longitude, 'g', 9) : QString());
    dialog->addField(tr("L&atitude"), latitude);
    dialog->addField(tr("L&ongitude"), longitude);
    dialog->form().addRow(Label::paragraph(
        tr("Where the boards are, in degrees, for all that goes by the sun. Brussels "
           "is at 50.9 and 4.4; south and west are negative.")));
    dialog->setAction([=, &backend = m_backend] {
        const Result<Location> location = Location::parse(latitude->text(), longitude->text());
        return location ? backend.edit(edit::SetLocation{*location})
                        : Reply::ready(location.error());
    });
    dialog->open();
}

} // namespace relaydeck
