// The limits of docs/inputs.md, each at its edge. io_test.cpp has those on exponents, nesting and
// the shape of a matrix.
#include <unistd.h>

#include <ctime>
#include <string>

#include "host/io/text/text.h"
#include "tests/support/context.hpp"

namespace {

using std::string;

#ifdef __SANITIZE_ADDRESS__
constexpr bool is_sanitized = true;
#else
constexpr bool is_sanitized = false;
#endif

string joined(const string &part, const string &separator, size_t count) {
    string whole = part;
    for (size_t i = 1; i < count; i++)
        whole += separator + part;
    return whole;
}

string variables(size_t count, const char *separator) {
    string whole = "x0";
    for (size_t i = 1; i < count; i++)
        whole += separator + ("x" + std::to_string(i));
    return whole;
}

class Limits : public testing::Test {
  protected:
    Context ctx;

    // The number of terms of the first polynomial, or the status and the message.
    string read(const string &polynomial, const string &field = "2147483647",
                const string &names = "x,y,z,t") {
        const string text = names + "\n" + field + "\n" + polynomial;
        gfe_ideal *ideal = nullptr;
        const gfe_status status =
            gfe_ideal_parse(ctx, &ideal, "f", text.data(), text.size(), nullptr);
        string result = status == GFE_OK ? std::to_string(gfe_ideal_terms(ideal, 0))
                                         : std::to_string(status) + " " + gfe_context_error(ctx);
        gfe_ideal_free(ideal);
        return result;
    }

    void expect_refusal(const string &polynomial, const string &field, const char *cause,
                        const string &names = "x,y,z,t") {
        const clock_t start = clock();
        const string result = read(polynomial, field, names);
        EXPECT_TRUE(result.rfind("3 f:", 0) == 0 && result.find(cause) != string::npos)
            << polynomial.substr(0, 60) << ": " << result;
        // The promise is a second; the rest is for a crowded machine.
        EXPECT_TRUE(is_sanitized || clock() - start < 3 * CLOCKS_PER_SEC)
            << polynomial.substr(0, 60);
    }
};

TEST_F(Limits, Variables) {
    const string names = variables(1 << 20, ",");
    EXPECT_EQ(read("x1048575+1", "7", names), "2");
    expect_refusal("1", "7", "limit", names + ",y");
}

TEST_F(Limits, PowersThatFit) {
    EXPECT_EQ(read("(x+y)^1000000"), "1000001");
    EXPECT_EQ(read("(x+y+z+t+1)^50"), "316251");
    EXPECT_EQ(read("(x+y)^10000", "0"), "10001");
    EXPECT_EQ(read("(x/3+y/7+1)^300", "0"), "45451");
    EXPECT_EQ(read("(x+y+z)^1073741824", "2"), "3");
}

// The multinomial theorem against plain products.
TEST_F(Limits, PowersAreRight) {
    for (const char *field : {"0", "101", "7", "49"})
        for (const char *base : {"(2*x-3*y)", "(x^2+3*x+2)", "(x/3-2*y*z+5*t+4)", "(1+x+x^2+y)"})
            for (size_t n = 1; n < 10; n++)
                EXPECT_EQ(
                    read(base + ("^" + std::to_string(n)) + "-" + joined(base, "*", n), field), "0")
                    << base << n << " over " << field;
}

TEST_F(Limits, ExpansionsThatDoNot) {
    const char *const large = "too large to expand";
    for (const char *text : {"(x+y)^2000000", "(x+y+1)^2000", "(x+y)^2147483648",
                             "(x+y)^9000*(z+t)^9000", "(1+x+x^2+x^3)^100000"})
        expect_refusal(text, "9223372036854775783", large);
    expect_refusal("3^10000000/7^5000000", "0", large);
    if (is_sanitized)
        GTEST_SKIP() << "the rest use up the whole ration";
    expect_refusal("(x+y+z)^32767*(t+1)", "2", large);
    expect_refusal("(a*x+y+1)^242*(a*z+t+1)^26", "3^39", large);
    expect_refusal("(x+y)^100000", "0", large);
    expect_refusal(joined("3^10000000", "*", 80), "0", large);
    expect_refusal(joined("-(", "", 999) + "(x+y)^100000" + string(999, ')'), "2147483647", large);
    expect_refusal("(" + variables(4000, "*") + "+x1+x2)^300", "2147483647", large,
                   variables(4000, ","));
}

// Together these take several rations.
TEST_F(Limits, WhatIsWrittenOutIsRead) {
    const string fraction = string(20000, '7') + "/" + string(19999, '7') + "1";
    string sum = "1";
    for (int i = 1; i < 600; i++)
        sum += "-" + fraction + "*x^" + std::to_string(i);
    EXPECT_EQ(read(sum, "0"), "600");
}

TEST_F(Limits, PowersOfRationals) {
    EXPECT_EQ(read("2^16777216*x", "0"), "1");
    expect_refusal("2^16777217*x", "0", "2^24 bits");
    expect_refusal("(1/2)^-16777217", "0", "2^24 bits");
    expect_refusal("1e2000000000", "0", "2^24 bits");
    expect_refusal("2^2233720368547757833", "0", "2^24 bits");
    EXPECT_EQ(read("3^18446744073709551614*1e2000000000"), "1");
}

// The file is a hole, which takes no room and reads as binary data.
TEST_F(Limits, SizeOfAText) {
    string path = testing::TempDir() + "gfelim-XXXXXX";
    const int file = mkstemp(path.data());
    for (const off_t extra : {0, 1}) {
        gfe_ideal *ideal = nullptr;
        EXPECT_EQ(ftruncate(file, static_cast<off_t>(GFE_MAX_WINDOW) + extra), 0);
        EXPECT_EQ(gfe_ideal_read(ctx, &ideal, path.c_str(), nullptr),
                  extra ? GFE_ERROR_LIMIT : GFE_ERROR_INPUT);
    }
    close(file);
    unlink(path.c_str());
}

TEST_F(Limits, DecompressedSize) {
    static const char one_byte[] =
        "\x1f\x8b\x08\0\0\0\0\0\0\x03\x33\x04\0\xb7\xef\xdc\x83\x01\0\0\0";
    const gfe_input input = {"f", true, one_byte, sizeof one_byte - 1};
    for (const uint64_t room : {1, 0}) {
        gfe_stream *stream = nullptr;
        unsigned char bytes[8];
        size_t size = 0;
        ASSERT_OK(ctx, gfe_stream_open(ctx, &stream, &input));
        EXPECT_OK(ctx, gfe_stream_count(stream, (UINT64_C(64) << 30) - room));
        EXPECT_EQ(gfe_stream_read(stream, bytes, &size, sizeof bytes),
                  room ? GFE_OK : GFE_ERROR_LIMIT);
        gfe_stream_close(stream);
    }
}

} // namespace
