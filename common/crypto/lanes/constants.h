/* Field constants in little-endian words, under RFC 9496's names (4.1) where it has them. */
#pragma once

#include <stdint.h>

static const uint64_t ZERO[4] = {0};
static const uint64_t ONE[4] = {1};
static const uint64_t ONE_HALF[4] = {0xfffffffffffffff7, 0xffffffffffffffff, 0xffffffffffffffff,
                                     0x3fffffffffffffff};
static const uint64_t D[4] = {0x75eb4dca135978a3, 0x00700a4d4141d8ab, 0x8cc740797779e898,
                              0x52036cee2b6ffe73};
static const uint64_t TWO_D[4] = {0xebd69b9426b2f159, 0x00e0149a8283b156, 0x198e80f2eef3d130,
                                  0x2406d9dc56dffce7};
static const uint64_t SQRT_M1[4] = {0xc4ee1b274a0ea0b0, 0x2f431806ad2fe478, 0x2b4d00993dfbd7a7,
                                    0x2b8324804fc1df0b};
static const uint64_t SQRT_AD_MINUS_ONE[4] = {0x7e97f6a0497b2e1b, 0xaf9d8e0c1b7854bd,
                                              0x0f3cfcc931f5d1fd, 0x376931bf2b8348ac};
static const uint64_t SQRT_A_MINUS_D[4] = {0x8168095fb684d1d2, 0x506271f3e487ab42,
                                           0xf0c30336ce0a2e02, 0x4896ce40d47cb753};
static const uint64_t INVSQRT_A_MINUS_D[4] = {0x99c8fdaa805d40ea, 0x9d2f16175a4172be,
                                              0x16c27b91fe01d840, 0x786c8905cfaffca2};
static const uint64_t ONE_MINUS_D_SQ[4] = {0xe27c09c1945fc176, 0x2c81a138cd5e350f,
                                           0x9994abddbe70dfe4, 0x029072a8b2b3e0d7};
static const uint64_t D_MINUS_ONE_SQ[4] = {0x31ad5aaa44ed4d20, 0xd29e4a2cb01e1999,
                                           0x4cdcd32f529b4eeb, 0x5968b37af66c2241};
