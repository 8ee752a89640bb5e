#include "app/device/boardtype.h"
#include "app/core/text.h"

namespace relaydeck {

Setting baudOption(std::optional<qint64> defaultValue)
{
    return {.key = baudKey,
            .label = Text::tr("Speed"),
            .help = Text::tr("In baud."),
            .minimum = 300,
            .maximum = 4'000'000,
            .defaultValue = defaultValue};
}

const Setting *BoardType::findOption(const QString &key) const
{
    const auto found = std::find_if(options.begin(), options.end(), [&key](const Setting &option) {
        return option.key.compare(key.trimmed(), Qt::CaseInsensitive) == 0;
    });
    return found == options.end() ? nullptr : &*found;
}

Result<SettingValues> BoardType::parseOptions(const QMap<QString, QString> &texts,
                                              Purpose purpose) const
{
    QMap<QString, QString> given =
        purpose == Purpose::Simulation ? simulatedOptions : QMap<QString, QString>();
    given.insert(texts);
    SettingValues values;
    QStringList known;
    for (const Setting &option : options) {
        known.append(option.key);
        if (option.defaultValue)
            values.insert(option.key, *option.defaultValue);
    }
    for (const auto &[key, text] : given.asKeyValueRange()) {
        const Setting *option = findOption(key);
        if (!option)
            return Error::badInput(Text::tr("The %1 has no option \"%2\", only %3.")
                                       .arg(name, key, listAlternatives(known)));
        const Result<qint64> value = option->parse(text);
        if (!value)
            return value.error();
        values.insert(option->key, *value);
    }
    for (const Setting &option : options) {
        if (option.ifMissing && !values.contains(option.key)
            && (purpose != Purpose::Scan || option.key != addressKey))
            return *option.ifMissing;
    }
    if (checkOptions) {
        if (const Outcome checked = checkOptions(values); !checked)
            return checked.error();
    }
    return values;
}

QMap<QString, QString> BoardType::formatOptions(const SettingValues &values) const
{
    QMap<QString, QString> texts;
    for (const Setting &option : options) {
        if (values.contains(option.key)
            && (values.value(option.key) != option.defaultValue || option.key == addressKey))
            texts.insert(option.key, option.format(values.value(option.key)));
    }
    return texts;
}

} // namespace relaydeck
