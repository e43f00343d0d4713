/* The reference Othello expert: alpha-beta over hand-written features, and an endgame solver.
 *
 * It is an opponent and a teacher. Nothing that Zenith discovers passes through this file.
 * Bit 0 is a1 and bit 63 is h8. Values are for the side to move, whose discs are `own`.
 */
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <stdbool.h>
#include <stdint.h>

#include "../bits.h"

#define NOT_A UINT64_C(0xfefefefefefefefe)
#define NOT_H UINT64_C(0x7f7f7f7f7f7f7f7f)
#define CORNERS UINT64_C(0x8100000000000081)
#define X_SQUARES UINT64_C(0x0042000000004200)
#define C_SQUARES UINT64_C(0x4281000000008142)
#define RIM UINT64_C(0xff818181818181ff)

#define DISC 10000 /* A disc in a finished game outweighs any evaluation. */
#define UNBOUNDED (65 * DISC)
#define MAX_DEPTH 64
#define MAX_MOVES 64
#define FEW_EMPTIES 5 /* With fewer, ordering the moves costs more than it saves. */

INLINE uint64_t step(uint64_t discs, int direction)
{
    switch (direction) {
    case 0: return discs << 8;
    case 1: return discs >> 8;
    case 2: return discs << 1 & NOT_A;
    case 3: return discs >> 1 & NOT_H;
    case 4: return discs << 9 & NOT_A;
    case 5: return discs >> 9 & NOT_H;
    case 6: return discs << 7 & NOT_H;
    default: return discs >> 7 & NOT_A;
    }
}

#define EACH_DIRECTION(f, a, b) \
    (f(a, b, 0) | f(a, b, 1) | f(a, b, 2) | f(a, b, 3) | f(a, b, 4) | f(a, b, 5) | f(a, b, 6) | f(a, b, 7))

/* The discs of `through` that form an unbroken run from a neighbour of `from`. */
INLINE uint64_t run(uint64_t from, uint64_t through, int direction)
{
    uint64_t reached = step(from, direction) & through;
    for (int i = 0; i < 5; i++)
        reached |= step(reached, direction) & through;
    return reached;
}

INLINE uint64_t beyond(uint64_t from, uint64_t through, int direction)
{
    return step(run(from, through, direction), direction);
}

INLINE uint64_t beside(uint64_t from, uint64_t among, int direction)
{
    return step(from, direction) & among;
}

static uint64_t moves(uint64_t own, uint64_t other)
{
    return EACH_DIRECTION(beyond, own, other) & ~(own | other);
}

static uint64_t flips(uint64_t own, uint64_t other, uint64_t move)
{
    uint64_t flipped = 0;
    for (int direction = 0; direction < 8; direction++) {
        uint64_t line = 0, next = step(move, direction);
        for (; next & other; next = step(next, direction))
            line |= next;
        if (next & own)
            flipped |= line;
    }
    return flipped;
}

/* Discs on the rim that a run of their own colour ties to a corner. */
static uint64_t anchored(uint64_t discs)
{
    uint64_t corners = discs & CORNERS, tied = 0;
    for (int direction = 0; corners && direction < 4; direction++)
        tied |= run(corners, discs & RIM, direction);
    return tied;
}

static int merit(uint64_t own, uint64_t other)
{
    uint64_t empty = ~(own | other), legal = moves(own, other);
    uint64_t by_open_corner = EACH_DIRECTION(beside, empty & CORNERS, own);
    return 800 * popcount(own & CORNERS) + 100 * popcount(anchored(own))
           - 400 * popcount(by_open_corner & X_SQUARES) - 120 * popcount(by_open_corner & C_SQUARES)
           + 60 * popcount(legal) + 150 * popcount(legal & CORNERS)
           - 30 * popcount(EACH_DIRECTION(beside, empty, own))
           - 20 * popcount(EACH_DIRECTION(beside, own, empty));
}

/* Tournaments give the empty squares to the winner. The rules themselves count only discs. */
static int final_score(uint64_t own, uint64_t other, bool tournament)
{
    int lead = popcount(own) - popcount(other), empty = tournament ? popcount(~(own | other)) : 0;
    return DISC * (lead > 0 ? lead + empty : lead < 0 ? lead - empty : 0);
}

struct child {
    uint64_t own, other;
    int replies;
};

/* The positions after each move. If `ordered`, those that leave the fewest replies come first. */
static int expand(uint64_t own, uint64_t other, uint64_t legal, bool ordered, struct child *children)
{
    int count = 0;
    for (; legal; legal &= legal - 1) {
        uint64_t move = legal & (0 - legal), flipped = flips(own, other, move);
        struct child child = {other ^ flipped, own | move | flipped, 0};
        if (ordered)
            child.replies = popcount(moves(child.own, child.other));
        int at = count++;
        for (; at > 0 && children[at - 1].replies > child.replies; at--)
            children[at] = children[at - 1];
        children[at] = child;
    }
    return count;
}

/* A pass uses no depth, so a depth of the number of empty squares solves the position. */
static int search(uint64_t own, uint64_t other, int depth, int alpha, int beta, bool tournament)
{
    uint64_t legal = ~(own | other) ? moves(own, other) : 0;
    if (!legal && (!~(own | other) || !moves(other, own)))
        return final_score(own, other, tournament);
    if (depth == 0)
        return merit(own, other) - merit(other, own);
    if (!legal)
        return -search(other, own, depth, -beta, -alpha, tournament);
    struct child children[MAX_MOVES];
    int count = expand(own, other, legal, depth >= FEW_EMPTIES, children), best = -UNBOUNDED;
    for (int i = 0; i < count && best < beta; i++) {
        int bound = best > alpha ? best : alpha;
        int value = -search(children[i].own, children[i].other, depth - 1, -beta, -bound, tournament);
        best = value > best ? value : best;
    }
    return best;
}

static PyObject *value(PyObject *module, PyObject *args)
{
    unsigned long long own, other;
    int depth, tournament, ceiling = UNBOUNDED, result;
    (void)module;
    if (!PyArg_ParseTuple(args, "KKip|i", &own, &other, &depth, &tournament, &ceiling))
        return NULL;
    if (own & other || depth < 0 || depth > MAX_DEPTH || ceiling > UNBOUNDED || ceiling <= -UNBOUNDED) {
        PyErr_SetString(PyExc_ValueError, "the discs overlap, or a bound is out of range");
        return NULL;
    }
    Py_BEGIN_ALLOW_THREADS
    result = search(own, other, depth, -UNBOUNDED, ceiling, tournament);
    Py_END_ALLOW_THREADS
    return PyLong_FromLong(result);
}

static PyMethodDef methods[] = {
    {"value", value, METH_VARARGS,
     "The value for the side to move. At or above the ceiling it is only a lower bound."},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {
    .m_base = PyModuleDef_HEAD_INIT, .m_name = "_search", .m_methods = methods,
};

PyMODINIT_FUNC PyInit__search(void)
{
    PyObject *module = PyModule_Create(&definition);
    if (module && PyModule_AddIntConstant(module, "DISC", DISC) < 0)
        Py_CLEAR(module);
    return module;
}
