/* Every operation of every back end, against libsodium's public functions. */
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "common/base/memory.h"
#include "common/crypto/backend/fixed_tables.h"
#include "common/crypto/group.h"
#include "common/crypto/wide.h"
#include "tests/support/unit.h"
#include "tests/unit/rfc9496.h"
#include "tests/unit/samples.h"

enum {
    MOST = 300,
    TALLEST = FIXED_TABLES + 16
};

typedef struct {
    uint8_t bytes[POINT_BYTES];
} encoding;

/* Every length around one and two vectors, and those around a stride and a chunk. */
static const size_t LENGTHS[] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,   10,  11,
                                 12, 13, 14, 15, 16, 17, 31, 32, 33, 255, 256, 257};

static const char *backend_name;
static encoding generators[TALLEST], pool[MOST];

static const group *backend(void)
{
    problem why;
    const group *g = group_find(backend_name, &why);
    if (g == NULL) {
        assert_non_null(strstr(why.text, ", which this CPU lacks"));
        skip();
    }
    return g;
}

static encoding from_hex(const char *hex)
{
    encoding e;
    read_hex(e.bytes, sizeof e.bytes, hex);
    return e;
}

/* sum + factor * base by libsodium, where NULL stands for H. */
static encoding plus(encoding sum, scalar factor, const encoding *base)
{
    uint8_t bytes[SCALAR_BYTES], product[POINT_BYTES];
    scalars_encode(bytes, &factor, 1);
    if (sodium_is_zero(bytes, sizeof bytes))
        return sum;
    int status = base == NULL ? crypto_scalarmult_ristretto255_base(product, bytes)
                              : crypto_scalarmult_ristretto255(product, bytes, base->bytes);
    if (status == 0)
        assert_int_equal(crypto_core_ristretto255_add(sum.bytes, sum.bytes, product), 0);
    return sum;
}

static encoding commitment(const scalar *values, size_t count, scalar blind)
{
    encoding sum = plus((encoding){{0}}, blind, NULL);
    for (size_t a = 0; a < count; a++)
        sum = plus(sum, values[a], &generators[a]);
    return sum;
}

static void prepare_points(void)
{
    for (uint32_t a = 0; a < TALLEST; a++) {
        uint8_t input[26] = "shikaku-zk/1/generator", hash[64];
        store_le32(input + 22, a);
        crypto_generichash(hash, sizeof hash, input, sizeof input, NULL, 0);
        crypto_core_ristretto255_from_hash(generators[a].bytes, hash);
    }
    seeded rng = {1};
    for (size_t i = 0; i < MOST; i++)
        pool[i] = plus((encoding){{0}}, sample_scalar(&rng), NULL);
}

/* Arrays are allocated to size, so that a sanitizer sees any step past their end. */
static point *decoded(const group *g, const encoding *in, size_t count)
{
    point *points = allocate(count, sizeof *points);
    assert_true(group_decode(g, points, (const uint8_t *)in, count));
    return points;
}

static scalar *sample_scalars(seeded *rng, size_t count)
{
    scalar *values = allocate(count, sizeof *values);
    for (size_t i = 0; i < count; i++)
        values[i] = sample_scalar(rng);
    return values;
}

static void assert_points(const group *g, const point *points, const encoding *expected,
                          size_t count)
{
    uint8_t *actual = allocate(count, POINT_BYTES);
    group_encode(g, actual, points, count);
    assert_memory_equal(actual, expected, count * POINT_BYTES);
    free(actual);
}

static void *commit_to_three(void *out)
{
    problem why;
    scalar values[3] = {scalar_from_small(1), scalar_from_small(2), scalar_from_small(3)};
    group_commit(group_find(backend_name, &why), out, values, 3, scalar_from_small(4));
    return NULL;
}

/* Runs first, while no table is built. */
TEST(threads_may_race_to_build_tables)
{
    assert_string_equal(group_name(backend()), backend_name);
    pthread_t threads[4];
    encoding results[4];
    for (size_t i = 0; i < 4; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, commit_to_three, &results[i]), 0);
    for (size_t i = 0; i < 4; i++)
        assert_int_equal(pthread_join(threads[i], NULL), 0);
    scalar values[3] = {scalar_from_small(1), scalar_from_small(2), scalar_from_small(3)};
    encoding expected = commitment(values, 3, scalar_from_small(4));
    for (size_t i = 0; i < 4; i++)
        assert_memory_equal(&results[i], &expected, POINT_BYTES);
}

TEST(the_first_generators_are_pinned)
{
    static const char *const pinned[] = {
        "76d5694c85a34c2dc0fb49b774fafd88c482522503749611a4ed3b9d8ed9482f",
        "da2e6830a2673addc8cacc0d5febd3b4872193ab36604e47f67b4e19984c7371",
        "e663e8380a64806044547377c01d5ed91e1f0626b8f56ab99e96acd935406764",
    };
    for (size_t a = 0; a < COUNT_OF(pinned); a++) {
        scalar values[COUNT_OF(pinned)] = {0};
        encoding actual, expected = from_hex(pinned[a]);
        values[a] = scalar_from_small(1);
        group_commit(backend(), actual.bytes, values, a + 1, (scalar){{0}});
        assert_memory_equal(&actual, &expected, POINT_BYTES);
    }
}

TEST(multiples_of_the_base_match_the_rfc)
{
    const group *g = backend();
    for (size_t i = 0; i < COUNT_OF(RFC_MULTIPLES); i++) {
        encoding actual, expected = from_hex(RFC_MULTIPLES[i]);
        group_commit(g, actual.bytes, NULL, 0, scalar_from_small((int32_t)i));
        assert_memory_equal(&actual, &expected, POINT_BYTES);
        point *p = decoded(g, &expected, 1);
        assert_points(g, p, &expected, 1);
        free(p);
    }
}

TEST(one_invalid_encoding_fails_an_array)
{
    const group *g = backend();
    encoding in[35];
    point out[COUNT_OF(in)];
    for (size_t i = 0; i < COUNT_OF(RFC_INVALID); i++) {
        in[0] = from_hex(RFC_INVALID[i]);
        assert_false(group_decode(g, out, (uint8_t *)in, 1));
    }
    for (size_t place = 0; place < COUNT_OF(in); place++) {
        memcpy(in, pool, sizeof in);
        in[place].bytes[POINT_BYTES - 1] |= 0x80;
        assert_false(group_decode(g, out, (uint8_t *)in, COUNT_OF(in)));
        in[place] = from_hex(RFC_INVALID[place % COUNT_OF(RFC_INVALID)]);
        assert_false(group_decode(g, out, (uint8_t *)in, COUNT_OF(in)));
    }
}

TEST(any_bytes_decode_as_libsodium_says)
{
    const group *g = backend();
    seeded rng = {2};
    size_t valid_count = 0;
    for (int round = 0; round < 1000; round++) {
        encoding in;
        point out;
        sample_limbs(&rng, in.bytes, 4);
        in.bytes[POINT_BYTES - 1] &= 0x7f;
        bool valid = crypto_core_ristretto255_is_valid_point(in.bytes);
        assert_int_equal(group_decode(g, &out, in.bytes, 1), valid);
        if (valid)
            assert_points(g, &out, &in, 1);
        valid_count += valid;
    }
    assert_in_range(valid_count, 50, 500);
}

TEST(reblinding_agrees)
{
    const group *g = backend();
    seeded rng = {3};
    for (size_t n = 0; n < COUNT_OF(LENGTHS); n++) {
        size_t count = LENGTHS[n];
        encoding expected[MOST];
        scalar *blinds = sample_scalars(&rng, count);
        for (size_t i = 0; i < count; i++)
            expected[i] = plus(pool[n + i], blinds[i], NULL);
        point *in = decoded(g, pool + n, count), *out = allocate(count, sizeof *out);
        group_reblind(g, out, in, blinds, count);
        assert_points(g, out, expected, count);
        encoding *actual = allocate(count, sizeof *actual);
        group_reblind_decoded(g, (uint8_t *)actual, in, blinds, count);
        assert_memory_equal(actual, expected, count * POINT_BYTES);
        free(actual);
        group_reblind_var(g, in, in, blinds, count);
        assert_points(g, in, expected, count);

        for (size_t i = 0; i < count; i++)
            blinds[i] = scalar_negate(blinds[i]);
        group_reblind(g, in, in, blinds, count);
        assert_points(g, in, pool + n, count);
        free(blinds);
        free(in);
        free(out);
    }
}

/* A computed point and its decoded form are often different points of the curve. */
TEST(equality_sees_elements_and_every_difference)
{
    const group *g = backend();
    seeded rng = {4};
    scalar one = scalar_from_small(1);
    for (size_t count = 0; count <= 18; count++) {
        encoding bytes[18];
        scalar *blinds = sample_scalars(&rng, count);
        point *a = decoded(g, generators + count, count);
        group_reblind(g, a, a, blinds, count);
        group_encode(g, (uint8_t *)bytes, a, count);
        point *b = decoded(g, bytes, count);
        assert_true(group_equal(g, a, b, count));
        for (size_t i = 0; i < count; i++) {
            point kept = b[i];
            group_reblind(g, &b[i], &b[i], &one, 1);
            assert_false(group_equal(g, a, b, count));
            b[i] = kept;
        }
        free(blinds);
        free(a);
        free(b);
    }
}

static void check_commit(const group *g, seeded *rng, size_t count)
{
    scalar *values = sample_scalars(rng, count), blind = sample_scalar(rng);
    encoding actual, expected = commitment(values, count, blind);
    group_commit(g, actual.bytes, values, count, blind);
    assert_memory_equal(&actual, &expected, POINT_BYTES);
    free(values);
}

TEST(commitments_agree)
{
    seeded rng = {5};
    for (size_t round = 0; round < 36; round++)
        check_commit(backend(), &rng, round / 2);
    check_commit(backend(), &rng, TALLEST);
}

TEST(commitments_side_by_side_agree)
{
    seeded rng = {10};
    for (size_t n = 0; n < 20; n++) {
        size_t count = n % 3 + n / 18, stride = count + n % 2;
        scalar *values = sample_scalars(&rng, n * stride), *blinds = sample_scalars(&rng, n);
        encoding *actual = allocate(n, sizeof *actual);
        group_commit_many(backend(), (uint8_t *)actual, values, count, stride, blinds, n);
        for (size_t k = 0; k < n; k++) {
            encoding expected = commitment(values + k * stride, count, blinds[k]);
            assert_memory_equal(&actual[k], &expected, POINT_BYTES);
        }
        free(values);
        free(blinds);
        free(actual);
    }
}

TEST(signed_commitments_agree)
{
    static const size_t counts[] = {0, 1, 1, 1, 2, 3, 8, 9, 17, FIXED_TABLES + 1};
    seeded rng = {11};
    for (size_t n = 0; n < COUNT_OF(counts); n++) {
        size_t count = counts[n];
        scalar *values = sample_scalars(&rng, count), *blinds = sample_scalars(&rng, 2);
        int32_t *negated = allocate(count, sizeof *negated);
        for (size_t a = 0; a < count; a++) {
            negated[a] = (int32_t)((a + 1 == count ? n : seeded_next(&rng)) % 2);
            if (a > 20 && a + 20 < count)
                values[a] = (scalar){{0}}; /* Spares libsodium's side. */
        }
        encoding actual[2], expected[2] = {commitment(values, count, blinds[0])};
        group_commit_signed(backend(), (uint8_t *)actual, values, negated, count, blinds);
        for (size_t a = 0; a < count; a++)
            values[a] = negated[a] ? scalar_negate(values[a]) : values[a];
        expected[1] = commitment(values, count, blinds[1]);
        assert_memory_equal(actual, expected, sizeof actual);
        free(values);
        free(blinds);
        free(negated);
    }
}

static int32_t sample_card(seeded *rng, uint8_t width)
{
    if (width == 0)
        return (int32_t)seeded_below(rng, 2);
    uint32_t sizes[] = {0, (1U << width) - 1, 1U << (width - 1), seeded_below(rng, 1U << width)};
    int32_t size = (int32_t)sizes[seeded_below(rng, COUNT_OF(sizes))];
    return seeded_below(rng, 2) ? size : -size;
}

/* Runs of random lengths, heights and widths, empty ones among them. About one row in `rarity` is
 * not of 0s and 1s. */
static void check_piles(const group *g, seeded *rng, size_t count, uint32_t shortest,
                        uint32_t tallest, uint32_t rarity)
{
    pile_run runs[2 * MOST];
    encoding expected[MOST], *encoded = allocate(count, sizeof *encoded);
    scalar *blinds = sample_scalars(rng, count);
    size_t run_count = 0;
    for (size_t done = 0; done < count;) {
        uint32_t length = seeded_below(rng, 7),
                 height = shortest + seeded_below(rng, tallest - shortest + 1);
        length = length < count - done ? length : (uint32_t)(count - done);
        int32_t *cards = allocate(length * height, sizeof *cards);
        uint8_t *widths = allocate(height, 1);
        for (size_t a = 0; a < height; a++)
            widths[a] = (uint8_t)((seeded_below(rng, rarity) == 0) *
                                  seeded_below(rng, WIDEST_CARD_BITS + 1));
        for (size_t j = 0; j < length; j++, done++) {
            scalar values[TALLEST];
            for (size_t a = 0; a < height; a++) {
                cards[j * height + a] = sample_card(rng, widths[a]);
                values[a] = scalar_from_small(cards[j * height + a]);
            }
            expected[done] = commitment(values, height, blinds[done]);
        }
        runs[run_count++] = (pile_run){length, height, cards, widths};
    }

    point *out = allocate(count, sizeof *out);
    group_commit_piles(g, out, (uint8_t *)encoded, runs, run_count, blinds);
    assert_memory_equal(encoded, expected, count * POINT_BYTES);
    assert_points(g, out, expected, count);
    for (size_t r = 0; r < run_count; r++) {
        free((void *)runs[r].cards);
        free((void *)runs[r].widths);
    }
    free(out);
    free(blinds);
    free(encoded);
}

TEST(piles_agree)
{
    seeded rng = {6};
    for (size_t n = 0; n < COUNT_OF(LENGTHS); n++) {
        check_piles(backend(), &rng, LENGTHS[n], 0, 4, 2);
        if (LENGTHS[n] < 255)
            check_piles(backend(), &rng, LENGTHS[n], 0, 12, 10);
    }
    check_piles(backend(), &rng, 9, 0, 100, 2);
    check_piles(backend(), &rng, 2, FIXED_TABLES + 8, TALLEST, 2);
    check_piles(backend(), &rng, 2, FIXED_TABLES, FIXED_TABLES + 1, 1000);
}

/* Points repeat, so that libsodium's side of a long sum is short. */
static void check_combination(const group *g, seeded *rng, size_t point_count, size_t value_count)
{
    enum {
        DISTINCT = 23
    };
    scalar *weights = sample_scalars(rng, point_count), *values = sample_scalars(rng, value_count);
    scalar blind = sample_scalar(rng), totals[DISTINCT] = {0};
    point *distinct = decoded(g, pool, DISTINCT), *points = allocate(point_count, sizeof *points);
    group_reblind(g, distinct, distinct, totals, DISTINCT / 2); /* Some then have Z other than 1. */
    for (size_t i = 0; i < point_count; i++) {
        size_t pick = seeded_below(rng, DISTINCT);
        points[i] = distinct[pick];
        totals[pick] = scalar_add(totals[pick], weights[i]);
    }

    encoding actual, expected = commitment(values, value_count, blind);
    for (size_t i = 0; i < DISTINCT; i++)
        expected = plus(expected, totals[i], &pool[i]);
    group_combine_var(g, actual.bytes,
                      &(combination){weights, points, point_count, values, value_count, blind});
    assert_memory_equal(&actual, &expected, POINT_BYTES);
    free(weights);
    free(values);
    free(distinct);
    free(points);
}

TEST(combinations_agree)
{
    seeded rng = {7};
    for (size_t n = 0; n < COUNT_OF(LENGTHS); n++)
        check_combination(backend(), &rng, LENGTHS[n], n % 10);
    check_combination(backend(), &rng, 0, 20);
    if (strcmp(backend_name, "sodium") == 0)
        return;

    /* Enough to reach every window size. */
    static const size_t long_ones[] = {100, 400, 700, 1500, 4000, 9000};
    for (size_t n = 0; n < COUNT_OF(long_ones); n++)
        check_combination(backend(), &rng, long_ones[n], 9);
}

TEST(a_sum_that_cancels_is_all_zeros)
{
    const group *g = backend();
    seeded rng = {8};
    scalar *values = sample_scalars(&rng, 9), blind = sample_scalar(&rng);
    scalar minus_one = scalar_from_small(-1);
    encoding actual, committed = commitment(values, 9, blind);
    point *p = decoded(g, &committed, 1);
    group_combine_var(g, actual.bytes, &(combination){&minus_one, p, 1, values, 9, blind});
    assert_true(sodium_is_zero(actual.bytes, POINT_BYTES));
    free(values);
    free(p);
}

typedef struct {
    int operation;
    scalar values[MOST];
    point points[MOST];
    int32_t cards[MOST];
    uintptr_t frame;
} secret_work;

static void *work_on_secrets(void *argument)
{
    static point out[MOST];
    static uint8_t bytes[MOST * POINT_BYTES];
    static const uint8_t widths[6] = {[5] = 9};
    static problem why;
    secret_work *work = argument;
    const group *g = group_find(backend_name, &why);
    work->frame = (uintptr_t)__builtin_frame_address(0);
    if (work->operation == 0)
        group_encode(g, bytes, work->points, 9);
    else if (work->operation == 1)
        group_reblind(g, out, work->points, work->values, 9);
    else if (work->operation == 2)
        group_reblind_var(g, out, work->points, work->values, 9);
    else if (work->operation == 3)
        REQUIRE(group_equal(g, work->points, work->points, 9));
    else if (work->operation == 4)
        group_commit(g, bytes, work->values, 9, work->values[9]);
    else if (work->operation == 5)
        group_commit_many(g, bytes, work->values, 2, 2, work->values + 18, 9);
    else if (work->operation == 6)
        group_commit_signed(g, bytes, work->values, work->cards, 9, work->values + 9);
    else if (work->operation == 7)
        group_reblind_decoded(g, bytes, work->points, work->values, 9);
    else
        group_commit_piles(g, out, bytes, &(pile_run){9, 6, work->cards, widths}, 1, work->values);
    return NULL;
}

/* Runs an operation on fresh secrets on the given stack, and returns how much lay below its caller.
 */
static size_t run_on_stack(uint8_t *stack, size_t size, seeded *rng, int operation)
{
    static secret_work work;
    work.operation = operation;
    for (size_t i = 0; i < MOST; i++) {
        work.values[i] = sample_scalar(rng);
        work.cards[i] = sample_card(rng, 0);
    }
    assert_true(group_decode(backend(), work.points, generators[seeded_below(rng, MOST)].bytes, 9));
    work_on_secrets(&work); /* Builds the tables. */

    pthread_attr_t attributes;
    pthread_t thread;
    assert_int_equal(pthread_attr_init(&attributes), 0);
    assert_int_equal(pthread_attr_setstack(&attributes, stack, size), 0);
    assert_int_equal(pthread_create(&thread, &attributes, work_on_secrets, &work), 0);
    assert_int_equal(pthread_join(thread, NULL), 0);
    pthread_attr_destroy(&attributes);
    return work.frame - (uintptr_t)stack;
}

TEST(the_stack_is_left_the_same_whatever_the_secrets)
{
#if defined(SANITIZED)
    skip(); /* Sanitizers keep their own state there. */
#endif
    static _Alignas(4096) uint8_t stack[256 * 1024], first[sizeof stack];
    seeded rng = {9};
    for (int operation = 0; operation < 9; operation++) {
        run_on_stack(stack, sizeof stack, &rng, operation);
        memcpy(first, stack, sizeof stack);
        size_t used = run_on_stack(stack, sizeof stack, &rng, operation);
        assert_memory_equal(first, stack, used);
    }
}

TEST(the_default_is_the_fastest_and_unknown_names_fail)
{
    problem why;
    const char *fastest = group_find("ifma", &why) != NULL   ? "ifma"
                          : group_find("avx2", &why) != NULL ? "avx2"
                                                             : "portable";
    assert_string_equal(group_name(group_find(NULL, &why)), fastest);
    assert_null(group_find("quick", &why));
    assert_string_equal(why.text,
                        "unknown back end 'quick': choose sodium, portable, avx2 or ifma");
}

int main(void)
{
    static const char *const names[] = {"sodium", "portable", "avx2", "ifma"};
    const struct CMUnitTest choosing[] = {
        cmocka_unit_test(the_default_is_the_fastest_and_unknown_names_fail),
    };
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_may_race_to_build_tables),
        cmocka_unit_test(the_first_generators_are_pinned),
        cmocka_unit_test(multiples_of_the_base_match_the_rfc),
        cmocka_unit_test(one_invalid_encoding_fails_an_array),
        cmocka_unit_test(any_bytes_decode_as_libsodium_says),
        cmocka_unit_test(reblinding_agrees),
        cmocka_unit_test(equality_sees_elements_and_every_difference),
        cmocka_unit_test(commitments_agree),
        cmocka_unit_test(commitments_side_by_side_agree),
        cmocka_unit_test(signed_commitments_agree),
        cmocka_unit_test(piles_agree),
        cmocka_unit_test(combinations_agree),
        cmocka_unit_test(a_sum_that_cancels_is_all_zeros),
        cmocka_unit_test(the_stack_is_left_the_same_whatever_the_secrets),
    };
    REQUIRE(sodium_init() >= 0);
    prepare_points();
    int failed = cmocka_run_group_tests(choosing, NULL, NULL);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *only = getenv("SHIKAKU_BACKEND");
        if (only != NULL && strcmp(only, names[i]) != 0)
            continue;
        backend_name = names[i];
        print_message("Back end: %s\n", backend_name);
        failed += cmocka_run_group_tests_name(backend_name, tests, NULL, NULL);
    }
    return failed;
}
