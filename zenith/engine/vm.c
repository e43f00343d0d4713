/* The evaluator: an interpreter that runs each instruction over a block of states.
 *
 * Dispatch is paid once a block, and the loops over a block vectorise. The interpreter is compiled
 * once for each instruction set, and Python picks one that the processor has.
 */
#include "../buffers.h"

#include <stdlib.h>
#include <string.h>

#include "../bits.h"

#define BLOCK 64
#define MAX_WIDTH 64
#define MAX_REGISTERS (1 << 22)

/* Numbered as circuit.Op. */
enum op {
    INPUT, CONSTANT, MASK, SHIFT, ANY, COUNT, AND, OR, AND_NOT, ADD, SUBTRACT, MULTIPLY, LESS,
    EQUAL, GROW, REPEAT, STORE, STORE_NUMBER
};

/* `to` is a register, or an output column. `a` and `b` are registers or immediates, by `op`. */
struct instruction {
    int32_t op, to, a, b;
};

/* A register is `width` planes, each with one machine word for every state of the block. */
struct machine {
    const struct instruction *code;
    const uint64_t *constants, *input;
    uint64_t *registers, *output;
    Py_ssize_t length, width, states, input_words, output_words;
};

#if defined(__clang__)
#define INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#elif defined(__GNUC__)
#define INDEPENDENT _Pragma("GCC ivdep")
#else
#define INDEPENDENT
#endif

/* Registers either coincide or are disjoint, so no turn of the loop depends on another. */
#define EACH_STATE(statement) INDEPENDENT for (int i = 0; i < BLOCK; i++) { statement; }
#define EACH_PLANE(statement) \
    for (Py_ssize_t w = 0; w < width; w++, to += BLOCK, a += BLOCK) { statement; }
#define BINARY(expression) { \
        const uint64_t *b = m->registers + in->b * width * BLOCK; \
        EACH_PLANE(EACH_STATE(to[i] = (expression)) b += BLOCK) \
    }

static const uint64_t NOTHING[BLOCK];

INLINE const uint64_t *plane(const uint64_t *source, Py_ssize_t w, Py_ssize_t width)
{
    return 0 <= w && w < width ? source + w * BLOCK : NOTHING;
}

INLINE void shift(uint64_t *to, const uint64_t *a, Py_ssize_t width, int distance)
{
    int bits = abs(distance) % 64, words = abs(distance) / 64;
    if (width == 1 && distance >= 0) {
        EACH_STATE(to[i] = a[i] << bits)
    } else if (width == 1) {
        EACH_STATE(to[i] = a[i] >> bits)
    } else if (distance >= 0) {
        /* Planes are written in the order that lets `to` be `a`. */
        for (Py_ssize_t w = width - 1; w >= 0; w--) {
            const uint64_t *own = plane(a, w - words, width), *carry = plane(a, w - words - 1, width);
            EACH_STATE(to[w * BLOCK + i] = own[i] << bits | carry[i] >> 1 >> (63 - bits))
        }
    } else {
        for (Py_ssize_t w = 0; w < width; w++) {
            const uint64_t *own = plane(a, w + words, width), *carry = plane(a, w + words + 1, width);
            EACH_STATE(to[w * BLOCK + i] = own[i] >> bits | carry[i] << 1 << (63 - bits))
        }
    }
}

/* ANY and COUNT gather over the planes, and repeat the result in each. */
INLINE void gather(uint64_t *to, const uint64_t *a, Py_ssize_t width, bool counting)
{
    for (Py_ssize_t w = 0; w < width; w++, a += BLOCK) {
        if (counting) {
            EACH_STATE(to[i] = (w ? to[i] : 0) + (uint64_t)popcount(a[i]))
        } else {
            EACH_STATE(to[i] = (w ? to[i] : 0) | (0 - (uint64_t)(a[i] != 0)))
        }
    }
    for (Py_ssize_t w = 1; w < width; w++)
        memcpy(to + w * BLOCK, to, BLOCK * sizeof *to);
}

INLINE void load(const struct machine *m, uint64_t *to, const uint64_t *from, Py_ssize_t count)
{
    for (Py_ssize_t w = 0; w < m->width; w++)
        for (Py_ssize_t i = 0; i < BLOCK; i++)
            to[w * BLOCK + i] = i < count ? from[i * m->input_words + w] : 0;
}

INLINE void store(const struct machine *m, const struct instruction *in, Py_ssize_t first,
                  Py_ssize_t count)
{
    const uint64_t *from = m->registers + in->a * m->width * BLOCK;
    uint64_t *to = m->output + first * m->output_words + in->to;
    for (Py_ssize_t w = 0; w < (in->op == STORE ? m->width : 1); w++)
        for (Py_ssize_t i = 0; i < count; i++)
            to[i * m->output_words + w] = from[w * BLOCK + i];
}

/* Returns the bits that GROW added. */
INLINE uint64_t operate(const struct machine *m, const struct instruction *in, Py_ssize_t width)
{
    uint64_t *to = m->registers + in->to * width * BLOCK, added = 0;
    const uint64_t *a = m->registers + in->a * width * BLOCK;
    switch (in->op) {
    case CONSTANT: EACH_PLANE(uint64_t k = m->constants[in->b * width + w]; EACH_STATE(to[i] = k)) break;
    case MASK: EACH_PLANE(uint64_t k = m->constants[in->b * width + w]; EACH_STATE(to[i] = a[i] & k)) break;
    case SHIFT: shift(to, a, width, in->b); break;
    case ANY: gather(to, a, width, false); break;
    case COUNT: gather(to, a, width, true); break;
    case AND: BINARY(a[i] & b[i]) break;
    case OR: BINARY(a[i] | b[i]) break;
    case AND_NOT: BINARY(a[i] & ~b[i]) break;
    case ADD: BINARY(a[i] + b[i]) break;
    case SUBTRACT: BINARY(a[i] - b[i]) break;
    case MULTIPLY: BINARY(a[i] * b[i]) break;
    case LESS: BINARY(0 - (uint64_t)((int64_t)a[i] < (int64_t)b[i])) break;
    case EQUAL: BINARY(0 - (uint64_t)(a[i] == b[i])) break;
    case GROW: EACH_PLANE(EACH_STATE(added |= a[i] & ~to[i]; to[i] |= a[i])) break;
    default: break;
    }
    return added;
}

INLINE void run_blocks(const struct machine *m, Py_ssize_t width)
{
    for (Py_ssize_t first = 0; first < m->states; first += BLOCK) {
        Py_ssize_t count = m->states - first < BLOCK ? m->states - first : BLOCK;
        uint64_t added = 0;
        for (Py_ssize_t next = 0; next < m->length;) {
            const struct instruction *in = &m->code[next++];
            if (in->op == INPUT) {
                const uint64_t *from = m->input + first * m->input_words + in->b * width;
                load(m, m->registers + in->to * width * BLOCK, from, count);
            } else if (in->op < REPEAT) {
                added |= operate(m, in, width);
            } else if (in->op == REPEAT) {
                next = added ? in->b : next;
                added = 0;
            } else {
                store(m, in, first, count);
            }
        }
    }
}

/* Most boards fit one word, and knowing that removes the loops over planes. */
#define INTERPRETER(name) \
    static void name(const struct machine *m) \
    { \
        if (m->width == 1) \
            run_blocks(m, 1); \
        else \
            run_blocks(m, m->width); \
    }

INTERPRETER(run_portable)

#if defined(__x86_64__) && defined(__GNUC__)
#define HAS_X86_PATHS
__attribute__((target("avx2,popcnt"))) INTERPRETER(run_avx2)
__attribute__((target("avx512f,avx512dq,avx512vpopcntdq"))) INTERPRETER(run_avx512)
#endif

struct path {
    const char *name;
    void (*run)(const struct machine *);
};

static struct path available[3];
static int path_count;

static void find_paths(void)
{
    path_count = 0;
#ifdef HAS_X86_PATHS
    if (__builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vpopcntdq"))
        available[path_count++] = (struct path){"avx512", run_avx512};
    if (__builtin_cpu_supports("avx2"))
        available[path_count++] = (struct path){"avx2", run_avx2};
#endif
    available[path_count++] = (struct path){"portable", run_portable};
}

/* Whether an instruction stays within the machine's memory. */
static bool is_safe(const struct machine *m, const struct instruction *in, Py_ssize_t registers,
                    Py_ssize_t constants)
{
    bool reads = below(in->a, registers), both = reads && below(in->to, registers);
    switch (in->op) {
    case INPUT: return both && below(in->b, m->input_words / m->width);
    case CONSTANT: case MASK: return both && below(in->b, constants);
    case SHIFT: return both && -64 * m->width < in->b && in->b < 64 * m->width;
    case REPEAT: return below(in->b, m->length);
    case STORE: return reads && below(in->to, m->output_words - m->width + 1);
    case STORE_NUMBER: return reads && below(in->to, m->output_words);
    default: return both && below(in->op, REPEAT) && below(in->b, registers);
    }
}

static PyObject *execute(const Py_buffer buffers[4], Py_ssize_t registers, Py_ssize_t width,
                         Py_ssize_t states, int path)
{
    if (!below(width - 1, MAX_WIDTH) || !below(registers, MAX_REGISTERS) || states < 1
        || !below(path, path_count))
        return refuse("a size is out of range");
    if (!are_aligned(buffers, 4, sizeof(uint64_t)))
        return refuse("a buffer is not aligned");
    struct machine m = {
        .code = buffers[0].buf, .constants = buffers[1].buf,
        .input = buffers[2].buf, .output = buffers[3].buf,
        .length = buffers[0].len / (Py_ssize_t)sizeof(struct instruction),
        .width = width, .states = states,
        .input_words = buffers[2].len / 8 / states, .output_words = buffers[3].len / 8 / states,
    };
    for (Py_ssize_t i = 0; i < m.length; i++)
        if (!is_safe(&m, &m.code[i], registers, buffers[1].len / 8 / width))
            return refuse("an instruction is out of range");
    /* One spare plane lets the registers start on a cache line. */
    uint64_t *memory = calloc((size_t)(registers * width + 1) * BLOCK, sizeof *memory);
    if (!memory)
        return PyErr_NoMemory();
    m.registers = memory + (64 - (uintptr_t)memory % 64) / sizeof *memory;
    Py_BEGIN_ALLOW_THREADS
    available[path].run(&m);
    Py_END_ALLOW_THREADS
    free(memory);
    Py_RETURN_NONE;
}

static PyObject *run(PyObject *module, PyObject *args)
{
    Py_buffer b[4];
    Py_ssize_t registers, width, states;
    int path;
    (void)module;
    if (!PyArg_ParseTuple(args, "y*y*y*w*nnni", &b[0], &b[1], &b[2], &b[3], &registers, &width,
                          &states, &path))
        return NULL;
    return released(b, 4, execute(b, registers, width, states, path));
}

static PyObject *set_bits(PyObject *module, PyObject *args)
{
    Py_buffer words, positions;
    (void)module;
    if (!PyArg_ParseTuple(args, "y*w*", &words, &positions))
        return NULL;
    bool aligned = are_aligned(&words, 1, 8) && are_aligned(&positions, 1, 8);
    const uint64_t *word = words.buf;
    int64_t *position = positions.buf;
    Py_ssize_t found = 0, room = aligned ? positions.len / 8 : 0;
    for (Py_ssize_t w = 0; found < room && w < words.len / 8; w++)
        for (uint64_t bits = word[w]; bits && found < room; bits &= bits - 1)
            position[found++] = 64 * w + lowest_bit(bits);
    PyBuffer_Release(&words);
    PyBuffer_Release(&positions);
    return aligned ? PyLong_FromSsize_t(found) : refuse("a buffer is not aligned");
}

static PyObject *paths(PyObject *module, PyObject *unused)
{
    (void)module, (void)unused;
    const char *format = path_count == 1 ? "[s]" : path_count == 2 ? "[ss]" : "[sss]";
    return Py_BuildValue(format, available[0].name, available[1].name, available[2].name);
}

static PyMethodDef methods[] = {
    {"run", run, METH_VARARGS, "Run a program on every state of the input."},
    {"set_bits", set_bits, METH_VARARGS, "List the positions of the set bits of some words."},
    {"paths", paths, METH_NOARGS, "The instruction sets that this processor has, fastest first."},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {
    .m_base = PyModuleDef_HEAD_INIT, .m_name = "_vm", .m_methods = methods,
};

PyMODINIT_FUNC PyInit__vm(void)
{
    find_paths();
    return PyModule_Create(&definition);
}
