// A typed line has one meaning or none: for random names that are made to collide.

#include "app/command/parser.h"
#include "app/command/printer.h"
#include "app/command/script.h"
#include "app/command/when.h"
#include "app/core/duration.h"
#include "app/device/names.h"
#include "tests/support/suite.h"

#include "app/command/whentext.h"
#include <QRandomGenerator>

namespace relaydeck::test {

class GrammarProperties : public QObject
{
    Q_OBJECT

    static constexpr int rounds = 150;
    static constexpr int commandsInARound = 12;
    static constexpr int channelCount = 5;

    QRandomGenerator m_random{1};
    QList<SceneName> m_scenes;
    Catalog m_catalog;

    template <typename T>
    T pick(const QList<T> &list)
    {
        return list.at(m_random.bounded(list.size()));
    }

    /// Allowed names, from so few pieces that they begin and end with each other.
    QStringList randomNames(int count)
    {
        static const QStringList pieces =
            u"A|A|A|B|B|2|2|1|5s|min|V|all|none|on|for|above|#2|#|,|,|/|/|-|\"|\\|--yes|ü"_s.split(
                u'|');
        QStringList names;
        QSet<QString> keys;
        while (names.size() < count) {
            QString name = pick(pieces);
            for (int more = m_random.bounded(4); more > 0; --more)
                name += (m_random.bounded(2) == 0 ? u" "_s : QString()) + pick(pieces);
            if (checkNewName(name) && !keys.contains(nameKey(name)))
                names.append(name);
            keys.insert(nameKey(name));
        }
        return names;
    }

    Vocabulary newVocabulary()
    {
        QList<Catalog::BoardNames> boards;
        for (const QString &name : randomNames(m_random.bounded(1, 4))) {
            boards.append({name});
            for (const ChannelKind kind : terminalKinds) {
                for (const QString &channel : randomNames(channelCount))
                    boards.last().channels[kind].append({channel});
            }
        }
        m_catalog = Catalog(boards);
        m_scenes.clear();
        for (const QString &name : randomNames(3))
            m_scenes.append({name});
        return {m_catalog, m_random.bounded(2) == 0 ? boards.first().name : QString(), m_scenes};
    }

    Command randomCommand()
    {
        using namespace command;
        ChannelList list;
        for (const Catalog::BoardNames &board : m_catalog.boards()) {
            const quint32 one = 1U << m_random.bounded(channelCount);
            if (list.isEmpty() || m_random.bounded(4) == 0)
                list.append(
                    {board.name,
                     RelayMask(one | (m_random.bounded(3) == 0 ? m_random.bounded(32U) : 0))});
        }
        const QString board = pick(m_catalog.boards()).id;
        const auto length =
            pick<std::optional<Millis>>({std::nullopt, std::nullopt, 2s, 5s, 2min, 1h + 1500ms});
        return pick<Command>({Switch{list, true, length}, Switch{list, false}, Toggle{list},
                              Set{list}, Pulse{list, length}, Pulse{list, length},
                              Hold{list, length}, Analog{list, {pick<double>({2, 1, 7.5})}},
                              ApplyScene{pick(m_scenes).id}, Set{{{list.first().board, {}}}},
                              AllOff{board}, Status{board}, Assume{Assumption::LastWritten, board},
                              ReadSettings{u"jumper"_s, board},
                              WriteSettings{{{u"timer.1.delay"_s, u"2 min"_s}}, true, board},
                              Perform{u"eeprom-write"_s, false, {u"20"_s, u"7"_s}, board},
                              SendRaw{u"04 18"_s, true, board}, RaiseAlarm{u"--yes \"#2\" \\"_s}});
    }

    When randomWhen()
    {
        const QString board = pick(m_catalog.boards()).id;
        const int index = m_random.bounded(channelCount);
        const auto lasting = pick<Millis>({0s, 0s, 5s, 2min});
        const bool either = m_random.bounded(2) == 0;
        const Schedule::Days days(m_random.bounded(1U, 128U));
        return pick<When>(
            {when::Changes{board, ChannelId::input(index), either, lasting},
             when::Changes{board, ChannelId::relay(index), either, lasting},
             when::Changes{board, ChannelId::relay(index)},
             when::Crosses{board, index, either, pick<double>({2, 7.25}), pick<double>({0.1, 1}),
                           lasting},
             when::Pressed{board, index, static_cast<when::Pressed::Kind>(m_random.bounded(3))},
             when::Lost{board, index, lasting}, when::Link{board, either, lasting},
             Interval{lasting + 1s}, Schedule{QTime(index, 30), days},
             Schedule{{}, days, SunEvent::Sunset, either ? lasting : -lasting}});
    }

    static Result<Command> parse(const QString &text, const Vocabulary &vocabulary)
    {
        const Result<TypedLine> line = TypedLine::split(text);
        return line ? parseCommand(*line, vocabulary) : line.error();
    }

private slots:
    void aPrintedCommandReadsBack()
    {
        for (int round = 0; round < rounds; ++round) {
            const Vocabulary vocabulary = newVocabulary();
            for (int count = 0; count < commandsInARound; ++count) {
                const Command command = randomCommand();
                const QString line = printCommand(command, vocabulary);
                const Result<Command> again = parse(line, vocabulary);
                QVERIFY2(again && *again == command, qPrintable(line + u": "_s + verdictOf(again)));
            }
        }
    }

    void aPrintedTriggerReadsBackAloneAndAsALine()
    {
        for (int round = 0; round < rounds; ++round) {
            const Vocabulary vocabulary = newVocabulary();
            for (int count = 0; count < commandsInARound; ++count) {
                const When when = randomWhen();
                const QString text = printWhen(when, vocabulary);
                const Result<When> again = parseWhen(text, vocabulary);
                QVERIFY2(again && *again == when, qPrintable(text + u": "_s + verdictOf(again)));

                const Script::Statement wait =
                    Script::WaitFor{when, pick<std::optional<Millis>>({std::nullopt, 30s})};
                const QString line = Script::printLine(wait, vocabulary);
                const Result<Script::Statement> read = Script::parseLine(line, vocabulary);
                QVERIFY2(read && *read == wait, qPrintable(line + u": "_s + verdictOf(read)));
            }
        }
    }

    void junkAfterALineNeverReadsAsThatLine()
    {
        const QStringList junk{u" x"_s,  u" 2"_s,   u" 5s"_s, u"x"_s,         u" A"_s,
                               u" ,"_s,  u"/"_s,    u" -"_s,  u" --yes=no"_s, u" --after 1s"_s,
                               u" \""_s, u" mon"_s, u" V V"_s};
        for (int round = 0; round < rounds; ++round) {
            const Vocabulary vocabulary = newVocabulary();
            const Command command = randomCommand();
            const QString line = printCommand(command, vocabulary);
            for (const QString &tail : junk) {
                const Result<Command> longer = parse(line + tail, vocabulary);
                QVERIFY2(!longer || *longer != command, qPrintable(line + tail));
            }
        }
        const Catalog plant(
            {{u"Plant"_s,
              {{ChannelKind::Input, {{u"Door"_s}}}, {ChannelKind::AnalogInput, {{u"Tank"_s}}}}}});
        for (const QString &when :
             {u"at 06:30"_s, u"at 6 pm tue-fri"_s, u"input Door on"_s, u"online Plant"_s,
              u"analog Tank above 5V"_s, u"analog 1 below 5 hysteresis 1%"_s, u"at sunset -30min"_s,
              u"at sunrise"_s, u"every 15min"_s, u"offline Plant for 5min"_s,
              u"input Door on for 5min"_s}) {
            VERIFY_OK(parseWhen(when, {plant}));
            for (const QString &tail : junk) {
                // A comma after the last day was allowed from the start, and leaves no doubt.
                const Result<When> longer = parseWhen(when + tail, {plant});
                QVERIFY2(!longer || *longer != *parseWhen(when, {plant})
                             || (tail == u" ," && when.startsWith(u"at")),
                         qPrintable(when + tail));
            }
        }
        for (const QString &tail : junk) {
            VERIFY_FAILS(Script::parse(u"repeat 2\nend"_s + tail, {plant}), 2, u"line 2");
            VERIFY_FAILS(Script::parse(u"wait 1.5s"_s + tail, {plant}), 2, u"line 1");
        }
    }

    // Written here as a person would, without our printer and without quotes.
    void aNameTypedBareMeansThatRelayOrIsRefused()
    {
        int accepted = 0;
        int ambiguous = 0;
        for (int round = 0; round < rounds * 2; ++round) {
            const Vocabulary vocabulary = newVocabulary();
            const Catalog::BoardNames &board = m_catalog.boards().first();
            for (int index = 0; index < channelCount; ++index) {
                const QString name = (m_random.bounded(3) == 0 ? board.name + u'/' : QString())
                                     + board.channels[ChannelKind::Relay][index].name;
                if (name.contains(u'"')) // A script has no way to write that bare.
                    continue;
                const auto length = pick<std::optional<Millis>>({std::nullopt, 2s});
                const QString line = u"pulse %1%2"_s.arg(name, length ? u" 2" : u"");
                const Result<Command> read = parse(line, vocabulary);
                QVERIFY2(!read
                             || *read
                                    == Command(command::Pulse{
                                        {{board.name, RelayMask::only(index)}}, length}),
                         qPrintable(line + u" became "_s
                                    + (read ? printCommand(*read, vocabulary) : QString())));
                accepted += read ? 1 : 0;
                ambiguous += verdictOf(read).contains(u"ambiguous") ? 1 : 0;
            }
        }
        QVERIFY2(accepted > 500 && ambiguous > 5,
                 qPrintable(u"%1, %2"_s.arg(accepted).arg(ambiguous)));
    }

    void storedRelaysReadBack()
    {
        for (int round = 0; round < rounds; ++round) {
            std::ignore = newVocabulary();
            ChannelList list;
            for (const Catalog::BoardNames &board : m_catalog.boards())
                list.append({board.name, RelayMask(m_random.bounded(1U, 32U))});
            const QString text = storedTextOf(list, m_catalog);
            const Result<ChannelList> again = parseStoredRelays(text, {m_catalog});
            QVERIFY2(again && *again == list, qPrintable(text));
        }
    }
};

const bool grammarProperties = registered<GrammarProperties>();

} // namespace relaydeck::test

#include "grammarproperties.moc"
