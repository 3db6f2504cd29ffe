// The readers and writers. Each case gives a text and the value, or the message, that it must give.
#include <zlib.h>

#include <string>

#include "host/complex.h"
#include "host/io/system/parser.h"
#include "host/io/writer.h"
#include "host/matrix/matrix.h"
#include "tests/support/context.hpp"

namespace {

using std::string;
using namespace std::string_literals;

struct Case {
    string text, wanted;
};

bool append(void *user, const char *bytes, size_t size) {
    static_cast<string *>(user)->append(bytes, size);
    return true;
}

string repeated(const string &part, size_t count) {
    string whole;
    for (size_t i = 0; i < count; i++)
        whole += part;
    return whole;
}

string gzipped(string text) {
    string packed(text.size() + 100, '\0');
    z_stream zip{};
    deflateInit2(&zip, 1, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
    zip.next_in = reinterpret_cast<Bytef *>(text.data());
    zip.avail_in = static_cast<uInt>(text.size());
    zip.next_out = reinterpret_cast<Bytef *>(packed.data());
    zip.avail_out = static_cast<uInt>(packed.size());
    deflate(&zip, Z_FINISH);
    packed.resize(zip.total_out);
    deflateEnd(&zip);
    return packed;
}

template <class Unit> string widened(const std::basic_string<Unit> &text, bool big_endian) {
    string bytes;
    for (const Unit unit : text)
        for (size_t i = 0; i < sizeof unit; i++)
            bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof unit - 1 - i : i));
    return bytes;
}

// Each reader gives the object as text, or the status and the message.
class Io : public testing::Test {
  protected:
    Context ctx;
    string warnings;

    Io() {
        gfe_context_set_observer(
            ctx,
            [](void *all, const gfe_event *event) { *static_cast<string *>(all) += event->text; },
            &warnings);
    }

    void TearDown() override {
        EXPECT_EQ(ctx->memory_used, 0U);
    }

    string failure(gfe_status status) const {
        return std::to_string(status) + " " + gfe_context_error(ctx);
    }

    string system(const string &text, gfe_format format = GFE_FORMAT_TEXT) {
        gfe_ideal *ideal = nullptr;
        string result;
        gfe_status status = gfe_ideal_parse(ctx, &ideal, "f", text.data(), text.size(), nullptr);
        if (status == GFE_OK)
            status = gfe_ideal_write(ctx, append, &result, ideal, format);
        gfe_ideal_free(ideal);
        return status == GFE_OK ? result : failure(status);
    }

    // In x and y over F_101.
    string polynomials(const string &text) {
        const string ring = "x,y\n101\n";
        const string result = system(ring + text);
        return result[0] == 'x' ? result.substr(ring.size(), result.size() - ring.size() - 1)
                                : result;
    }

    string matrix(const string &text, uint64_t size = 101) {
        const gfe_field field = ctx.field(size);
        gfe_matrix *read = nullptr;
        const gfe_status status =
            gfe_matrix_parse(ctx, &read, "f", text.data(), text.size(), &field);
        if (status != GFE_OK)
            return failure(status);
        const gfe_sparse &sparse = read->sparse;
        string result =
            std::to_string(gfe_matrix_rows(read)) + "x" + std::to_string(gfe_matrix_cols(read));
        for (size_t row = 0; row < read->dense.rows; row++)
            for (size_t col = 0; col < read->dense.cols; col++)
                result +=
                    (col ? " " : "|") + std::to_string(gfe_get(&field, read->dense, row, col));
        for (size_t row = 0; row < sparse.rows; row++)
            for (size_t i = sparse.offsets[row]; i < sparse.offsets[row + 1]; i++)
                result += " " + std::to_string(row + 1) + "," +
                          std::to_string(sparse.columns[i] + 1) + "=" +
                          std::to_string(gfe_load(&field, sparse.values, i));
        gfe_matrix_free(read);
        return result;
    }

    string complex(const string &text) {
        gfe_complex *read = nullptr;
        const gfe_status status = gfe_complex_parse(ctx, &read, "f", text.data(), text.size());
        if (status != GFE_OK)
            return failure(status);
        string result = std::to_string(read->vertex_count);
        for (size_t facet = 0; facet < read->facet_count; facet++)
            for (size_t i = read->offsets[facet]; i < read->offsets[facet + 1]; i++)
                result += (i > read->offsets[facet] ? "~"s : "|"s) +
                          (read->labels + read->label_offsets[read->vertices[i]]);
        gfe_complex_free(read);
        return result;
    }

    string generated(const std::vector<const char *> &words) {
        string result;
        const gfe_status status = gfe_generate(ctx, append, &result, words.data(), words.size());
        return status == GFE_OK ? result : failure(status);
    }
};

// A wanted text that ends in "..." is a prefix.
void expect_match(const string &found, const Case &given) {
    const size_t dots = given.wanted.rfind("...");
    EXPECT_EQ(found.substr(0, dots), given.wanted.substr(0, dots)) << given.text.substr(0, 200);
}

TEST_F(Io, DecodesEveryEncoding) {
    const string plain = "é,y\n101\né^2-y\n";
    for (const string &text :
         {plain, "\xef\xbb\xbf" + plain, "\xe9,y\r\n101\r\n\xe9\xb2\x96y\x1a"s, "é,y\r101\ré²−y"s,
          "é,\u00a0y\n101\né^2\u200b-y"s, widened(u"\ufeffé,y\r\n101\r\né²−y"s, false),
          widened(u"\ufeffé,y\n101\né²−y"s, true), widened(u"é,y\n101\né²−y"s, false),
          widened(U"\ufeffé,y\n101\né²−y"s, false), widened(U"é,y\n101\né²−y"s, true),
          gzipped(plain), gzipped("é,y\n10") + gzipped("1\né^2-y")})
        EXPECT_EQ(system(text), plain);
    EXPECT_EQ(complex(widened(u"\ufeff𝑥 b"s, false)), "2|𝑥~b");
    EXPECT_EQ(system(gzipped(plain).substr(0, 20)), "2 f: the gzip data is cut short");
    EXPECT_EQ(system(gzipped(plain) + "rubbish"), "2 f: the gzip data is damaged");
    expect_match(system("x,y\n7\nx+\0y"s), {"", "2 f:3:3: this is not text..."});
    expect_match(system("PK\3\4"), {"", "2 f: this is a zip..."});
    expect_match(system("BZh91AY&SY"), {"", "2 f: this is compressed with bzip2..."});
    expect_match(system("BZh91AY\n7\n1"), {"", "BZh91AY\n7\n1\n"});
}

// Every alignment of a character and of a line end to the end of a chunk.
TEST_F(Io, DecodesAcrossChunks) {
    for (size_t shift = 0; shift < 9; shift++) {
        const string text = string(shift, ' ') + repeated("−1 2\r\n", 20000);
        EXPECT_EQ(matrix(text), "20000x2" + repeated("|100 2", 20000));
        expect_match(matrix(gzipped(text + "−1 x")), {"", "2 f:20001:4: 'x' is not..."});
    }
}

TEST_F(Io, ReadsPolynomials) {
    const Case cases[] = {
        {"x*y+y*x+x*x-3*x^2+1, 101*x, x^0", "2*x*y-2*x^2+1,\n0,\n1"},
        {"x**2 + y**2 = 1\n-x*y == 3", "x^2+y^2-1,\n-x*y-3"},
        {"x^2+\ny^2\n-1,\nx*y\n-3,", "x^2+y^2-1,\nx*y-3"},
        {"x+ # why\ny\n(x\n-1)\ny\n-x", "x+y,\nx-1,\ny,\n-x"},
        {"x/2+3/4*y-2^-1+2.50e1*x^{2}", "-50*x+26*y+50+25*x^2"},
        {"2x²y − 3(x+1)(x-1) + x·y", "2*x^2*y-3*x^2+3+x*y"},
        {"-(x-y)^3*x--2^2", "-x^4+3*x^3*y-3*x^2*y^2+x*y^3+4"},
        {"(x+y+1)^2,(x+2*y)^101,(x-x)^0", "x^2+2*x*y+2*x+y^2+2*y+1,\nx^101+2*y^101,\n1"},
        {"(x+y+1)^205-(x^202+2*(x*y)^101+y^202+2*x^101+2*y^101+1)*(x+y+1)^3", "0"},
        {"2⁻¹x+4¯¹", "-50*x-25"},
        {"x⁻¹", "2 f:3:2: a polynomial has no negative exponent"},
        {"[1*x^1+100*y^1,\n1*y^2]:", "x-y,\ny^2"},
        {"1000000000000000000000000000000*x^2147483648", "-x^2147483648"},
        {repeated("(", 1000) + "x" + repeated(")", 1000), "x"},
        {repeated("(", 1001) + "x", "3 f:3:1001: parentheses are nested..."},
        {"x^2147483649", "3 f:3:1: an exponent is past..."},
        {"x^2147483648*y*x", "3 f:3:17: an exponent is past..."},
        {"(x^65536)^32769", "3 f:3:1: an exponent is past..."},
        {"x^18446744073709551618", "3 f:3:3: the exponent is too large..."},
        {"x,\nx²*wq", "2 f:4:4: unknown variable 'wq'"},
        {"xy", "2 f:3:1: unknown variable 'xy': a monomial needs '*' and '^'..."},
        {"x2+3y2", "2 f:3:1: unknown variable 'x2': a monomial needs '*' and '^'..."},
        {"ideal(x^{2},(x+1)*y);", "x^2,\nx*y+y"},
        {"ideal (x\n+y\n)", "x+y"},
        {"{x^{2}, y}", "x^2,\ny"},
        {"matrix {{x, -y}}", "x,\n-y"},
        {"((x+1)*y, # (\n -y)", "x*y+y,\n-y"},
        {"(x+1)*y, (y)", "x*y+y,\ny"},
        {"_[1]=x^2-y\n_[2]=-y", "x^2-y,\n-y"},
        {"J[1]=x\nJ[3]=y", "2 f:4:1: expected 'J[2]=' here"},
        {"J[1]=x\ny=1", "2 f:4:1: expected 'J[2]=' here"},
        {"matrix {{x, y}, {y, x}}", "2 f:3:14: expected '}}' at the end of the list"},
        {"(x, y)^2", "2 f:3:7: expected nothing after the list..."},
        {"ideal(x, y)*ideal(x)", "2 f:3:12: expected nothing after the list..."},
        {"x^2+*y", "2 f:3:5: expected a number, a variable or '(', but found '*y'"},
        {"x+\n\n", "2 f:3:3: expected a number..."},
        {"x^-2", "2 f:3:3: a polynomial has no negative exponent"},
        {"x^1.5", "2 f:3:4: expected an operator..."},
        {"x^2^3", "2 f:3:4: a power of a power..."},
        {"1/x", "2 f:3:3: a denominator must be a constant"},
        {"x/202", "2 f:3:3: division by zero: the denominator 202 is 0 modulo 101"},
        {"1/2x", "2 f:3:4: this could be above or below..."},
        {"0.5*x", "2 f:3:1: 0.5 is not a whole number..."},
        {"x y", "2 f:3:3: expected an operator or a comma, but found 'y'"},
        {"x,\ny\nx", "2 f:5:1: expected an operator or a comma..."},
        {"x^2\n-y\n+1", "x^2-y+1"},
        {"+x^2\n+y", "2 f:4:1: this line could continue..."},
        {"x^2\n-y", "2 f:4:1: this line could continue..."},
        {"x\ny\n+1", "2 f:5:1: this line could continue..."},
        {"(x+y,\nx", "2 f:3:1: this parenthesis is not closed"},
        {"x=y=1", "2 f:3:4: expected an operator..."},
        {"a*x", "2 f:3:1: 'a' is no variable..."},
        {"", "2 f:2:4: expected a polynomial..."}};
    for (const Case &given : cases)
        expect_match(polynomials(given.text), given);
}

TEST_F(Io, ReadsRings) {
    const Case cases[] = {
        {"# c\n\nx_1, x[2],\n X(3),\n5 # d\nx_1*x[2]-X(3)", "x_1,x[2],X(3)\n5\nx_1*x[2]-X(3)\n"},
        {"x\n5^2\na^2*x+a^24+x^2/a", "x\n25 # a^2+4*a+2 = 0\n(a+3)*x+1+(2*a+3)*x^2\n"},
        {"a\n4\n(a+alpha)^2", "a\n4 # alpha^2+alpha+1 = 0\na^2+(alpha+1)\n"},
        {"e3\n7\n2e3", "2 f:3:1: this could be a power of ten..."},
        {"d,e\n7\n3e2+d", "2 f:3:1: this could be a power of ten..."},
        {"e\n0\n2.5e+1", "2 f:3:1: this could be a power of ten..."},
        {"x\nGF(101) # c\nx+102", "x\n101\nx+1\n"},
        {"x\nGF(2^2)\nx", "x\n4 # a^2+a+1 = 0\nx\n"},
        {"x\nGF(0)\nx", "2 f:2:1: 'GF(0)' is no field..."},
        {"ideal(1)\n7\nideal(1)", "ideal(1)\n7\nideal(1)\n"},
        {"x[1]\n7\ny[1]=3", "2 f:3:1: unknown variable 'y[1]'"},
        {"x,y,x\n7\nx", "2 f:1:5: the variable 'x' is listed twice"},
        {"x^2+y\n7\nx", "2 f:1:1: expected the name of a variable..."},
        {"x\nx+1", "2 f:2:1: expected the field's size..."},
        {"x\n2*x+1", "2 f:2:1: expected the field's size..."},
        {"x\n6\nx", "2 f:2:1: 6 = 2 * 3 is not a prime..."},
        {"x\n2147483647\n(x+1)^30000-(x+1)^29999*(x+1)", "x\n2147483647\n0\n"},
        {"x,y\n2147483647\n(x+y+1)^100000", "3 f:3:1: too large to expand..."},
        {" \n", "2 f:1:2: the input is empty..."}};
    for (const Case &given : cases)
        expect_match(system(given.text), given);
}

TEST_F(Io, AddsAPolynomialInTheRingOfAnIdeal) {
    const gfe_field field = ctx.field(5);
    gfe_ideal *ideal = nullptr;
    ASSERT_OK(ctx, gfe_ideal_parse(ctx, &ideal, "f", "x\n0\n7*x", 7, &field));
    EXPECT_OK(ctx, gfe_ideal_add_text(ctx, ideal, "--poly", "x^2 = 1"));
    expect_match(failure(gfe_ideal_add_text(ctx, ideal, "--poly", "x, 1")),
                 {"", "2 --poly:1:2..."});
    string text;
    EXPECT_OK(ctx, gfe_ideal_write(ctx, append, &text, ideal, GFE_FORMAT_TEXT));
    EXPECT_EQ(text, "x\n5\n2*x,\nx^2-1\n");
    gfe_ideal_free(ideal);
}

TEST_F(Io, WritesEveryFormat) {
    const string text = "x,R\n7\nx-R,R^2+3";
    EXPECT_EQ(system(text, GFE_FORMAT_JSON), "[\"x-R\",\n\"R^2+3\"]");
    const string msolve = system(text, GFE_FORMAT_MSOLVE);
    EXPECT_EQ(msolve.substr(msolve.find('[')), "[1*x^1+6*R^1,\n1*R^2+3]:\n");
    EXPECT_EQ(system(text, GFE_FORMAT_SINGULAR),
              "ring R1 = (7), (x, R), dp;\nideal I =\nx-R,\nR^2+3;\n");
    EXPECT_EQ(system("quit\n9\na*quit", GFE_FORMAT_M2),
              "-- The variables stand for quit\n"
              "R = (GF(ZZ/3[a]/(a^2+2*a+2)))[x1, MonomialOrder => GRevLex];\n"
              "I = ideal matrix(R, {{\n(a)*x1}});\n");
    EXPECT_EQ(system("x\n7\n[]", GFE_FORMAT_JSON), "[]");
    const string name = repeated("long", 20000);
    EXPECT_EQ(system(name + "\n7\n2*" + name), name + "\n7\n2*" + name + "\n");
}

TEST_F(Io, ThreadsWriteWhatOneDoes) {
    const string text = "x,y\n9223372036854775783\n" + repeated("0,", 3000) +
                        repeated("(x+y+3)^40,x-y,0,", 90) + "0";
    gfe_context_set_threads(ctx, 1);
    const string expected = system(text, GFE_FORMAT_JSON);
    EXPECT_GT(expected.size(), 1U << 20);
    gfe_context_set_threads(ctx, 3);
    EXPECT_TRUE(system(text, GFE_FORMAT_JSON) == expected);
}

TEST_F(Io, FormatsAndReadsNumbersOfEveryLength) {
    const uint64_t p = edge_primes().back();
    for (uint64_t i = 0; i < 4000; i++) {
        uint64_t power = 1;
        for (uint64_t j = 0; j < i % 20; j++)
            power *= 10;
        const uint64_t number = i < 40 ? power - i / 20 : gfe_random_word(1, i) >> i % 64;
        const string wanted = std::to_string(number);
        char text[GFE_NUMBER_ROOM];
        ASSERT_EQ(string(text, gfe_format_number(text, number)), wanted);
        if (i < 400) {
            const string row = repeated(" " + std::to_string(number % p), 3);
            ASSERT_EQ(matrix(repeated(wanted + " ", 3), p), "1x3|" + row.substr(1));
        }
    }
}

TEST_F(Io, ReadsDenseMatrices) {
    for (const char *text :
         {"1 -2\n3 4", "  1\t-2 # c\n\n% c\n+3  4 \n", "1, -2,\n,,\n3,4\n", "sep=;\n1;-2\n3;4",
          "My title\nleft,right\n\"1\",\"-2\"\n3,4", "1.0e+00 -0.2E1\n6/2 105", "1 −2;\n3 4;",
          ",u,v\n0,1,-2\n1,3,4", ",0,1\nr,1,-2\ns,3,4",
          "\"\";\"V1\";\"V2\"\n\"r;\";1;-2\n\"s\";3;4", "[[1, -2],\n [3,\n 4]]",
          "[[ 1 -2]\n [ 3  4]]", "[ 1 -2]\n[ 3  4]", "A = [1 -2; 3 4];", "[1, -2\n3, 4]",
          "{{1,-2},{3,4}}", "matrix([[\"1\", \"-2\"], [3, 4]])"})
        EXPECT_EQ(matrix(text), "2x2|1 99|3 4") << text;
    EXPECT_EQ(matrix("a + 1, a^2\n1/a, 2*a", 9), "2x2|4 4|5 6");
    EXPECT_EQ(matrix(repeated(repeated("1 0 3 ", 70) + "\n", 3), 2),
              "3x210" + repeated("|1 0 1" + repeated(" 1 0 1", 69), 3));
    const Case cases[] = {
        {"[]", "0x0"},
        {"[[],[]]", "2x0"},
        {"", "2 f:1:1: the input is empty..."},
        {"1 2 3\n4 5 6\n1 2", "2 f:3:4: row 3 has fewer entries than the 3..."},
        {"1 2\n4 5 6", "2 f:2:5: row 2 has more entries..."},
        {"1 (2)", "2 f:1:3: a number in parentheses..."},
        {"1,2\n#N/A,4", "2 f:2:1: #N/A is a spreadsheet's error..."},
        {"n/a,2", "2 f:1:1: 'n/a' is not an element of the field"},
        {",5,1\n1,2,3", "2 f:1:1: an entry is missing..."},
        {",u,v\n1,2\n3,4", "2 f: the heading has 2 names, but the rows have 1..."},
        {"1,,2", "2 f:1:3: an entry is missing..."},
        {"1 2\n1/101 4", "2 f:2:3: division by zero..."},
        {"1 2.5", "2 f:1:3: 2.5 is not a whole number..."},
        {"1;2\n3;1.000", "2 f:2:3: the point in 1.000 may mark thousands..."},
        {"\"-12.000\";2", "2 f:1:3: the point in 12.000 may mark thousands..."},
        {"1,5;2", "2 f:1:1: '1,5' is not one element..."},
        {"1 -2,3", "2 f:1:1: '1 -2' is not one element..."},
        {"2024-01-05 3", "2 f:1:1: '2024-01-05' is not one element..."},
        {"a a\n1 2", "2 f:1:1: 'a' is no variable..."},
        {"nan 1\n1 2", "2 f:1:1: 'nan' is not an element..."},
        {"[[1,2],[3,4]", "2 f:1:13: expected a closing bracket..."},
        {"[[1,2],3]", "2 f:1:8: expected a row in brackets..."},
        {"[[1]]\n[[2]]", "2 f:2:1: unexpected '['..."}};
    for (const Case &given : cases)
        expect_match(matrix(given.text), given);
}

TEST_F(Io, WarnsOfAColumnWithoutEntries) {
    EXPECT_EQ(matrix("u,v,w\n1,2,\n3,4,"), "2x2|1 2|3 4");
    EXPECT_NE(warnings.find("the heading has 3 names, but the rows have 2"), string::npos);
}

TEST_F(Io, RecognisesASparseMatrixBelowATitle) {
    for (const char *text :
         {"My data\n\n2 2 M\n1 2 3\n0 0 0",
          "My data\n%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 3"}) {
        EXPECT_EQ(matrix(text), "2x2 1,2=3");
        EXPECT_NE(complex(text).find("this is a matrix"), string::npos);
    }
}

// Rows of every length, so that each fast path ends at every alignment.
TEST_F(Io, ReadsRandomRowsOfIntegers) {
    uint64_t drawn = 0;
    for (const uint64_t p : {2ULL, 7ULL, 65521ULL, 9223372036854775783ULL}) {
        for (size_t cols = 1; cols < 200; cols++) {
            const uint64_t bound = std::vector<uint64_t>{2, 10, 100000, p, UINT64_MAX}[cols % 5];
            string text;
            string wanted = "3x" + std::to_string(cols);
            for (size_t i = 0; i < 3 * cols; i++) {
                const uint64_t entry = gfe_random_word(3, drawn++) % bound;
                text += std::to_string(entry) + ((i + 1) % cols ? " ,\t;"[cols / 5 % 4] : '\n');
                wanted += (i % cols ? " " : "|") + std::to_string(entry % p);
            }
            ASSERT_EQ(matrix(text, p), wanted);
        }
    }
}

TEST_F(Io, ReadsSparseAndMarketMatrices) {
    const string market = "%%MatrixMarket matrix ";
    const Case cases[] = {
        {"0 0 M\n0 0 0", "0x0"},
        {"3 5000 M\n3 1 -1\n1 4097 2\n1 3 1/2\n2 2 101\n3 1 1\n1 4097 5\n0 0 0\n",
         "3x5000 1,3=51 1,4097=7"},
        {"3 3 M\n1 1 1\n3 3", "2 f:3:4: expected an entry, but the line ends"},
        {"3 3 M\n1 1 1\n", "2 f:2:6: the matrix is cut short..."},
        {"3 3 M\n2 9 1\n0 0 0", "2 f:2:3: 9 is out of range: a column index is from 1 to 3"},
        {"3 3 M\n0 1 1\n0 0 0", "2 f:2:1: 0 is out of range..."},
        {"3 3 M\n0 0 0\n1 1 1", "2 f:3:1: expected nothing after..."},
        {"1 2147483647 M\n1 2147483647 1\n0 0 0", "1x2147483647 1,2147483647=1"},
        {"1 2147483648 M\n0 0 0", "3 f:1:3: the number of columns, 2147483648, is past..."},
        {market + "coordinate real general\n% c\n2 2 2\n2 2 -1.2e1\n1 1 2.0", "2x2 1,1=2 2,2=89"},
        {market + "coordinate pattern symmetric\n2 2 2\n2 1\n2 2", "2x2 1,2=1 2,1=1 2,2=1"},
        {market + "Coordinate Integer Skew-Symmetric\n2 2 1\n2 1 3", "2x2 1,2=98 2,1=3"},
        {market + "array integer general\n2 3\n1\n2\n3\n4\n5\n6", "2x3|1 3 5|2 4 6"},
        {market + "array integer symmetric\n2 2\n1\n2\n3", "2x2|1 2|2 3"},
        {market + "array integer skew-symmetric\n2 2\n1", "2x2|0 100|1 0"},
        {market + "array integer general\n1 1\n1\n2", "2 f:4:1: more entries than the 1..."},
        {market + "array integer general\n2000000000 2000000000\n1", "3 f:2:22: out of memory..."},
        {market + "array integer symmetric\n2 3\n", "2 f:2:1: a symmetric matrix is square..."},
        {market + "coordinate integer general\n3 3 3\n1 1 1", "2 f:3:6: the header promises 3..."},
        {market + "coordinate integer symmetric\n2 2 2\n1 2 1\n2 1 1", "2 f:4:1: a symmetric..."},
        {market + "coordinate integer skew-symmetric\n1 1 1\n1 1 1", "2 f:3:1: a skew..."},
        {market + "coordinate complex general\n1 1 0", "2 f:1:34: complex entries..."}};
    for (const Case &given : cases)
        expect_match(matrix(given.text), given);
    EXPECT_EQ(warnings, "f: entries in the same position are added, first in row 1, column 4097");
}

TEST_F(Io, ReadsComplexes) {
    for (const char *text :
         {"10 2\n2 3 3", "# c\n10\t2 # c\n\n3 2;\n", "source,target\n10,2\n2, 3\n", "10;2;\n;\n2;3",
          "From Bus\tTo Bus\n10\t2\n2\t3", "from,to\n10,2\nfrom,to\n2,3", "10 2 {}\n2 3 {'w': 1}",
          "```csv\n１０，2\n2.0e0,3\n```", "[[10,2],[],[2,3]]",
          "# c\nfacets:=[ [ 10, 2 ], \n [ 2, 3 ] ];", "{10 2}\n{2 3}",
          "{\"facets\": [[\"10\", \"2\"], [2, 3]]}", "{\"k\": [[10,2,],[2,3],],}",
          "K = SimplicialComplex([(10,2), (2,3)])"})
        EXPECT_EQ(complex(text), "3|2~10|2~3") << text;
    EXPECT_EQ(warnings, "");
    const string grid =
        "function mpc = c\nmpc.bus = [ % c\n 1 3 0;\n 2 1 0;\n 7 1 0;\n];\n"
        "mpc.branch = [\n 2 1 0 0 0 0 0 0 0 0 1 0;\n%1 7\n 2 7 0 0 0 0 0 0 0 0 0 0;\n";
    const Case cases[] = {
        {"[]", "0"},
        {"b a\nc\na c", "3|b~a|c|a~c"},
        {"x 1 2\n2 3", "4|x~1~2|2~3"},
        {"\"K, \"\"n\"\"\",Bus #2\nBus #2,New York", "3|K, \"n\"~Bus #2|Bus #2~New York"},
        {"New York\tBoston\nBoston\tRome", "3|New York~Boston|Boston~Rome"},
        {"{{a b,c},{c,'d,e'}}", "3|a b~c|c~d,e"},
        {grid + "];\nmpc.branch(:, [BR_R BR_X]) = 1;", "3|1|2|7|1~2"},
        {grid + "];\nmpc.branch(1, BR_STATUS) = 0;", "2 f:12:12: this code changes..."},
        {grid + " 2 9 0 0 0 0 0 0 0 0 1;\n];", "2 f:11:4: bus 9 is not in the table of buses"},
        {grid + " %{\n 1 7 0 0 0 0 0 0 0 0 1;\n %}\n# 1 7 0 0 0 0 0 0 0 1 1\n];", "3|1|2|7|1~2"},
        {"%{\nmpc.branch = [];\n%}\n% a; mpc.bus = [];\n" + grid + "];", "3|1|2|7|1~2"},
        {"from,to\n", "2 f:1:8: expected a row below the heading..."},
        {",0,1\n0,5,6\n1,6,7", "2 f:1:1: this row and the first column could number..."},
        {"from;to\n1;2,5", "2 f:2:3: '2,5' could be one label or several..."},
        {grid, "2 f:10:26: expected the table's closing..."},
        {"\n# c\n", "2 f:2:4: the input is empty..."},
        {"[[1,2],[2,3]", "2 f:1:1: this bracket is not closed"},
        {"[[1,2],[2 3,4]]", "2 f:1:11: expected a comma..."},
        {"Title\n[[1,2],[2,3]]", "2 f:2:1: '[[1' has an unmatched bracket..."},
        {"[[[1]]]", "2 f:1:3: expected a label..."},
        {"a=[[1]]\nb=[[2]]", "2 f:2:1: expected nothing after..."},
        {"1,2\n2,3\n3 4", "2 f:3:1: '3 4' could be one label or several..."},
        {"{b*c, a*c}", "2 f:1:2: 'b*c' could be one label or several: write a monomial..."},
        {"x_1*x_2\nx_2*x_3", "2 f:1:1: 'x_1*x_2' could be one label or several..."},
        {"\"a*b\" A*02", "2|a*b~A*02"},
        {"a*b c\nc d", "3|a*b~c|c~d"},
        {"simplicialComplex | bc ac |", "2 f:1:19: '|' could be one label or several: part..."},
        {"1|2\n2|3", "2 f:1:1: '1|2' could be one label or several..."},
        {"from,to,kV\n1,2,220|380", "2|1~2"},
        {"0,1,1\n1,0,1\n1,1,0", "2 f:1:1: this could be an adjacency matrix..."},
        {",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0", "2 f:1:1: this could be an adjacency matrix..."},
        {"[[0,1,0],[1,0,1],[0,1,0]]", "2 f:1:1: this could be an adjacency matrix..."},
        {"# c\nOFF\n3 1 0\n0 0 0", "2 f:2:1: this is a mesh in the OFF format..."},
        {"ply\nformat ascii 1.0", "2 f:1:1: this is a mesh in the PLY format..."},
        {"o t\nv 0 0 -1.5\nf 1/1 2/2 3/3", "2 f:1:1: this is a mesh in the OBJ format..."},
        {"OFF ON\nv f", "4|OFF~ON|v~f"},
        {"1,2,0.5\n2,3,1", "2 f:1:1: these could be weighted edges..."},
        {"line,left,right\n1,2,3", "2 f:1:1: it is unclear which columns..."},
        {"\"a,b\nc", "2 f:1:1: this quote is not closed on its line"}};
    for (const Case &given : cases)
        expect_match(complex(given.text), given);
}

TEST_F(Io, WarnsOfEveryGuessAboutAComplex) {
    const Case cases[] = {
        {"Line list\n\nFrom;To\n1;2", "2|1~2 f:1: skipped the heading 'Line list'"},
        {"id,to,from,km\n9,1,2,0.5", "2|1~2 f:1: only columns 3 and 2 are vertices"},
        {"from;to;km\n1;2;0,5", "2|1~2 f:1: only columns 1 and 2 are vertices"},
        {"from,to\n1,2\n3,", "3|1~2|3 f: row 2 of the data has an empty cell..."},
        {"1,2\n,3\n2,3", "3|1~2|3|2~3 f: row 2 of the data has an empty cell..."},
        {",1,2\n,2,3,", "3|1~2|2~3 "},
        {"bus1,bus2,km\n1,2,5", "2|1~2 f:1: only the first 2 columns are vertices..."},
        {"i,j,k\n1,2,3", "3|1~2~3 f:1: skipped the heading 'i,j,k'"},
        {"Table 1\n1 2", "3|Table~1|1~2 f:1: 'Table 1' is read as a facet..."},
        {"u v\n1 2", "4|u~v|1~2 f:1: 'u v' is read as a facet..."},
        {"One,Other\nx,y", "4|One~Other|x~y f:1: 'One,Other' is read as a facet..."},
        {"a,b\nb,c\nc d", "4|a~b|b~c|c d f:3: this line has another separator..."},
        {"from,to\n(id),(id)\n1,2", "2|1~2 f:2: skipped the heading '(id),(id)'"},
        {"1 1 0 0 0\n0 1 1 0 0\n0 0 1 1 1", "2|0~1|0~1|0~1 f: the rows repeat their entries..."},
        {"0 1 2\n1 0 3\n2 3 0", "4|0~1~2|0~1~3|0~2~3 f: this could be a matrix of distances..."},
        {"1,2\n2,NA", "3|1~2|2~NA f: 'NA' is read as a vertex"},
        {"1 2\n2 NaN", "3|1~2|2~NaN f: 'NaN' is read as a vertex"},
        {"Gen\u00e8ve gene\u0300ve.", "2|Gen\u00e8ve~gene\u0300ve. f: the labels..."},
        {"1 01", "2|1~01 f: the labels '1' and '01' are different vertices"}};
    for (const Case &given : cases) {
        warnings = " ";
        const string found = complex(given.text);
        expect_match(found + warnings, given);
    }
}

TEST_F(Io, GeneratesTheFamilies) {
    const std::pair<std::vector<const char *>, const char *> cases[] = {
        {{"cyclic", "3", "0"}, "x1,x2,x3\n0\nx1+x2+x3,\nx1*x2+x2*x3+x1*x3,\nx1*x2*x3-1\n"},
        {{"katsura", "3", "7"},
         "x1,x2,x3\n7\nx1+2*x2+2*x3-1,\nx1^2+2*x2^2+2*x3^2-x1,\n2*x1*x2+2*x2*x3-x2\n"},
        {{"eco", "3", "2"}, "x1,x2,x3\n2\nx1*x3+x1*x2*x3-1,\nx2*x3,\nx1+x2+1\n"},
        {{"noon", "2", "7"}, "x1,x2\n7\n10*x1*x2^2-11*x1+10,\n10*x1^2*x2-11*x2+10\n"},
        {{"reimer", "2", "7"}, "x1,x2\n7\n2*x1^2-2*x2^2-1,\n2*x1^3-2*x2^3-1\n"},
        {{"chain", "2", "7"}, "x1,x2\n7\nx1-x2,\nx2^2-2\n"},
        {{"sphere", "2", "3", "2"}, "x,y\n3\nx^2+y^2-1,\nx^9-x,\ny^9-y\n"},
        {{"commuting", "2", "7"}, "x11,x12,x21,x22,y11,y12,y21,y22\n7\nx12*y21-x21*y12,\n..."},
        {{"chessboard", "3", "2"}, "1 5\n1 6\n2 4\n2 6\n3 4\n3 5\n"},
        {{"matching", "4"}, "1 6\n2 5\n3 4\n"},
        {{"polygon", "3"}, "1 2\n2 3\n3 1\n"},
        {{"torus", "2"}, "2 N must be a whole number from 3 to 1024, not '2'"},
        {{"cyclic", "3"}, "2 the family's arguments are: cyclic N P"},
        {{"cyclic", "3", "9"}, "2 P must be a prime, not 9"},
        {{"sphere", "2", "3", "20"}, "3 P^K is an exponent..."},
        {{"dense", "2", "2", "2", "7", "1"}, "2 DEPENDENT must be less than M"},
        {{"cube"}, "2 unknown family 'cube'; there are cyclic..."}};
    for (const auto &[words, wanted] : cases)
        expect_match(generated(words), {words[0], wanted});
}

// Under the sanitizers this is a small fuzzer: damaged input is read or refused at a place.
TEST_F(Io, ReadsOrRefusesDamagedInput) {
    const string alphabet = "01a ,;\t\n\"'[]{}()#%^*/-+=.e\\\xe2";
    const string samples[] = {"x,a\n9\n(x+alpha)^2=1/2,\n2x²\n",
                              "t\n1,\"2\"\n3,a+1\n",
                              "A=[[1, 2],\n[3, 4]];",
                              "2 2 M\n1 2 3\n0 0 0",
                              "%%MatrixMarket matrix array real symmetric\n1 1\n1.0e0",
                              "from,to,w\n\"a\",b,1\nb,c,2 # c",
                              "{\"k\": [['a',2],(3 4)]}",
                              "bus=[1;2];\nbranch=[1 2 0 0 0 0 0 0 0 0 ...\n1];"};
    gfe_context_set_memory(ctx, 1 << 24);
    uint64_t drawn = 0;
    const auto below = [&](size_t bound) { return gfe_random_word(2, drawn++) % bound; };
    for (size_t round = 0; round < 4000; round++) {
        string text = samples[round % std::size(samples)];
        for (size_t edits = 1 + below(3); edits > 0; edits--) {
            const size_t at = below(text.size() + 1);
            const size_t removed = below(20) ? below(2) : text.size();
            const size_t added = below(2);
            text.replace(at, removed, added, alphabet[below(alphabet.size())]);
        }
        for (const string &result : {system(text), matrix(text, 9), complex(text)}) {
            const bool refused = result.rfind("2 ", 0) == 0 || result.rfind("3 ", 0) == 0;
            ASSERT_TRUE(!refused || result[2] == 'f' || result[0] == '3') << text << result;
        }
    }
}

} // namespace
