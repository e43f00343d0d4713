/* The evaluator: it takes states a block at a time through the interpreter or a compiled kernel.
 *
 * Either one leaves a plane for each output, and the planes are then turned into rows. All of it
 * is compiled once for each instruction set, and Python picks one that the processor has.
 */
#include "../../buffers.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#include "interpreter.h"

#define MAX_WIDTH 64
#define MAX_PLANES (1 << 28)
#define KERNEL "zenith.engine.backend._vm.kernel"

/* What a library exports as `zenith_kernel`. kernel_source.py prints it. */
struct kernel {
    int64_t block, input_words, outputs;
    void (*run)(const uint64_t *rows, int64_t count, int64_t words, uint64_t *planes);
};

struct job {
    struct machine machine;
    const struct kernel *kernel;
    const uint64_t *input;
    uint64_t *padded;
    uint64_t *words; /* The output goes either here, */
    float *floats;   /* or here. */
    Py_ssize_t states, outputs;
};

INLINE void write_words(uint64_t *restrict rows, const uint64_t *restrict planes,
                        Py_ssize_t outputs, Py_ssize_t count)
{
    for (Py_ssize_t i = 0; i < count; i++)
        for (Py_ssize_t c = 0; c < outputs; c++)
            rows[i * outputs + c] = planes[c * BLOCK + i];
}

/* A constant number of columns lets the compiler transpose with shuffles. */
INLINE void write_floats(float *restrict rows, const uint64_t *restrict planes, Py_ssize_t outputs,
                         Py_ssize_t count, int columns)
{
    float tile[BLOCK][4];
    for (Py_ssize_t i = 0; i < count; i++)
        for (int c = 0; c < columns; c++)
            tile[i][c] = (float)(int32_t)planes[c * BLOCK + i];
    for (Py_ssize_t i = 0; i < count; i++)
        memcpy(rows + i * outputs, tile[i], (size_t)columns * sizeof *rows);
}

INLINE void write_rows(const struct job *job, Py_ssize_t first, Py_ssize_t count)
{
    const uint64_t *planes = job->machine.planes;
    Py_ssize_t outputs = job->outputs, c = 0;
    if (job->floats) {
        float *rows = job->floats + first * outputs;
        for (; c + 4 <= outputs; c += 4)
            write_floats(rows + c, planes + c * BLOCK, outputs, count, 4);
        for (; c < outputs; c++)
            write_floats(rows + c, planes + c * BLOCK, outputs, count, 1);
        return;
    }
    uint64_t *rows = job->words + first * outputs;
    switch (outputs) {
    case 1: write_words(rows, planes, 1, count); break;
    case 2: write_words(rows, planes, 2, count); break;
    case 3: write_words(rows, planes, 3, count); break;
    default: write_words(rows, planes, outputs, count);
    }
}

/* The rows of a block, with empty states added up to the end of its last group. */
INLINE const uint64_t *rows_of(const struct job *job, Py_ssize_t first, Py_ssize_t count)
{
    size_t row = (size_t)job->machine.input_words * sizeof(uint64_t);
    const uint64_t *rows = job->input + first * job->machine.input_words;
    if (count == job->machine.filled)
        return rows;
    memset(job->padded, 0, (size_t)job->machine.filled * row);
    return memcpy(job->padded, rows, (size_t)count * row);
}

INLINE void run_blocks(struct job *job, counter count_bits)
{
    struct machine *m = &job->machine;
    for (Py_ssize_t first = 0; first < job->states; first += BLOCK) {
        Py_ssize_t count = job->states - first < BLOCK ? job->states - first : BLOCK;
        m->filled = (count + GROUP - 1) / GROUP * GROUP;
        const uint64_t *rows = rows_of(job, first, count);
        if (job->kernel)
            job->kernel->run(rows, m->filled, m->input_words, m->planes);
        else if (m->width == 1) /* Most boards fit one word, and knowing that removes loops. */
            interpret(m, rows, 1, count_bits);
        else
            interpret(m, rows, m->width, count_bits);
        write_rows(job, first, count);
    }
}

static void run_portable(struct job *job)
{
    run_blocks(job, count_each);
}

#ifdef HAS_X86_PATHS
__attribute__((target("avx2,popcnt"))) static void run_avx2(struct job *job)
{
    run_blocks(job, count_by_nibbles);
}

__attribute__((target("avx512f,avx512dq,avx512vpopcntdq")))
static void run_avx512(struct job *job)
{
    run_blocks(job, count_each);
}
#endif

struct path {
    const char *name;
    void (*run)(struct job *);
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

static bool stays_in_memory(const struct job *job, Py_ssize_t registers, Py_ssize_t constants)
{
    const struct machine *m = &job->machine;
    if (job->kernel)
        return job->kernel->block == BLOCK && job->kernel->input_words <= m->input_words
            && job->kernel->outputs == job->outputs;
    for (Py_ssize_t i = 0; i < m->length; i++)
        if (!is_safe(m, &m->code[i], registers, constants, job->outputs))
            return false;
    return true;
}

static PyObject *launch(struct job *job, Py_ssize_t registers, int path)
{
    struct machine *m = &job->machine;
    Py_ssize_t planes = job->outputs + m->input_words + (registers + 1) * m->width;
    /* One spare plane lets the others start on a cache line. */
    uint64_t *memory = planes < MAX_PLANES ? malloc((size_t)(planes + 1) * BLOCK * 8) : NULL;
    if (!memory)
        return PyErr_NoMemory();
    m->planes = memory + (64 - (uintptr_t)memory % 64) / sizeof *memory;
    job->padded = m->planes + job->outputs * BLOCK;
    m->scratch = job->padded + m->input_words * BLOCK;
    m->registers = m->scratch + m->width * BLOCK;
    Py_BEGIN_ALLOW_THREADS
    available[path].run(job);
    Py_END_ALLOW_THREADS
    free(memory);
    Py_RETURN_NONE;
}

static PyObject *execute(const Py_buffer b[4], Py_ssize_t registers, Py_ssize_t width,
                         Py_ssize_t states, int path, bool as_floats, PyObject *kernel)
{
    if (width < 1 || width > MAX_WIDTH || !below(registers, MAX_PLANES / MAX_WIDTH) || states < 1
        || states > b[2].len / 8 || !below(path, path_count))
        return refuse("a size is out of range");
    Py_ssize_t bytes = as_floats ? sizeof(float) : sizeof(uint64_t);
    if (!are_aligned(b, 3, sizeof(uint64_t)) || !are_aligned(b + 3, 1, (size_t)bytes))
        return refuse("a buffer is not aligned");
    struct job job = {
        .machine = {
            .code = b[0].buf, .length = b[0].len / (Py_ssize_t)sizeof(struct instruction),
            .constants = b[1].buf, .width = width, .input_words = b[2].len / 8 / states,
        },
        .input = b[2].buf, .words = b[3].buf, .floats = as_floats ? b[3].buf : NULL,
        .states = states, .outputs = b[3].len / bytes / states,
    };
    if (kernel != Py_None && !(job.kernel = PyCapsule_GetPointer(kernel, KERNEL)))
        return NULL;
    if (!stays_in_memory(&job, registers, b[1].len / 8 / width))
        return refuse("an instruction is out of range");
    return launch(&job, job.kernel ? 0 : registers, path);
}

static PyObject *run(PyObject *module, PyObject *args)
{
    Py_buffer b[4];
    Py_ssize_t registers, width, states;
    int path, as_floats = false;
    PyObject *kernel = Py_None;
    (void)module;
    if (!PyArg_ParseTuple(args, "y*y*y*w*nnni|pO", &b[0], &b[1], &b[2], &b[3], &registers, &width,
                          &states, &path, &as_floats, &kernel))
        return NULL;
    return released(b, 4, execute(b, registers, width, states, path, as_floats, kernel));
}

static void unload(PyObject *capsule)
{
    void *library = PyCapsule_GetContext(capsule);
    if (library)
        dlclose(library);
}

static PyObject *load(PyObject *module, PyObject *name)
{
    PyObject *path;
    (void)module;
    if (!PyUnicode_FSConverter(name, &path))
        return NULL;
    void *library = dlopen(PyBytes_AS_STRING(path), RTLD_NOW | RTLD_LOCAL);
    void *kernel = library ? dlsym(library, "zenith_kernel") : NULL;
    Py_DECREF(path);
    PyObject *capsule = kernel ? PyCapsule_New(kernel, KERNEL, unload)
                               : PyErr_Format(PyExc_OSError, "%S holds no kernel that loads", name);
    if (capsule)
        PyCapsule_SetContext(capsule, library);
    else if (library)
        dlclose(library);
    return capsule;
}

static PyObject *paths(PyObject *module, PyObject *unused)
{
    (void)module, (void)unused;
    const char *format = path_count == 1 ? "[s]" : path_count == 2 ? "[ss]" : "[sss]";
    return Py_BuildValue(format, available[0].name, available[1].name, available[2].name);
}

static PyMethodDef methods[] = {
    {"run", run, METH_VARARGS, "Run a program on every state of the input."},
    {"load", load, METH_O, "Load the kernel of a shared library."},
    {"paths", paths, METH_NOARGS, "The instruction sets that this processor has, fastest first."},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {
    .m_base = PyModuleDef_HEAD_INIT, .m_name = "_vm", .m_methods = methods,
};

PyMODINIT_FUNC PyInit__vm(void)
{
    find_paths();
    PyObject *module = PyModule_Create(&definition);
    if (module && (PyModule_AddIntMacro(module, BLOCK) || PyModule_AddIntMacro(module, GROUP)))
        Py_CLEAR(module);
    return module;
}
