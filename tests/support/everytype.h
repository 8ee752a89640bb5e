#pragma once

#include "app/boards/registry.h"
#include "app/demo/demo.h"

namespace relaydeck::test {

/// The demo, and a simulated board of each type that it lacks.
inline WorkspaceConfig everyTypeConfig()
{
    WorkspaceConfig config = demoConfig();
    for (const BoardType &type : wiredBoardTypes()) {
        if (std::ranges::none_of(config.boards, [&type](const BoardEntry &board) {
                return board.config.type == type.id;
            }))
            config.boards.append({{.name = u"B%1"_s.arg(config.boards.size()),
                                   .type = type.id,
                                   .port = simulatedPort}});
    }
    return config;
}

} // namespace relaydeck::test
