// Vectors of either precision, for code that is compiled once per instruction set.
#pragma once

#include <utility>

#if LATIN_VECTOR_BYTES > 16
#include <immintrin.h>
#endif

#include "dense/front.hpp"

#define LATIN_UNROLL _Pragma("GCC unroll 16")

namespace latin::LATIN_LEVEL::dense {

template <class T, int Lanes>
struct VectorOf {
  typedef T Type __attribute__((vector_size(Lanes * sizeof(T))));
  typedef T Unaligned __attribute__((vector_size(Lanes * sizeof(T)), aligned(sizeof(T)), may_alias));
};

template <class T>
struct VectorOf<T, 1> {
  using Type = T;
  using Unaligned = T;
};

template <class T>
constexpr int kLanes = LATIN_VECTOR_BYTES / sizeof(T);

/// Lanes in 16 bytes, within which shuffles are cheap on every instruction set.
template <class T>
constexpr int kGroup = 16 / sizeof(T);

template <class T, int Lanes = kLanes<T>>
using Vector = typename VectorOf<T, Lanes>::Type;

/// AVX-512 has 32 vector registers; the other sets are taken to have 16.
constexpr bool kManyRegisters = LATIN_VECTOR_BYTES == 64;

template <class T, int Lanes = kLanes<T>>
inline Vector<T, Lanes> load(const T* source) {
  return *reinterpret_cast<const typename VectorOf<T, Lanes>::Unaligned*>(source);
}

template <class T, class V>
inline void store(T* target, V value) {
  *reinterpret_cast<typename VectorOf<T, sizeof(V) / sizeof(T)>::Unaligned*>(target) = value;
}

/// 0, 1, 2, …: compare it to make a mask.
template <class T>
inline Vector<T> laneNumbers() {
  static constexpr T kNumbers[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  return load(kNumbers);
}

/// Zeroes the lanes outside a mask, whatever they hold.
template <class V, class Mask>
inline V keep(V value, Mask mask) {
  return reinterpret_cast<V>(reinterpret_cast<Mask>(value) & mask);
}

/// The pack 0, 1, 2, … that a shuffle is spelled with.
template <int... Lane>
using LanePack = std::integer_sequence<int, Lane...>;
template <int Lanes>
constexpr std::make_integer_sequence<int, Lanes> kLanePack{};

/// Fills each group of Q lanes with its own lane J.
template <int Q, int J, class V, int... Lane>
inline V spread(V value, LanePack<Lane...>) {
  return __builtin_shufflevector(value, value, (Lane / Q * Q + J)...);
}

/// Q entries, 1 or a group, repeated across a vector. Compilers do not find these single instructions by themselves.
template <class T, int Q>
inline auto loadRepeated(const T* source) {
  if constexpr (Q == 1 || Q == kLanes<T>) {
    return load<T, Q>(source);
  } else {
#if LATIN_VECTOR_BYTES == 64
    return reinterpret_cast<Vector<T>>(
        _mm512_maskz_broadcast_f32x4(0xffff, reinterpret_cast<__m128>(load<T, Q>(source))));
#elif LATIN_VECTOR_BYTES == 32
    return reinterpret_cast<Vector<T>>(_mm256_broadcast_ps(reinterpret_cast<const __m128*>(source)));
#endif
  }
}

/// Q entries at `offset` from every Qth of the sources, side by side.
template <int Q, class T, int... Lane>
inline Vector<T, sizeof...(Lane)> loadJoined(const T* const* sources, int offset, LanePack<Lane...>) {
  constexpr int kHalf = sizeof...(Lane) / 2;
  if constexpr (Q == 1) {
    return Vector<T, sizeof...(Lane)>{sources[Lane][offset]...};
  } else if constexpr (Q == sizeof...(Lane)) {
    return load<T, Q>(*sources + offset);
  } else {
    return __builtin_shufflevector(loadJoined<Q>(sources, offset, kLanePack<kHalf>),
                                   loadJoined<Q>(sources + kHalf, offset, kLanePack<kHalf>), Lane...);
  }
}

template <class V, int... Lane>
inline auto addHalves(V value, LanePack<Lane...>) {
  return __builtin_shufflevector(value, value, Lane...) +
         __builtin_shufflevector(value, value, (sizeof...(Lane) + Lane)...);
}

/// The sum of the groups of Q lanes.
template <class T, int Q, int Lanes = kLanes<T>>
inline Vector<T, Q> fold(Vector<T, Lanes> value) {
  if constexpr (Lanes == Q) {
    return value;
  } else if constexpr (Lanes == 2) {
    return value[0] + value[1];
  } else {
    return fold<T, Q, Lanes / 2>(addHalves(value, kLanePack<Lanes / 2>));
  }
}

constexpr int lesser(int a, int b) { return a < b ? a : b; }
constexpr int greater(int a, int b) { return a > b ? a : b; }

/// Calls `body` with each compile-time constant below Count.
template <int Count, class Body>
[[gnu::always_inline]] inline void unrolled(Body&& body) {
  if constexpr (Count > 1) unrolled<Count - 1>(body);
  body.template operator()<Count - 1>();
}

/// Calls `body` with `count`, between 1 and Most, as a compile-time constant.
template <int Most, class Body>
inline void withConstant(int count, Body&& body) {
  if constexpr (Most > 1) {
    if (count < Most) return withConstant<Most - 1>(count, body);
  }
  body.template operator()<Most>();
}

}  // namespace latin::LATIN_LEVEL::dense
