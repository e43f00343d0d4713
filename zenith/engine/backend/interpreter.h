/* The interpreter. It runs each instruction over a block of states, so that dispatch is paid once
 * a block, and its loops vectorise.
 */
#ifndef ZENITH_INTERPRETER_H
#define ZENITH_INTERPRETER_H

#include "../../buffers.h"

#include "../../bits.h"

#define BLOCK 256
#define GROUP 32 /* A block that is not full is run only up to a multiple of this. */

/* Numbered as circuit.Op. */
enum op {
    INPUT, CONSTANT, MOVE, ANY, COUNT, AND, OR, AND_NOT, ADD, SUBTRACT, MULTIPLY, LESS, EQUAL,
    GROW, REPEAT, STORE, STORE_NUMBER
};

/* As listing.Instruction. */
struct instruction {
    int32_t op, to, a, b, shift, mask;
};

/* A register is `width` planes, each with one machine word for every state of the block. */
struct machine {
    const struct instruction *code;
    const uint64_t *constants;
    uint64_t *registers, *scratch, *planes;
    Py_ssize_t length, width, input_words;
    Py_ssize_t filled; /* How many states of the block to run. */
};

/* A plane that is shifted and masked as it is read, which costs less than storing the result. */
struct operand {
    const uint64_t *plane;
    int up, down;
    uint64_t mask;
};

#if defined(__clang__)
#define INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#elif defined(__GNUC__)
#define INDEPENDENT _Pragma("GCC ivdep") _Pragma("GCC unroll 8")
#else
#define INDEPENDENT
#endif

/* Registers either coincide or are disjoint, so no turn of the loop depends on another. */
#define EACH_STATE(statement) \
    for (Py_ssize_t group = 0; group < m->filled; group += GROUP) { \
        INDEPENDENT for (int j = 0; j < GROUP; j++) { const Py_ssize_t i = group + j; statement; } \
    }
#define EACH_PLANE(statement) \
    for (Py_ssize_t w = 0; w < width; w++, to += BLOCK, a += BLOCK, b.plane += BLOCK) { statement; }
#define EACH_WORD(expression) EACH_PLANE(EACH_STATE(to[i] = (expression)))
#define B (b.plane[i] << b.up >> b.down & b.mask)

/* Sets each word of a plane to the number of bits in the operand's. */
typedef void (*counter)(const struct machine *m, uint64_t *to, struct operand b);

INLINE void count_each(const struct machine *m, uint64_t *to, struct operand b)
{
    EACH_STATE(to[i] = (uint64_t)popcount(B))
}

#if defined(__x86_64__) && defined(__GNUC__)
#define HAS_X86_PATHS
#include <immintrin.h>

/* AVX2 has no popcount, but can look up every nibble at once (Muła, Kurz and Lemire, 2018). */
__attribute__((target("avx2")))
static inline void count_by_nibbles(const struct machine *m, uint64_t *to, struct operand b)
{
    const __m256i table = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
    /* A shift changes the count only by what it drops, so the mask is moved instead. */
    const uint64_t mask = b.mask << b.down >> b.up, nibbles = 0x0f0f0f0f0f0f0f0f;
    const __m256i low = _mm256_set1_epi64x((long long)(mask & nibbles));
    const __m256i high = _mm256_set1_epi64x((long long)(mask >> 4 & nibbles));
#pragma GCC unroll 4
    for (Py_ssize_t i = 0, filled = m->filled; i < filled; i += 4) {
        __m256i bits = _mm256_loadu_si256((const __m256i *)(b.plane + i));
        __m256i bytes = _mm256_add_epi8(
            _mm256_shuffle_epi8(table, _mm256_and_si256(bits, low)),
            _mm256_shuffle_epi8(table, _mm256_and_si256(_mm256_srli_epi64(bits, 4), high)));
        _mm256_storeu_si256((__m256i *)(to + i), _mm256_sad_epu8(bytes, _mm256_setzero_si256()));
    }
}
#endif

static const uint64_t NOTHING[BLOCK];

INLINE const uint64_t *plane(const uint64_t *source, Py_ssize_t w, Py_ssize_t width)
{
    return 0 <= w && w < width ? source + w * BLOCK : NOTHING;
}

/* On a wide board bits cross between planes, so the operand is worked out beforehand. */
INLINE struct operand operand(const struct machine *m, const struct instruction *in,
                              Py_ssize_t width)
{
    const uint64_t *source = m->registers + in->b * width * BLOCK;
    const uint64_t *mask = m->constants + in->mask * width;
    if (width == 1) {
        int up = in->shift > 0 ? in->shift : 0;
        return (struct operand){source, up, up - in->shift, *mask};
    }
    if (!in->shift && !in->mask)
        return (struct operand){source, 0, 0, UINT64_MAX};
    int bits = -in->shift & 63, words = (-in->shift - bits) / 64;
    for (Py_ssize_t w = 0; w < width; w++) {
        const uint64_t *own = plane(source, w + words, width), kept = mask[w];
        const uint64_t *above = plane(source, w + words + 1, width);
        uint64_t *to = m->scratch + w * BLOCK;
        EACH_STATE(to[i] = (own[i] >> bits | above[i] << 1 << (63 - bits)) & kept)
    }
    return (struct operand){m->scratch, 0, 0, UINT64_MAX};
}

/* An integer or a truth value is gathered from the planes, and repeated in each. */
INLINE void gather(const struct machine *m, uint64_t *to, Py_ssize_t width, bool adding)
{
    for (Py_ssize_t w = 1; w < width; w++)
        EACH_STATE(to[i] = adding ? to[i] + to[w * BLOCK + i] : to[i] | to[w * BLOCK + i])
    for (Py_ssize_t w = 1; w < width; w++)
        EACH_STATE(to[w * BLOCK + i] = to[i])
}

/* Returns the bits that GROW added. */
INLINE uint64_t operate(const struct machine *m, const struct instruction *in, Py_ssize_t width,
                        counter count_bits)
{
    uint64_t *const result = (in->op < STORE ? m->registers + in->to * width * BLOCK
                                             : m->planes + (Py_ssize_t)in->to * BLOCK);
    const uint64_t *a = m->registers + in->a * width * BLOCK;
    struct operand b = operand(m, in, width);
    uint64_t *to = result, added = 0;
    switch (in->op) {
    case CONSTANT: EACH_WORD(m->constants[in->mask * width + w]) break;
    case MOVE: case STORE: EACH_WORD(B) break;
    case STORE_NUMBER: EACH_STATE(to[i] = B) break;
    case ANY: EACH_WORD(0 - (uint64_t)(B != 0)) gather(m, result, width, false); break;
    case COUNT: EACH_PLANE(count_bits(m, to, b)) gather(m, result, width, true); break;
    case AND: EACH_WORD(a[i] & B) break;
    case OR: EACH_WORD(a[i] | B) break;
    case AND_NOT: EACH_WORD(a[i] & ~B) break;
    case ADD: EACH_WORD(a[i] + B) break;
    case SUBTRACT: EACH_WORD(a[i] - B) break;
    case MULTIPLY: EACH_WORD(a[i] * B) break;
    case LESS: EACH_WORD(0 - (uint64_t)((int64_t)a[i] < (int64_t)B)) break;
    case EQUAL: EACH_WORD(0 - (uint64_t)(a[i] == B)) break;
    case GROW: EACH_PLANE(EACH_STATE(added |= B & ~to[i]; to[i] |= B)) break;
    default: break;
    }
    return added;
}

/* From the rows of one block to the machine's planes. */
INLINE void interpret(const struct machine *machine, const uint64_t *rows, Py_ssize_t width,
                      counter count_bits)
{
    const struct machine m = *machine; /* A copy, which no store to a register can touch. */
    uint64_t added = 0;
    for (Py_ssize_t next = 0; next < m.length;) {
        const struct instruction *in = &m.code[next++];
        if (in->op == INPUT) {
            uint64_t *to = m.registers + in->to * width * BLOCK;
            for (Py_ssize_t w = 0; w < width; w++)
                for (Py_ssize_t i = 0; i < m.filled; i++)
                    to[w * BLOCK + i] = rows[i * m.input_words + in->b * width + w];
        } else if (in->op == REPEAT) {
            next = added ? in->b : next;
            added = 0;
        } else {
            added |= operate(&m, in, width, count_bits);
        }
    }
}

/* Whether an instruction stays within the machine's memory. */
static bool is_safe(const struct machine *m, const struct instruction *in, Py_ssize_t registers,
                    Py_ssize_t constants, Py_ssize_t outputs)
{
    bool reads = below(in->a, registers) && below(in->b, registers) && below(in->mask, constants)
        && -64 * m->width < in->shift && in->shift < 64 * m->width;
    switch (in->op) {
    case INPUT: return below(in->to, registers) && below(in->b, m->input_words / m->width);
    case REPEAT: return below(in->b, m->length);
    case STORE: return reads && below(in->to, outputs - m->width + 1);
    case STORE_NUMBER: return reads && below(in->to, outputs);
    default: return reads && below(in->to, registers) && below(in->op, REPEAT);
    }
}

#endif
