/* Bit counting, by the compiler's built-ins where it has them. */
#ifndef ZENITH_BITS_H
#define ZENITH_BITS_H

#include <stdint.h>

#ifdef __GNUC__
#define INLINE static inline __attribute__((always_inline))
#else
#define INLINE static inline
#endif

INLINE int popcount(uint64_t bits)
{
#ifdef __GNUC__
    return __builtin_popcountll(bits);
#else
    int count = 0;
    for (; bits; bits &= bits - 1)
        count++;
    return count;
#endif
}

/* The position of the lowest set bit. There must be one. */
INLINE int lowest_bit(uint64_t bits)
{
#ifdef __GNUC__
    return __builtin_ctzll(bits);
#else
    return popcount(~bits & (bits - 1));
#endif
}

#endif
