"""A program as the C source of a kernel, which does for a block what the interpreter would."""

from typing import NamedTuple

from zenith.engine.backend import _vm
from zenith.engine.backend.c_printer import sections
from zenith.engine.backend.listing import Listing
from zenith.engine.ir.circuit import Op


class Target(NamedTuple):
    """An instruction set: its vectors' lanes, and the C compiler's flags for it."""

    lanes: int
    flags: tuple[str, ...]
    popcount: str
    """The body of a function that counts the bits in each lane of `a`."""


_EACH_LANE = (
    "for (int i = 0; i < LANES; i++) a[i] = (uint64_t)__builtin_popcountll(a[i]); return a;"
)
# Built-ins rather than intrinsics, whose header takes longer to compile than most programs.
_BY_NIBBLES = """typedef char bytes __attribute__((vector_size(32)));
    const bytes table = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4,
                         0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
    bytes low = __builtin_ia32_pshufb256(table, (bytes)(a & 0x0f0f0f0f0f0f0f0f));
    bytes high = __builtin_ia32_pshufb256(table, (bytes)(a >> 4 & 0x0f0f0f0f0f0f0f0f));
    return (zenith_word)__builtin_ia32_psadbw256(low + high, (bytes){0});"""
_AT_ONCE = f"""typedef long long longs __attribute__((vector_size(64)));
#if defined(__AVX512VPOPCNTDQ__) && !defined(__clang__)
    return (zenith_word)__builtin_ia32_vpopcountq_v8di((longs)a);
#else
    {_EACH_LANE}
#endif"""

TARGETS = {
    "avx512": Target(8, ("-mavx512f", "-mavx512dq", "-mavx512vpopcntdq"), _AT_ONCE),
    "avx2": Target(4, ("-mavx2",), _BY_NIBBLES),
    "portable": Target(2, (), _EACH_LANE),
}

_KERNEL = """\
#include <stdint.h>
#define LANES {lanes}
typedef uint64_t zenith_word __attribute__((vector_size(8 * LANES)));
typedef int64_t zenith_integer __attribute__((vector_size(8 * LANES)));
#define ZENITH_WORD(bits) ((zenith_word){{0}} + UINT64_C(bits))
#define ZENITH_ANY(a) ((zenith_word)((a) != 0))
#define ZENITH_LESS(a, b) ((zenith_word)((zenith_integer)(a) < (zenith_integer)(b)))
#define ZENITH_EQUAL(a, b) ((zenith_word)((a) == (b)))
#define ZENITH_SOME(a) ({some})
#define LOAD(w) {{{load}}}

static inline __attribute__((always_inline)) zenith_word ZENITH_COUNT(zenith_word a)
{{
    {popcount}
}}

static void run(const uint64_t *rows, int64_t count, int64_t words, uint64_t *planes)
{{
    for (int64_t first = 0; first < count; first += LANES, rows += LANES * words) {{
        const zenith_word in[] = {{{inputs}}};
        zenith_word *out = (zenith_word *)(planes + first);
        {body}
    }}
}}

const struct {{
    int64_t block, input_words, outputs;
    void (*run)(const uint64_t *, int64_t, int64_t, uint64_t *);
}} zenith_kernel = {{{block}, {input_words}, {outputs}, run}};
"""


def kernel_source(listing: Listing, target: Target) -> str:
    """The C source of a program's kernel. It uses GNU C's vector types, as GCC and Clang do."""
    body: list[str] = []
    places = iter(range(0, listing.outputs * _vm.BLOCK, _vm.BLOCK))
    for statements, results in sections(listing):
        body += statements
        body += [f"out[{next(places) // target.lanes}] = {result};" for result in results]
    slots = [each.b + 1 for each in listing.instructions() if each.op == Op.INPUT]
    words, lanes = max(slots, default=0) * listing.width, range(target.lanes)
    return _KERNEL.format(
        lanes=target.lanes,
        popcount=target.popcount,
        some=" | ".join(f"(a)[{lane}]" for lane in lanes),
        load=", ".join(f"rows[{lane} * words + w]" for lane in lanes),
        inputs=", ".join(f"LOAD({word})" for word in range(words)) or "{0}",
        body="\n        ".join(body),
        block=_vm.BLOCK,
        input_words=words,
        outputs=listing.outputs,
    )
