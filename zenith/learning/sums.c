/* The weighted sums of a model with tables, and AdaGrad on its weights.
 *
 * The bias, each count and each entry of a table has a row: its weight at each knot, and what
 * AdaGrad remembers of it. A row is half a cache line, so a lookup misses once at most.
 */
#include "../buffers.h"

#include <math.h>

#include "../bits.h"

enum { KNOTS = 6, VISITS = KNOTS, SQUARES, ROW };

struct batch {
    float *weights;          /* By view and row: the bias, then the counts, then the entries. */
    const float *values;     /* By state: the counts, the entries' numbers, perhaps more. */
    const float *phases;     /* For each state, how many knots along it lies. */
    const int64_t *views;
    float *sums;
    Py_ssize_t states, columns, view_count, rows, counts, lookups;
};

/* An instance is some states in a row: one with its return, or siblings of which one was chosen. */
struct instances {
    const int64_t *bounds;
    const float *targets;
    Py_ssize_t count;
    float count_rate, entry_rate;
};

/* How much a step at one knot also moves another, by their distance: a rare entry is seen too
 * seldom to learn each knot alone. */
static const float SPREAD[KNOTS] = {1, 0.375f, 0.25f, 0.125f};

INLINE float share(const struct batch *b, Py_ssize_t state, int knot)
{
    float nearness = 1 - fabsf(b->phases[state] - (float)knot);
    return nearness > 0 ? nearness : 0;
}

INLINE float *first_row(const struct batch *b, Py_ssize_t state)
{
    return b->weights + b->views[state] * b->rows * ROW;
}

/* A number that is no entry's selects the bias, which is always there. */
INLINE float *entry_row(const struct batch *b, float *rows, float number)
{
    Py_ssize_t first = 1 + b->counts;
    bool is_entry = number >= 0 && number < (float)(b->rows - first);
    return is_entry ? rows + (first + (Py_ssize_t)number) * ROW : rows;
}

INLINE float sum_of(const struct batch *b, Py_ssize_t state)
{
    const float *values = b->values + state * b->columns;
    int knot = 0;
    while (knot < KNOTS - 2 && b->phases[state] >= (float)(knot + 1))
        knot++;
    float *rows = first_row(b, state) + knot, before = rows[0], after = rows[1];
    for (Py_ssize_t c = 0; c < b->counts; c++) {
        before += values[c] * rows[(1 + c) * ROW];
        after += values[c] * rows[(1 + c) * ROW + 1];
    }
    for (Py_ssize_t c = b->counts; c < b->counts + b->lookups; c++) {
        const float *row = entry_row(b, rows, values[c]);
        before += row[0];
        after += row[1];
    }
    return share(b, state, knot) * before + share(b, state, knot + 1) * after;
}

INLINE void step(float *restrict row, const float *restrict direction, float gradient, float rate)
{
    float squares = row[SQUARES] + gradient * gradient, length = rate * gradient / sqrtf(squares);
    for (int k = 0; k < KNOTS; k++)
        row[k] += length * direction[k];
    row[VISITS] += 1;
    row[SQUARES] = squares;
}

INLINE void correct(const struct batch *b, const struct instances *in, Py_ssize_t state, float error)
{
    const float *values = b->values + state * b->columns;
    float *rows = first_row(b, state), direction[KNOTS] = {0};
    for (int k = 0; k < KNOTS; k++)
        for (int near = 0; near < KNOTS; near++)
            direction[k] += share(b, state, near) * SPREAD[abs(k - near)];
    step(rows, direction, error, in->count_rate);
    for (Py_ssize_t c = 0; c < b->counts; c++)
        step(rows + (1 + c) * ROW, direction, error * values[c], in->count_rate);
    for (Py_ssize_t c = b->counts; c < b->counts + b->lookups; c++)
        step(entry_row(b, rows, values[c]), direction, error, in->entry_rate);
}

/* One sum becomes a value, by tanh. Several become the chances of being chosen, on that scale. */
INLINE void squash(float *sums, Py_ssize_t count)
{
    float highest = sums[0], total = 0;
    if (count == 1) {
        sums[0] = tanhf(sums[0]);
        return;
    }
    for (Py_ssize_t i = 1; i < count; i++)
        highest = sums[i] > highest ? sums[i] : highest;
    for (Py_ssize_t i = 0; i < count; i++)
        total += sums[i] = expf(2 * (sums[i] - highest));
    for (Py_ssize_t i = 0; i < count; i++)
        sums[i] /= total;
}

static void add_up(const struct batch *b)
{
    for (Py_ssize_t state = 0; state < b->states; state++)
        b->sums[state] = sum_of(b, state);
}

static void learn(const struct batch *b, const struct instances *in)
{
    for (const int64_t *bound = in->bounds; bound < in->bounds + 2 * in->count; bound += 2) {
        for (Py_ssize_t state = bound[0]; state < bound[1]; state++)
            b->sums[state] = sum_of(b, state);
        squash(b->sums + bound[0], bound[1] - bound[0]);
        for (Py_ssize_t state = bound[0]; state < bound[1]; state++)
            correct(b, in, state, in->targets[state] - b->sums[state]);
    }
}

/* Fills in the batch from the first five buffers, and says whether their sizes agree. */
static bool unpack(struct batch *b, const Py_buffer *buffers)
{
    b->weights = buffers[0].buf, b->values = buffers[1].buf, b->phases = buffers[2].buf;
    b->views = buffers[3].buf, b->sums = buffers[4].buf, b->states = buffers[4].len / 4;
    if (b->states < 1 || b->view_count < 1 || buffers[2].len / 4 != b->states
        || buffers[3].len / 8 != b->states || !are_aligned(buffers, 5, sizeof(float))
        || !are_aligned(buffers + 3, 1, sizeof(int64_t)))
        return false;
    b->columns = buffers[1].len / 4 / b->states, b->rows = buffers[0].len / 4 / ROW / b->view_count;
    for (Py_ssize_t state = 0; state < b->states; state++)
        if (!below(b->views[state], b->view_count))
            return false;
    /* Beyond 2^24 a float could not name every entry. */
    return below(b->counts, b->rows) && b->rows < 1 << 24 && b->counts <= b->columns
        && below(b->lookups, b->columns - b->counts + 1);
}

static bool unpack_instances(struct instances *in, const Py_buffer *buffers, Py_ssize_t states)
{
    in->bounds = buffers[0].buf, in->targets = buffers[1].buf, in->count = buffers[0].len / 16;
    if (buffers[1].len / 4 != states || !are_aligned(buffers, 1, sizeof(int64_t))
        || !are_aligned(buffers + 1, 1, sizeof(float)))
        return false;
    for (Py_ssize_t i = 0; i < 2 * in->count; i += 2)
        if (!below(in->bounds[i], in->bounds[i + 1]) || in->bounds[i + 1] > states)
            return false;
    return true;
}

static PyObject *sums(PyObject *module, PyObject *args)
{
    Py_buffer a[5];
    struct batch b;
    (void)module;
    if (!PyArg_ParseTuple(args, "y*y*y*y*w*nnn", &a[0], &a[1], &a[2], &a[3], &a[4], &b.view_count,
                          &b.counts, &b.lookups))
        return NULL;
    if (!unpack(&b, a))
        return released(a, 5, refuse("the arrays do not fit each other"));
    Py_BEGIN_ALLOW_THREADS
    add_up(&b);
    Py_END_ALLOW_THREADS
    return released(a, 5, Py_NewRef(Py_None));
}

static PyObject *descend(PyObject *module, PyObject *args)
{
    Py_buffer a[7];
    struct batch b;
    struct instances in;
    (void)module;
    if (!PyArg_ParseTuple(args, "w*y*y*y*w*nnny*y*ff", &a[0], &a[1], &a[2], &a[3], &a[4],
                          &b.view_count, &b.counts, &b.lookups, &a[5], &a[6], &in.count_rate,
                          &in.entry_rate))
        return NULL;
    if (!unpack(&b, a) || !unpack_instances(&in, a + 5, b.states))
        return released(a, 7, refuse("the arrays do not fit each other"));
    Py_BEGIN_ALLOW_THREADS
    learn(&b, &in);
    Py_END_ALLOW_THREADS
    return released(a, 7, Py_NewRef(Py_None));
}

static PyMethodDef methods[] = {
    {"sums", sums, METH_VARARGS, "Write the weighted sum of each state."},
    {"descend", descend, METH_VARARGS, "Take a step of AdaGrad for each instance in turn."},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {
    .m_base = PyModuleDef_HEAD_INIT, .m_name = "_sums", .m_methods = methods,
};

PyMODINIT_FUNC PyInit__sums(void)
{
    return PyModule_Create(&definition);
}
