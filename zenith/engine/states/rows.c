/* Rows of bits, such as the rows of legal moves: listing their bits, drawing one, and setting one. */
#include "../../buffers.h"

#include <string.h>

#include "../../bits.h"

struct rows {
    const uint64_t *bits;
    Py_ssize_t count, words;
};

static bool unpack(struct rows *rows, const Py_buffer *buffers, int buffer_count, Py_ssize_t words)
{
    *rows = (struct rows){buffers->buf, words > 0 ? buffers->len / 8 / words : 0, words};
    return words > 0 && are_aligned(buffers, buffer_count, 8);
}

static void list(struct rows rows, int64_t *holders, int64_t *positions, Py_ssize_t room)
{
    Py_ssize_t found = 0;
    for (Py_ssize_t row = 0; row < rows.count; row++)
        for (Py_ssize_t w = 0; w < rows.words; w++)
            for (uint64_t bits = *rows.bits++; bits && found < room; bits &= bits - 1) {
                holders[found] = row;
                positions[found++] = 64 * w + lowest_bit(bits);
            }
}

/* For each byte, the positions of its set bits. */
static uint8_t NTH_BIT[256][8];

/* The position of a word's nth set bit, with no branch to mispredict (Vigna, 2008). */
INLINE int nth_bit(uint64_t bits, uint64_t n)
{
    const uint64_t ones = 0x0101010101010101, highs = 0x80 * ones;
    uint64_t sums = bits - (bits >> 1 & 0x55 * ones);
    sums = (sums & 0x33 * ones) + (sums >> 2 & 0x33 * ones);
    sums = ((sums + (sums >> 4)) & 0x0f * ones) * ones;
    int place = 8 * popcount(((n * ones | highs) - sums) & highs);
    return place + NTH_BIT[bits >> place & 0xff][n - (sums << 8 >> place & 0xff)];
}

VECTORISED static void draw_each(struct rows rows, const uint64_t *lots, int64_t *drawn)
{
    for (Py_ssize_t row = 0; row < rows.count; row++, rows.bits += rows.words) {
        uint64_t total = 0;
        for (Py_ssize_t w = 0; w < rows.words; w++)
            total += (uint64_t)popcount(rows.bits[w]);
        uint64_t n = (lots[row] >> 32) * (total & UINT32_MAX) >> 32;
        Py_ssize_t w = 0;
        for (; total && n >= (uint64_t)popcount(rows.bits[w]); w++)
            n -= (uint64_t)popcount(rows.bits[w]);
        drawn[row] = total ? 64 * w + nth_bit(rows.bits[w], n) : -1;
    }
}

static bool extend_each(struct rows rows, const int64_t *chosen, const int64_t *positions,
                        Py_ssize_t count, uint64_t *to, Py_ssize_t words)
{
    memset(to, 0, (size_t)(count * words) * sizeof *to);
    for (Py_ssize_t i = 0; i < count; i++, to += words) {
        int64_t row = chosen[i], position = positions[i];
        if (!below(row, rows.count) || !below(position, 64 * (words - rows.words)))
            return false;
        for (Py_ssize_t w = 0; w < rows.words; w++)
            to[w] = rows.bits[row * rows.words + w];
        to[rows.words + (position >> 6)] = (uint64_t)1 << (position & 63);
    }
    return true;
}

static PyObject *outcome(Py_buffer *buffers, int count, bool is_sound)
{
    PyObject *result = is_sound ? Py_NewRef(Py_None) : refuse("the arrays do not fit each other");
    return released(buffers, count, result);
}

static PyObject *set_bits(PyObject *module, PyObject *args)
{
    Py_buffer b[3];
    Py_ssize_t words;
    struct rows rows;
    (void)module;
    if (!PyArg_ParseTuple(args, "y*nw*w*", &b[0], &words, &b[1], &b[2]))
        return NULL;
    bool is_sound = unpack(&rows, b, 3, words) && b[1].len == b[2].len;
    if (is_sound)
        list(rows, b[1].buf, b[2].buf, b[1].len / 8);
    return outcome(b, 3, is_sound);
}

static PyObject *draw(PyObject *module, PyObject *args)
{
    Py_buffer b[3];
    Py_ssize_t words;
    struct rows rows;
    (void)module;
    if (!PyArg_ParseTuple(args, "y*ny*w*", &b[0], &words, &b[1], &b[2]))
        return NULL;
    bool is_sound = unpack(&rows, b, 3, words) && b[1].len == b[2].len && b[1].len / 8 == rows.count;
    if (is_sound)
        draw_each(rows, b[1].buf, b[2].buf);
    return outcome(b, 3, is_sound);
}

static PyObject *extend(PyObject *module, PyObject *args)
{
    Py_buffer b[4];
    Py_ssize_t words;
    struct rows rows;
    (void)module;
    if (!PyArg_ParseTuple(args, "y*ny*y*w*", &b[0], &words, &b[1], &b[2], &b[3]))
        return NULL;
    Py_ssize_t count = b[1].len / 8, longer = count ? b[3].len / 8 / count : 0;
    bool is_sound = unpack(&rows, b, 4, words) && b[1].len == b[2].len
        && (!count || (longer > words
                       && extend_each(rows, b[1].buf, b[2].buf, count, b[3].buf, longer)));
    return outcome(b, 4, is_sound);
}

static PyMethodDef methods[] = {
    {"set_bits", set_bits, METH_VARARGS, "List the row and the position of each set bit."},
    {"draw", draw, METH_VARARGS, "Pick a set bit of each row, by a random word for each."},
    {"extend", extend, METH_VARARGS, "Copy some rows, each followed by words with one bit set."},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {
    .m_base = PyModuleDef_HEAD_INIT, .m_name = "_rows", .m_methods = methods,
};

PyMODINIT_FUNC PyInit__rows(void)
{
    for (unsigned byte = 0; byte < 256; byte++)
        for (unsigned bits = byte, n = 0; bits; bits &= bits - 1)
            NTH_BIT[byte][n++] = (uint8_t)lowest_bit(bits);
    return PyModule_Create(&definition);
}
