#pragma once

// Settings that belong to a workspace but are kept in the user's own folder, so that a copy of the
// workspace has no password, calls no address and runs no program.

#include "app/core/jsonnode.h"

namespace relaydeck {

struct PrivateFile {
    /// "mqtt"
    QString folder;
    QString workspacePath;

    QString path() const;
    /// No error quotes the file. Nothing if it is damaged or not of this version.
    Result<std::optional<JsonNode>> read(int version) const;
    /// Only its owner can read it. The key "on" says whether the settings are in use.
    Outcome write(int version, QJsonObject json) const;
    /// Where the workspace may have been before: a path of the same folder or the same file name,
    /// whose settings are in use and whose file is gone. Empty if there is none, or if this file
    /// exists.
    QString formerWorkspace() const;
};

} // namespace relaydeck
