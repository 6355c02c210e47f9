/* Field constants in radix 2^51, under RFC 9496's names (4.1) where it has them. */
#pragma once

#include <stdint.h>

static const uint64_t ZERO[5] = {0};
static const uint64_t ONE[5] = {1};
static const uint64_t ONE_HALF[5] = {0x7fffffffffff7, 0x7ffffffffffff, 0x7ffffffffffff,
                                     0x7ffffffffffff, 0x3ffffffffffff};
static const uint64_t D[5] = {0x34dca135978a3, 0x1a8283b156ebd, 0x5e7a26001c029, 0x739c663a03cbb,
                              0x52036cee2b6ff};
static const uint64_t TWO_D[5] = {0x69b9426b2f159, 0x35050762add7a, 0x3cf44c0038052,
                                  0x6738cc7407977, 0x2406d9dc56dff};
static const uint64_t SQRT_M1[5] = {0x61b274a0ea0b0, 0xd5a5fc8f189d, 0x7ef5e9cbd0c60,
                                    0x78595a6804c9e, 0x2b8324804fc1d};
static const uint64_t SQRT_AD_MINUS_ONE[5] = {0x7f6a0497b2e1b, 0x1836f0a97afd2, 0x7d747f6be7638,
                                              0x456079e7e6498, 0x376931bf2b834};
static const uint64_t INVSQRT_A_MINUS_D[5] = {0xfdaa805d40ea, 0x2eb482e57d339, 0x7610274bc58,
                                              0x6510b613dc8ff, 0x786c8905cfaff};
static const uint64_t ONE_MINUS_D_SQ[5] = {0x409c1945fc176, 0x719abc6a1fc4f, 0x1c37f90b20684,
                                           0x6bccca55eedf, 0x29072a8b2b3e};
static const uint64_t D_MINUS_ONE_SQ[5] = {0x55aaa44ed4d20, 0x59603c3332635, 0x26d3baf4a7928,
                                           0x120a66e6997a9, 0x5968b37af66c2};

/* 2p, limb by limb. */
static const uint64_t TWO_P[5] = {0xfffffffffffda, 0xffffffffffffe, 0xffffffffffffe,
                                  0xffffffffffffe, 0xffffffffffffe};
