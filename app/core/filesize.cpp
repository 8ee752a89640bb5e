#include "app/core/filesize.h"

#include "app/core/duration.h"

#include <QRegularExpression>

#include <cmath>

namespace relaydeck {

Result<qint64> parseFileSize(const QString &text)
{
    constexpr double mostMegabytes = 1e6;
    static const QRegularExpression form(uR"(^([\d.,]+) ?([mg])(i?b)?$)"_s);
    const auto match = form.match(text.simplified().toLower());
    const double base = match.captured(3) == u"ib" ? 1024 : 1000;
    const double megabytes =
        std::round(parseDecimal(match.captured(1)).value_or(0)
                   * std::pow(base, match.captured(2) == u"g" ? 3 : 2) / megabyte);
    if (megabytes < 1 || megabytes > mostMegabytes)
        return Error::badInput(
            Text::tr("\"%1\" is not a size from 1 MB to 1000 GB: write it like 500 MB or 2 GB.")
                .arg(text.simplified().left(40)));
    return static_cast<qint64>(megabytes) * megabyte;
}

QString formatFileSize(qint64 bytes)
{
    const qint64 megabytes = (bytes + megabyte - 1) / megabyte;
    return megabytes > 0 && megabytes % 1000 == 0 ? u"%1 GB"_s.arg(megabytes / 1000)
                                                  : u"%1 MB"_s.arg(megabytes);
}

} // namespace relaydeck
