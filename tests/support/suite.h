#pragma once

// Test classes register themselves, so that a few executables hold them all.
// `test-app` runs every class; `test-app K8090Link [FUNCTION]…` runs one.

#include "app/core/result.h"

#include <QTest>

namespace relaydeck::test {

using MakeTest = std::unique_ptr<QObject> (*)();

bool registerTest(const QMetaObject &type, MakeTest make) noexcept;
int runTests(const QStringList &arguments);

template <typename Test>
bool registered() noexcept
{
    return registerTest(Test::staticMetaObject,
                        []() -> std::unique_ptr<QObject> { return std::make_unique<Test>(); });
}

inline int numberFromEnvironment(const char *name, int fallback)
{
    return qEnvironmentVariableIsSet(name) ? qEnvironmentVariableIntValue(name) : fallback;
}

/// Bytes from "04 18 00".
inline QByteArray hex(const char *text)
{
    return QByteArray::fromHex(text);
}

/// "ok", or the exit code and the message, so that a failed comparison says what went wrong.
QString verdictOf(const Error &error);

template <typename T>
QString verdictOf(const Result<T> &result)
{
    return result ? u"ok"_s : verdictOf(result.error());
}

} // namespace relaydeck::test

#define VERIFY_OK(result) QCOMPARE(verdictOf(result), u"ok")

// In place of QTRY_VERIFY and QTRY_COMPARE, which in Qt 6.8 do not compile under -Wconversion.
#define VERIFY_SOON(condition)                                                                     \
    QVERIFY2(QTest::qWaitFor([&] { return bool(condition); }, 20'000), #condition)

#define COMPARE_SOON(actual, expected)                                                             \
    do {                                                                                           \
        std::ignore = QTest::qWaitFor([&] { return (actual) == (expected); }, 20'000);             \
        QCOMPARE(actual, expected);                                                                \
    } while (false)

#define VERIFY_CONTAINS(text, part)                                                                \
    do {                                                                                           \
        const QString whole = QString(text);                                                       \
        QVERIFY2(whole.contains(part), qPrintable(whole));                                         \
    } while (false)

/// The result is an error with this exit code, whose message has these words.
#define VERIFY_FAILS(result, exitCode, words)                                                      \
    do {                                                                                           \
        const QString verdict = verdictOf(result);                                                 \
        QVERIFY2(verdict.startsWith(QString::number(exitCode)) && verdict.contains(words),         \
                 qPrintable(verdict));                                                             \
    } while (false)
