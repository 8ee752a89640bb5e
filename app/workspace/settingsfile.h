#pragma once

// A board's settings in a file, to keep, to compare and to copy. docs/files.md has the format.

#include "app/command/command.h"
#include "app/device/board.h"

namespace relaydeck {

/// A setting whose saved value is not the one that a board holds.
struct SettingDifference {
    Setting setting{};
    /// Nothing if the board's value has not been read.
    std::optional<qint64> held{};
    qint64 saved = 0;
};

/// A copy of a board's settings. Connection settings, such as the address, are left out: copied to
/// another board, they would make that board unreachable.
struct SavedSettings {
    static constexpr int version = 1;
    static constexpr qint64 sizeLimit = qint64(256) * 1024;

    /// The id of the board type.
    QString type{};
    /// By key, written as the `config` command takes them.
    QMap<QString, QString> values{};

    /// Fails unless all of the board's settings have been read.
    static Result<SavedSettings> of(const Board &board);
    static Result<SavedSettings> parse(const QString &text);
    /// `read()` and `write()` block.
    static Result<SavedSettings> read(const QString &path);
    Outcome write(const QString &path) const;

    /// In the order in which the board declares them. Fails if anything does not fit the board.
    Result<QList<SettingDifference>> differencesTo(const Board &board) const;
};

/// Whether the board has any setting that can be saved.
bool hasSettingsToSave(const Board &board);

/// The command that writes the saved values of these settings, and no others.
command::WriteSettings writeOf(const QList<SettingDifference> &differences, const QString &board,
                               bool agreed);

} // namespace relaydeck
