/* Taking arrays from Python, none of whose sizes are trusted. */
#ifndef ZENITH_BUFFERS_H
#define ZENITH_BUFFERS_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <stdbool.h>
#include <stdint.h>

static inline bool below(Py_ssize_t value, Py_ssize_t limit)
{
    return 0 <= value && value < limit;
}

static inline PyObject *refuse(const char *message)
{
    PyErr_SetString(PyExc_ValueError, message);
    return NULL;
}

static inline bool are_aligned(const Py_buffer *buffers, int count, size_t bytes)
{
    for (int i = 0; i < count; i++)
        if (buffers[i].len && (uintptr_t)buffers[i].buf % bytes)
            return false;
    return true;
}

/* Releases the buffers, and passes a result on. */
static inline PyObject *released(Py_buffer *buffers, int count, PyObject *result)
{
    for (int i = 0; i < count; i++)
        PyBuffer_Release(&buffers[i]);
    return result;
}

/* A function that is compiled for AVX2 as well, where the loader can choose between the two. */
#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED
#endif

#endif
